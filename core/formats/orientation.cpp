#include "core/formats/orientation.h"

namespace pdscope {

Signal uprightImage(Signal image, int orientation) {
  if (orientation < 2 || orientation > 8) return image;
  Extent& extent = image.extent;
  const bool swapsAxes = orientation >= 5;
  const int flips = (orientation - 1) % 4;
  for (Index c = 0; c < extent.channels; ++c) {
    auto channel = image.samples.segment(c * extent.area(), extent.area());
    Matrix turned = channel.reshaped(extent.height, extent.width);
    if (swapsAxes) turned.transposeInPlace();
    if (flips == 1 || flips == 2) turned.rowwise().reverseInPlace();
    if (flips >= 2) turned.colwise().reverseInPlace();
    channel = turned.reshaped();
  }
  if (swapsAxes) std::swap(extent.height, extent.width);
  return image;
}

}  // namespace pdscope
