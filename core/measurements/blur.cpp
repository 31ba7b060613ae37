#include <fmt/ranges.h>

#include "core/arrays/array_checks.h"
#include "core/base/memory.h"
#include "core/base/random.h"
#include "core/linalg/conjugate_gradients.h"
#include "core/measurements/gaps.h"
#include "core/measurements/kernel_reading.h"
#include "core/operators/composed_operator.h"
#include "core/operators/convolution.h"
#include "core/operators/laplacian.h"
#include "core/operators/selection.h"
#include "core/signals/interpolation.h"
#include "core/signals/noise.h"

namespace pdscope {
namespace {

constexpr const char* kKernelMember = "sample_kernel";
constexpr const char* kOriginMember = "sample_kernel_origin";
constexpr const char* kDepthMember = "sample_kernel_depth";  // and the slice of the origin
constexpr double kBytesPerSharpSample = 850;

void requireKernelFor(const Signal& signal, const BlurKernel& blur) {
  const Matrix& kernel = blur.weights;
  if (kernel.size() == 0 || !kernel.allFinite())
    throw InputError("the kernel has entries that are missing or infinite");
  if (kernel.isZero(0)) throw InputError("the kernel is zero throughout");
  if (!signal.isImage() && kernel.cols() > 1)
    throw InputError("the kernel is {}×{}, but a series needs one with a single axis", kernel.rows(), kernel.cols());
  if (kernel.rows() > signal.extent.height || blur.width() > signal.extent.width || blur.depth > signal.extent.channels)
    throw InputError("the kernel is {}, which is larger than the signal of {}", blur.sizeText(), signal.description());
}

// For each sample of a blurred signal, the place of the sharp one that lies under it.
Indices placesUnder(Extent blurred, const BlurKernel& kernel) {
  const Extent sharp = extentBeforeBlur(blurred, kernel.weights, kernel.depth);
  Indices places;
  places.reserve(blurred.size());
  for (Index k = 0; k < blurred.channels; ++k) {
    for (Index j = 0; j < blurred.width; ++j) {
      const Index first = (k + kernel.slicesBefore()) * sharp.area() + (j + kernel.columnsBefore()) * sharp.height +
                          kernel.rowsBefore();
      for (Index i = 0; i < blurred.height; ++i) places.push_back(first + i);
    }
  }
  return places;
}

// The known samples of a convolution.
class BlurWithGaps final : public ComposedOperator {
 public:
  BlurWithGaps(const std::shared_ptr<const Operator>& selection, const std::shared_ptr<const Operator>& blur)
      : ComposedOperator(selection, blur), blur_(blur) {
    if (const ImageBlur* whole = blur->asImageBlur())
      ofImage_ = {whole->kernel, whole->blurred, selection->asSelection()};
  }
  const ImageBlur* asImageBlur() const override { return ofImage_.known != nullptr ? &ofImage_ : nullptr; }
  std::optional<double> knownSquaredNorm(Columns block, Progress& progress) const override {
    return blur_->knownSquaredNorm(block, progress);
  }

 private:
  std::shared_ptr<const Operator> blur_;
  ImageBlur ofImage_;
};

// A signal convolved with a kernel, perhaps with gaps. x reaches beyond it on every side, as far as the kernel does.
class BlurredSignal final : public Measurement {
 public:
  // Throws an InputError for a kernel that does not suit the signal.
  BlurredSignal(Signal blurred, std::optional<Signal> original, BlurKernel kernel);

  std::vector<Array> arrays() const override;
  std::string description() const override;
  bool isDirect() const override { return false; }
  std::string caption() const override { return "Blurred"; }
  PriorTrial priorTrial(Progress& progress) const override;
  Domain domain() const override;
  std::shared_ptr<const LinearSystem> system(Progress& progress) const override;
  std::shared_ptr<const Vector> estimate(const LinearSystem& system, Progress& progress) const override;
  const char* plainMethod() const override { return "Wiener"; }
  const char* plainMethodInWords() const override { return "a Wiener filter"; }
  double noiseOfData() const override { return noise_.deviation; }
  const char* causesOfMisfit() const override {
    return "The kernel may be wider than the real blur, or the noise stronger than it looks. Try a smaller kernel, or "
           "a larger --lambda.";
  }
  Vector unknownsOf(const Signal& signal) const override;
  Vector samplesOf(Vector x) const override;

  const std::string& noteOnNoise() const { return noise_.note; }

 private:
  std::vector<HeldOut> folds(Progress& progress) const;
  // 0 for a kernel that all but cancels a constant.
  double gain() const override;

  BlurKernel kernel_;
  NoiseLevel noise_;
  double contrast_ = 0;  // the mean size of a difference between neighbours
};

BlurredSignal::BlurredSignal(Signal blurred, std::optional<Signal> original, BlurKernel kernel)
    : Measurement(std::move(blurred), std::move(original), BasisKind::Dct, true), kernel_(std::move(kernel)) {
  requireKernelFor(measured(), kernel_);
  requireMemory(kBytesPerSharpSample *
                    static_cast<double>(extentBeforeBlur(measured().extent, kernel_.weights, kernel_.depth).size()),
                "deblurring " + measured().description());
  const Extent extent = Measurement::domain().extent;
  const Vector samples = Measurement::unknownsOf(measured());
  const Vector whole = interpolated(samples, extent);
  const double span = whole.maxCoeff() - whole.minCoeff();
  // No kernel is known exactly, so even clean data is not trusted to the last digit.
  noise_ = noiseIn(samples, extent);
  if (const double least = span > 0 ? 3e-4 * span : 1; noise_.deviation < least) noise_ = {least};
  // Over the kernel's length the blur has little say, and the noise less.
  const Index lag =
      std::clamp<Index>(std::llround(std::pow(kernel_.weights.squaredNorm() / std::pow(kernel_.weights.lpNorm<1>(), 2),
                                              kernel_.depth > 1  ? -1.0 / 3
                                              : extent.width > 1 ? -0.5
                                                                 : -1)),
                        1, std::max<Index>(extent.height - 1, 1));
  const auto columns = whole.reshaped(extent.height, extent.size() / extent.height);
  const double change =
      extent.height > lag
          ? (columns.topRows(extent.height - lag) - columns.bottomRows(extent.height - lag)).cwiseAbs().mean()
          : 0;
  contrast_ = std::max(change, noise_.deviation) / std::sqrt(lag);
}

std::vector<Array> BlurredSignal::arrays() const {
  std::vector<Array> members = Measurement::arrays();
  members.push_back(Array::ofMatrix(kKernelMember, kernel_.weights));
  members.push_back(
      Array::ofVector(kOriginMember, Eigen::Vector2<Index>(kernel_.originRow, kernel_.originColumn).cast<double>()));
  if (kernel_.depth > 1)
    members.push_back(
        Array::ofVector(kDepthMember, Eigen::Vector2<Index>(kernel_.depth, kernel_.originSlice).cast<double>()));
  return members;
}

std::shared_ptr<Measurement> storedBlur(const Dataset& dataset, Signal blurred, std::optional<Signal> original,
                                        Progress& progress) {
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
  if (const Array* member = dataset.find(kDepthMember)) {
    const Vector depth = member->dense(progress)->reshaped();
    const auto columns = static_cast<double>(kernel.weights.cols());
    if (depth.size() != 2 ||
        !(depth[1] >= 0 && depth[1] + 1 <= depth[0] && depth[0] == std::floor(depth[0]) &&
          std::fmod(columns, depth[0]) == 0 && static_cast<double>(kernel.originColumn) < columns / depth[0]))
      throw InputError("{}: {} is damaged", dataset.path.string(), kDepthMember);
    kernel.depth = static_cast<Index>(depth[0]);
    kernel.originSlice = static_cast<Index>(depth[1]);
  }
  return std::make_shared<BlurredSignal>(std::move(blurred), std::move(original), std::move(kernel));
}

double BlurredSignal::gain() const {
  const double sum = kernel_.weights.sum();
  return std::abs(sum) > 0.1 * kernel_.weights.lpNorm<1>() ? sum : 0;
}

std::string BlurredSignal::description() const {
  return fmt::format("{}, blurred over {}", measured().description(),
                     measured().isImage() ? kernel_.sizeText() : fmt::to_string(kernel_.weights.rows()));
}

Domain BlurredSignal::domain() const {
  return {.extent = extentBeforeBlur(Measurement::domain().extent, kernel_.weights, kernel_.depth),
          .isColour = measured().isColour(),
          // The steps on a blur are badly conditioned.
          .schedule = {.momentum = 0.9, .epochsAtLambda = 40}};
}

std::shared_ptr<const LinearSystem> BlurredSignal::system(Progress& progress) const {
  const std::shared_ptr<const LinearSystem> known = Measurement::system(progress);
  std::shared_ptr<const Operator> a = convolutionWith(kernel_.weights, Measurement::domain().extent, kernel_.depth);
  if (known->rows() < known->cols()) a = std::make_shared<BlurWithGaps>(known->sharedA(), a);
  return std::make_shared<LinearSystem>(a, known->b(), progress);
}

// The Wiener filter for a spectrum that falls as 1/f², which is least squares with a penalty on ‖∇x‖².
std::shared_ptr<const Vector> BlurredSignal::estimate(const LinearSystem& system, Progress& progress) const {
  const Extent own = domain().extent;
  const Extent seen = Measurement::domain().extent;
  const Vector whole = interpolated(Measurement::unknownsOf(measured()), seen);
  const double scale = gain() != 0 ? 1 / gain() : 0;
  Vector x = Vector::NullaryExpr(own.size(), [&](Index at) {
    const Index i = std::clamp<Index>(at % own.height - kernel_.rowsBefore(), 0, seen.height - 1);
    const Index j = std::clamp<Index>(at / own.height % own.width - kernel_.columnsBefore(), 0, seen.width - 1);
    const Index k = std::clamp<Index>(at / own.area() - kernel_.slicesBefore(), 0, seen.channels - 1);
    return scale * whole[k * seen.area() + j * seen.height + i];
  });
  const Laplacian laplacian(own);
  const double weight = 0.15 * std::pow(kernel_.weights.lpNorm<1>() * noise_.deviation / contrast_, 2);
  const auto normal = [&](const ConstView& v) {
    progress.checkpoint();
    return Vector(system.a().adjointProduct(system.a().product(v)) + weight * laplacian.product(v));
  };
  Vector left = system.correlation() - normal(x);
  x += conjugateGradients(normal, left, 30);
  return std::make_shared<const Vector>(std::move(x));
}

Vector BlurredSignal::unknownsOf(const Signal& signal) const {
  // The base class has subtracted the level of the blurred samples, and x has its own.
  const Vector seen = shifted(Measurement::unknownsOf(signal), 1 - 1 / gain());
  Vector x = Vector::Constant(domain().extent.size(), kNaN);
  x(placesUnder(Measurement::domain().extent, kernel_)) = seen;
  return x;
}

Vector BlurredSignal::samplesOf(Vector x) const {
  return Measurement::samplesOf(shifted(x(placesUnder(Measurement::domain().extent, kernel_)), 1 / gain() - 1));
}

// Blurs a complete signal, as an experiment, and cuts both it and its original to where the kernel lay wholly inside.
void blurAndCrop(Signal& signal, std::optional<Signal>& original, const BlurKernel& blur) {
  const Matrix& kernel = blur.weights;
  requireKernelFor(signal, blur);
  if (!signal.samples.allFinite()) throw InputError("only a signal without gaps can be blurred");
  const Extent whole = signal.extent;
  const Extent inner{whole.height - kernel.rows() + 1, whole.width - blur.width() + 1, whole.channels - blur.depth + 1,
                     whole.isVolume};
  const Vector blurred = convolutionWith(kernel, inner, blur.depth)->product(signal.samples);
  const Index blurredCount = (inner.channels - signal.timeChannels()) * inner.area();
  const auto cropped = [&](Signal part) {
    part.samples = part.samples(placesUnder(inner, blur)).eval();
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

// For a series, from the middle of its first channel. There are none when the kernel is too long for that.
std::vector<HeldOut> BlurredSignal::folds(Progress& progress) const {
  constexpr Index kLongest = 4000;
  constexpr Index kParts = 5;
  const Index height = measured().extent.height;
  const Index length = std::min(height, kLongest);
  const Vector samples = Measurement::unknownsOf(measured()).segment((height - length) / 2, length);
  Indices known = supportOf(samples.array().isFinite().cast<double>());
  if (std::ssize(known) < std::max<Index>(50, 2 * kernel_.weights.rows())) return {};
  Random(0).shuffle(known);
  std::vector<HeldOut> all;
  for (Index part = 0; part < std::clamp<Index>(2000 / length, 1, kParts); ++part) {
    std::array<Vector, 2> sets{samples, Vector::Constant(length, kNaN)};
    for (Index i = part; i < std::ssize(known); i += kParts) std::swap(sets[0][known[i]], sets[1][known[i]]);
    const auto of = [&](const Vector& set) {
      return std::make_shared<BlurredSignal>(Signal{.extent = {length}, .samples = set}, std::nullopt, kernel_);
    };
    // No prior can predict a hidden sample at which a spike sets in. The largest errors are capped, or those few
    // samples would decide.
    const auto errorOf = [hidden = of(sets[1])->system(progress)](const Vector& x) {
      Vector squares = hidden->residual(x).cwiseAbs2();
      if (!squares.allFinite()) return kNaN;
      std::sort(squares.begin(), squares.end());
      return squares.cwiseMin(squares[9 * squares.size() / 10]).mean();
    };
    all.push_back({of(sets[0]), errorOf, std::ssize(known) / kParts});
  }
  return all;
}

// Under a Laplace prior, λ would be the noise's variance over the typical difference. The powers and the factors here
// are those that did best on photographs and series, over several kernels and levels of noise.
// `tests/bench/speed --only calibration` compares the rule for images with the best λ.
PriorTrial BlurredSignal::priorTrial(Progress& progress) const {
  const double size = kernel_.weights.lpNorm<1>();
  const double noise = noise_.deviation;
  const double ratio = noise / contrast_;
  const double lambda = 0.135 * size * noise * std::sqrt(ratio);
  PriorTrial trial{{{"tv", {}, 0.8 * lambda, true},
                    {"local", {}, 0.45 * size * noise, true},
                    {"linear", {}, 0.15 * std::pow(size * ratio, 2), true}},
                   std::sqrt(noise * contrast_) / size};
  if (!measured().isImage()) trial.folds = folds(progress);
  if (trial.folds.empty()) {
    trial.candidates.insert(trial.candidates.begin(), {"isotropic-tv", {}, lambda, true});
    return trial;
  }
  // A series may be steps, spikes or a smooth curve, and no one prior suits them all.
  trial.candidates.push_back({"l1", {}, kernel_.weights.norm() * noise, true});
  trial.candidates.push_back({"spline", {.order = 2}, 10 * std::pow(size * ratio, 2), true});
  return trial;
}

void subtractBaselines(Signal& traces, const Vector& baselines, std::vector<std::string>& notes) {
  traces.samples.reshaped(traces.extent.height, traces.extent.channels).rightCols(baselines.size()).rowwise() -=
      baselines.transpose();
  notes.push_back(fmt::format(
      "The trace stands on a constant baseline of {:.4g}, which was subtracted, so the result holds its spikes alone.",
      fmt::join(baselines, ", ")));
}

std::shared_ptr<Measurement> readBlur(const SignalSource& source, SignalReader& reader) {
  if (source.blur && source.blurShape) throw InputError("give either --blur or --blur-shape");
  GivenSignal given(source, reader, false);
  Signal& measured = given.measured;
  const BlurKernel kernel = readKernel(source, reader, measured);
  if (kernel.depth > 1) {
    measured.extent.isVolume = true;
    if (given.original) given.original->extent.isVolume = true;
  }
  return naming(source.name(), [&] {
    if (source.blursFirst) blurAndCrop(measured, given.original, kernel);
    given.takeGaps(source, reader, false);
    if (!source.blursFirst && !measured.extent.isVolume && measured.countKnown() > 0)
      std::ranges::move(dropFaultySamples(measured, kernel.weights), std::back_inserter(reader.notes));
    const bool wantsSpikes = source.prior && priorNamed(*source.prior).make({measured.extent}).isEntrywise();
    const Vector baselines = kernel.weights.minCoeff() >= 0 ? baselinesOf(measured) : Vector();
    if (wantsSpikes && baselines.size() > 0) subtractBaselines(measured, baselines, reader.notes);
    auto blurred = std::make_shared<BlurredSignal>(std::move(measured), std::move(given.original), kernel);
    if (!blurred->noteOnNoise().empty()) reader.notes.push_back(blurred->noteOnNoise());
    subtractLevels(*blurred, source);
    if (!wantsSpikes && baselines.size() > 0) blurred->subtractLevels(baselines);
    return blurred;
  });
}

StatedOperator measuredThroughKernel(const Array& stated, Extent ofB, Progress& progress) {
  const Matrix kernel = ofB.width == 1 ? Matrix(finiteVector(stated, "the kernel of a series", progress))
                                       : *finiteMatrix(stated, "kernel", progress);
  return {convolutionWith(kernel, ofB), extentBeforeBlur(ofB, kernel)};
}

}  // namespace

MeasurementKind blurMeasurement() {
  return {"a blur",
          declareBlur,
          [](const SignalSource& source) { return source.isBlurred(); },
          readBlur,
          kKernelMember,
          storedBlur,
          {"kernel", "In place of A: b is x convolved with this. x is larger than b by the kernel's size, less one.",
           measuredThroughKernel}};
}

}  // namespace pdscope
