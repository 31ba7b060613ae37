#include "core/measurements/kernel_reading.h"

namespace pdscope {
namespace {

// A stack from a TIFF file counts its slices along the third axis here, and one from NumPy along the first.
Signal withSlicesAlong(Index axis, const Signal& kernel) {
  const Extent& from = kernel.extent;
  const Extent to =
      axis == 0 ? Extent{from.width, from.channels, from.height} : Extent{from.channels, from.height, from.width};
  const Index first = axis == 0 ? from.height : from.area();
  return {to, kernel.samples.reshaped(first, from.size() / first).transpose().reshaped(), kernel.medium};
}

}  // namespace

BlurKernel readKernel(const SignalSource& source, SignalReader& reader, const Signal& measured) {
  if (source.blurShape)
    return BlurKernel::centred(blurKernel(*source.blurShape, source.blurSize, source.blurAngle, measured.isImage()));
  const ArrayLocation location = source.blur.value_or(ArrayLocation());
  Signal stored = reader.signalAt(location, Signal::Layout::Image);
  const bool hasDepth =
      stored.extent.channels > 1 && (stored.extent.isVolume || stored.medium != Signal::Medium::Picture);
  if (hasDepth && (!measured.isImage() || measured.extent.channels == 1))
    throw InputError("{}: a kernel with three axes is for a stack, but the signal is {}", location.text(),
                     measured.description());
  if (hasDepth && stored.sliceAxis != measured.sliceAxis) {
    stored = withSlicesAlong(measured.sliceAxis, stored);
    reader.notes.emplace_back(
        "Only one of the stack and its kernel is a TIFF file. The first axis of the other was taken to count the "
        "slices.");
  }
  const Extent& extent = stored.extent;
  const Index depth = hasDepth ? extent.channels : 1;
  const bool isRow = measured.isImage() && stored.shape.size() == 2 && stored.shape[0] == 1;
  Matrix kernel = stored.samples.reshaped(depth * extent.area(), extent.channels / depth)
                      .rowwise()
                      .mean()
                      .reshaped(isRow ? 1 : extent.height, isRow ? extent.height : depth * extent.width);
  const bool isFromCamera = subtractBackground(kernel, depth, source.blurBackground, reader.notes);
  const double sum = kernel.sum();
  // A picture of a kernel has no scale of its own, and a picture that is made brighter would be clipped.
  const bool normalises = sum > 0 && (isFromCamera || stored.medium == Signal::Medium::Picture ||
                                      measured.medium == Signal::Medium::Picture);
  if (std::abs(sum - 1) > 0.01 && std::isfinite(sum))
    reader.notes.push_back(
        fmt::format(fmt::runtime(normalises ? "The kernel sums to {:.4g}, and was scaled to a sum of 1."
                                            : "The kernel sums to {:.4g}, and is used as it is."),
                    sum));
  if (normalises) kernel /= sum;
  if (hasDepth) return withOriginInDepth(std::move(kernel), depth, source.blurOrigin, reader.notes);
  return withoutPadding(withOrigin(std::move(kernel), source.blurOrigin, reader.notes), measured.extent);
}

void declareBlur(Parameters& all, SignalSource& source) {
  declare(
      all, source.blur,
      {.key = "blur", .flag = "--blur KERNEL", .help = "SIGNAL is the original convolved with this array or picture."});
  declare(
      all, source.blurOrigin,
      {.key = "blur_origin",
       .flag = "--blur-origin",
       .name = "the kernel's origin",
       .help = "The entry of the kernel that stands for no shift. By default it is the middle, unless the kernel is "
               "causal or lies in a corner. A note then says what was taken.",
       .caption = "Kernel's origin",
       .acts = source.blur.has_value(),
       .isFor = "--blur"});
  declare(all, source.blurBackground,
          {.key = "blur_background",
           .flag = "--blur-background V",
           .name = "the kernel's background",
           .help = "Subtract this from every entry of the kernel, as for a camera's offset. By default, a flat "
                   "background is found and subtracted.",
           .least = -1e150,
           .most = 1e150,
           .acts = source.blur.has_value(),
           .isFor = "--blur"});
  declare(all, source.blurShape,
          {.key = "blur_shape", .flag = "--blur-shape", .help = "A blur of this shape, in place of a KERNEL."});
  declare(all, source.blurSize,
          {.key = "blur_size",
           .flag = "--blur-size N",
           .name = "the size of the blur",
           .help = "In samples: the Gaussian's width at half its height, the disc's diameter, or the motion's length.",
           .least = 1,
           .most = 1000,
           .acts = source.blurShape.has_value(),
           .isFor = "--blur-shape"});
  declare(all, source.blurAngle,
          {.key = "blur_angle",
           .flag = "--blur-angle DEGREES",
           .name = "the angle of the blur",
           .help = "Of the motion, anticlockwise from the right.",
           .least = -360,
           .most = 360,
           .acts = source.blurShape == BlurShape::Motion,
           .isFor = "--blur-shape motion"});
  declare(all, source.blursFirst,
          {.key = "blurs_first",
           .flag = "--blur-first",
           .help = "As an experiment, SIGNAL is sharp, and is blurred here.",
           .acts = source.isBlurred(),
           .isFor = "--blur and --blur-shape"});
}

}  // namespace pdscope
