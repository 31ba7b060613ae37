#pragma once

#include "core/measurements/measurement.h"

/// A large picture with a little damage is solved only around that damage. Those pieces are put one under another, and
/// x is that much smaller picture.
namespace pdscope {

inline constexpr const char* kMosaicMember = "sample_mosaic";

/// Null unless the picture is large, and the pieces are under half of it. Only then are the signals moved from.
std::shared_ptr<Measurement> mosaicOfDamage(Signal& picture, std::optional<Signal>& original);

}  // namespace pdscope
