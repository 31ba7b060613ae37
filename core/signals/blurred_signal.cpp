#include "core/signals/blurred_signal.h"

#include "core/base/memory.h"
#include "core/linalg/conjugate_gradients.h"
#include "core/operators/composed_operator.h"
#include "core/operators/convolution.h"
#include "core/operators/laplacian.h"
#include "core/operators/selection.h"
#include "core/signals/interpolation.h"

namespace pdscope {
namespace {

constexpr const char* kOriginMember = "sample_kernel_origin";
constexpr double kBytesPerSharpSample = 850;

void requireKernelFor(const Signal& signal, const Matrix& kernel) {
  if (signal.extent.isVolume) throw InputError("a blur is for a series or an image, not for a volume");
  if (kernel.size() == 0 || !kernel.allFinite())
    throw InputError("the kernel has entries that are missing or infinite");
  if (kernel.isZero(0)) throw InputError("the kernel is zero throughout");
  if (!signal.isImage() && kernel.cols() > 1)
    throw InputError("the kernel is {}×{}, but a series needs one with a single axis", kernel.rows(), kernel.cols());
  if (kernel.rows() > signal.extent.height || kernel.cols() > signal.extent.width)
    throw InputError("the kernel is {}×{}, which is larger than the signal of {}", kernel.rows(), kernel.cols(),
                     signal.description());
}

// The known samples of a convolution.
class BlurWithGaps final : public ComposedOperator {
 public:
  BlurWithGaps(std::shared_ptr<const Operator> selection, const std::shared_ptr<const Operator>& blur)
      : ComposedOperator(std::move(selection), blur), blur_(blur) {}
  std::optional<double> knownSquaredNorm(Columns block, Progress& progress) const override {
    return blur_->knownSquaredNorm(block, progress);
  }

 private:
  std::shared_ptr<const Operator> blur_;
};

}  // namespace

BlurredSignal::BlurredSignal(Signal blurred, std::optional<Signal> original, BlurKernel kernel)
    : Sampling(std::move(blurred), std::move(original), BasisKind::Dct, true), kernel_(std::move(kernel)) {
  requireKernelFor(measured(), kernel_.weights);
  requireMemory(kBytesPerSharpSample * static_cast<double>(extentBeforeBlur(measured().extent, kernel_.weights).size()),
                "deblurring " + measured().description());
  const Extent extent = Sampling::domain().extent;
  const Vector samples = Sampling::unknownsOf(measured());
  const Vector whole = interpolated(samples, extent);
  const double span = whole.maxCoeff() - whole.minCoeff();
  // No kernel is known exactly, so even clean data is not trusted to the last digit.
  noise_ = noiseIn(samples, extent);
  if (const double least = span > 0 ? 3e-4 * span : 1; noise() < least) noise_ = {least};
  // Over the kernel's length the blur has little say, and the noise less.
  const Index lag =
      std::clamp<Index>(std::llround(std::pow(kernel_.weights.squaredNorm() / std::pow(kernel_.weights.lpNorm<1>(), 2),
                                              extent.width > 1 ? -0.5 : -1)),
                        1, std::max<Index>(extent.height - 1, 1));
  const auto columns = whole.reshaped(extent.height, extent.size() / extent.height);
  const double change =
      extent.height > lag
          ? (columns.topRows(extent.height - lag) - columns.bottomRows(extent.height - lag)).cwiseAbs().mean()
          : 0;
  contrast_ = std::max(change, noise()) / std::sqrt(lag);
}

std::vector<Array> BlurredSignal::arrays() const {
  std::vector<Array> members = Sampling::arrays();
  members.push_back(Array::ofMatrix(kKernelMember, kernel_.weights));
  members.push_back(Array::ofVector(
      kOriginMember, Vector{{static_cast<double>(kernel_.originRow), static_cast<double>(kernel_.originColumn)}}));
  return members;
}

std::shared_ptr<BlurredSignal> BlurredSignal::stored(const Dataset& dataset, Signal blurred,
                                                     std::optional<Signal> original, Progress& progress) {
  BlurKernel kernel = BlurKernel::centred(*dataset.pick(kKernelMember).dense(progress));
  if (const Array* member = dataset.find(kOriginMember)) {
    const Vector origin = member->dense(progress)->reshaped();
    if (origin.size() != 2 ||
        !(origin.minCoeff<Eigen::PropagateNaN>() >= 0 && origin[0] < static_cast<double>(kernel.weights.rows()) &&
          origin[1] < static_cast<double>(kernel.weights.cols())))
      throw InputError("{}: {} is damaged", dataset.path.string(), kOriginMember);
    kernel.originRow = static_cast<Index>(origin[0]);
    kernel.originColumn = static_cast<Index>(origin[1]);
  }
  return std::make_shared<BlurredSignal>(std::move(blurred), std::move(original), std::move(kernel));
}

double BlurredSignal::gain() const {
  const double sum = kernel_.weights.sum();
  return std::abs(sum) > 0.1 * kernel_.weights.lpNorm<1>() ? sum : 0;
}

std::string BlurredSignal::description() const {
  return fmt::format("{}, blurred over {}", measured().description(),
                     measured().isImage() ? fmt::format("{}×{}", kernel_.weights.rows(), kernel_.weights.cols())
                                          : fmt::to_string(kernel_.weights.rows()));
}

Domain BlurredSignal::domain() const {
  return {.extent = extentBeforeBlur(Sampling::domain().extent, kernel_.weights), .isColour = measured().isColour()};
}

std::shared_ptr<const LinearSystem> BlurredSignal::system(Progress& progress) const {
  const std::shared_ptr<const LinearSystem> known = Sampling::system(progress);
  std::shared_ptr<const Operator> a = convolutionWith(kernel_.weights, Sampling::domain().extent);
  if (known->rows() < known->cols()) a = std::make_shared<BlurWithGaps>(known->sharedA(), a);
  return std::make_shared<LinearSystem>(a, known->b(), progress);
}

// The Wiener filter for a spectrum that falls as 1/f², which is least squares with a penalty on ‖∇x‖².
std::shared_ptr<const Vector> BlurredSignal::estimate(const LinearSystem& system, Progress& progress) const {
  const Extent own = domain().extent;
  const Extent seen = Sampling::domain().extent;
  const Vector whole = interpolated(Sampling::unknownsOf(measured()), seen);
  const double scale = gain() != 0 ? 1 / gain() : 0;
  Vector x = Vector::NullaryExpr(own.size(), [&](Index at) {
    const Index i = std::clamp<Index>(at % own.height - kernel_.rowsBefore(), 0, seen.height - 1);
    const Index j = std::clamp<Index>(at / own.height % own.width - kernel_.columnsBefore(), 0, seen.width - 1);
    return scale * whole[at / own.area() * seen.area() + j * seen.height + i];
  });
  const Laplacian laplacian(own);
  const double weight = 0.15 * std::pow(kernel_.weights.lpNorm<1>() * noise() / contrast_, 2);
  const auto normal = [&](const ConstView& v) {
    progress.checkpoint();
    return Vector(system.a().adjointProduct(system.a().product(v)) + weight * laplacian.product(v));
  };
  x += conjugateGradients(normal, system.correlation() - normal(x), 30);
  return std::make_shared<const Vector>(std::move(x));
}

Eigen::Block<Matrix::MapType> BlurredSignal::seenPart(Vector& x, Index channel) const {
  const Extent own = extentBeforeBlur(measured().extent, kernel_.weights);
  return Matrix::MapType(&x[channel * own.area()], own.height, own.width)
      .block(kernel_.rowsBefore(), kernel_.columnsBefore(), measured().extent.height, measured().extent.width);
}

Vector BlurredSignal::unknownsOf(const Signal& signal) const {
  // The base class has subtracted the level of the blurred samples, and x has its own.
  const Vector seen = shifted(Sampling::unknownsOf(signal), 1 - 1 / gain());
  const Extent& extent = measured().extent;
  Vector x = Vector::Constant(domain().extent.size(), kNaN);
  for (Index channel = 0; channel * extent.area() < seen.size(); ++channel)
    seenPart(x, channel) = Matrix::Map(&seen[channel * extent.area()], extent.height, extent.width);
  return x;
}

Vector BlurredSignal::samplesOf(Vector x) const {
  const Extent extent = Sampling::domain().extent;
  Vector seen(extent.size());
  for (Index channel = 0; channel < extent.channels; ++channel)
    Matrix::Map(&seen[channel * extent.area()], extent.height, extent.width) = seenPart(x, channel);
  return Sampling::samplesOf(shifted(std::move(seen), 1 / gain() - 1));
}

void blurAndCrop(Signal& signal, std::optional<Signal>& original, const BlurKernel& blur) {
  const Matrix& kernel = blur.weights;
  requireKernelFor(signal, kernel);
  if (!signal.samples.allFinite()) throw InputError("only a signal without gaps can be blurred");
  const Extent whole = signal.extent;
  const Extent inner{whole.height - kernel.rows() + 1, whole.width - kernel.cols() + 1, whole.channels};
  const Vector blurred = convolutionWith(kernel, inner)->product(signal.samples);
  const Index blurredCount = (whole.channels - signal.timeChannels()) * inner.area();
  const auto cropped = [&](Signal part) {
    part.samples = Vector::NullaryExpr(inner.size(), [&](Index at) {
                     return part.samples[at / inner.area() * whole.area() +
                                         (at / inner.height % inner.width + blur.columnsBefore()) * whole.height +
                                         at % inner.height + blur.rowsBefore()];
                   }).eval();
    part.extent = inner;
    part.shape.clear();
    part.textColumns.clear();
    return part;
  };
  if (original && original->extent != whole)
    throw InputError("the original is {}, but the signal is {}", original->description(), signal.description());
  original = cropped(original.value_or(signal));
  signal = cropped(signal);
  signal.samples.tail(blurredCount) = blurred.tail(blurredCount);
}

}  // namespace pdscope
