#pragma once

#include <bit>
#include <functional>

#include "core/formats/byte_source.h"
#include "core/formats/matlab/mat.h"
#include "core/formats/matlab/mat_arrays.h"

/// matio trusts the sizes in a file, takes a damaged variable for the end, and fills missing data with zeros. So the
/// structure of a v4 or v5 file is checked here before matio sees it.
namespace pdscope {

/// One variable at the top of a file.
struct MatEntry {
  std::string name;
  std::string place;  ///< such as "variable A at byte 128"
  double bytes = 0;   ///< the memory that reading it takes
  /// Set where matio would not know, or would get it wrong.
  std::optional<Array> array = std::nullopt;
};

/// The variables in matio's order. Throws an InputError with the place and the cause of any damage.
std::vector<MatEntry> scanMat(const std::filesystem::path& path, MatVersion version, Progress& progress);

std::vector<MatEntry> scanMat4(ByteSource& source, Progress& progress);
std::vector<MatEntry> scanMat5(ByteSource& source, Progress& progress);

bool startsAsMat4(std::string_view start);

/// Calls `scanOne` until nothing is left of `source`, which is `offset` bytes into its file, and adds places to errors.
std::vector<MatEntry> scanInTurn(ByteSource& source, std::uint64_t offset, Progress& progress,
                                 const std::function<void(MatEntry&)>& scanOne);

/// The `index`th number of `bytes`.
template <class Number>
Number numberAt(std::string_view bytes, std::size_t index, bool bigEndian) {
  std::array<char, sizeof(Number)> copy{};
  bytes.copy(copy.data(), copy.size(), index * copy.size());
  if (bigEndian) std::ranges::reverse(copy);
  return std::bit_cast<Number>(copy);
}

}  // namespace pdscope
