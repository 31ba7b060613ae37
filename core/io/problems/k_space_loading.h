#pragma once

#include "core/io/problems/signal_file.h"

namespace pdscope {

/// Reads measured k-space with its mask, coil maps and truth. Each choice that is made goes into `notes`, and each
/// table that is read into `tables`.
std::shared_ptr<const Sampling> loadKSpace(const SignalSource& source, const PictureCodec& pictures,
                                           std::vector<std::string>& notes, std::vector<Dataset>& tables,
                                           Progress& progress);

/// An experiment: the points of the source's pattern, from the k-space of a complete signal.
std::shared_ptr<const Sampling> sampleKSpace(const SignalSource& source, Signal signal,
                                             const std::optional<Signal>& original, std::vector<std::string>& notes);

}  // namespace pdscope
