#pragma once

#include "core/generate/generator.h"

namespace pdscope {

/// Independent normal entries. Column j is drawn from the stream `stream` + j.
Matrix normalMatrix(Index rows, Index cols, std::uint64_t seed, std::uint64_t stream, Progress& progress);
/// The A of a spec with its MatrixTraits. The default traits give normalMatrix().
Array randomMatrix(const GeneratorSpec& spec, std::uint64_t stream, Progress& progress);
/// Such as "entries 0 and 1, correlation 0.9"; empty for the default traits.
std::string descriptionOf(const MatrixTraits& traits);

}  // namespace pdscope
