#include "core/base/text.h"
#include "core/measurements/gaps.h"

namespace pdscope {
namespace {

constexpr const char* kBoundsMember = "sample_bounds";

// A signal whose clipped samples count as missing, with the value at which each was cut off as its bound.
class ClippedSignal final : public Measurement {
 public:
  // `limits` has an entry for every sample of the signal.
  ClippedSignal(Signal unclipped, std::optional<Signal> original, Bounds limits)
      : Measurement(std::move(unclipped), std::move(original), BasisKind::Dct, true),
        limits_(std::move(limits)),
        bounds_(std::make_shared<const Bounds>(
            Bounds{unknownsOf({measured().extent, limits_.lower}), unknownsOf({measured().extent, limits_.upper})})) {}

  std::vector<Array> arrays() const override {
    std::vector<Array> members = Measurement::arrays();
    members.push_back(
        Array::ofMatrix(kBoundsMember, (Matrix(limits_.lower.size(), 2) << limits_.lower, limits_.upper).finished()));
    return members;
  }
  std::string description() const override {
    return fmt::format("{}, {:.3g}% clipped", measured().description(), 100 * clippedShare());
  }
  std::string caption() const override { return "Not clipped"; }
  std::shared_ptr<const Bounds> bounds() const override { return bounds_; }
  std::shared_ptr<const Vector> estimate(const LinearSystem& system, Progress& progress) const override {
    return std::make_shared<const Vector>(withClippedAs(*Measurement::estimate(system, progress)));
  }
  const char* plainMethod() const override { return "Clipped"; }
  const char* plainMethodInWords() const override { return "the clipped signal"; }
  PriorTrial priorTrial(Progress& progress) const override;

 private:
  double clippedShare() const {
    return (bounds_->lower.array().isFinite() || bounds_->upper.array().isFinite()).cast<double>().mean();
  }
  // With each clipped sample at its bound.
  Vector withClippedAs(const Vector& x) const {
    return bounds_->lower.array().isFinite().select(bounds_->lower,
                                                    bounds_->upper.array().isFinite().select(bounds_->upper, x));
  }
  std::vector<HeldOut> folds() const;

  Bounds limits_;
  std::shared_ptr<const Bounds> bounds_;
};

// Takes the samples at or beyond the two levels out of `samples`, and makes each level their bound.
void clipAt(double low, double high, View samples, View lower, View upper) {
  lower = (samples.array() >= high).select(high, Vector::Constant(samples.size(), -kInfinity));
  upper = (samples.array() <= low).select(low, Vector::Constant(samples.size(), kInfinity));
  samples = (samples.array() >= high || samples.array() <= low).select(kNaN, samples);
}

// The most clipped stretch of a series is clipped further, and a prior must restore the samples that this takes.
std::vector<HeldOut> ClippedSignal::folds() const {
  constexpr Index kLongest = 50'000;
  constexpr Index kFewestHidden = 10;
  const Index height = measured().extent.height;
  const Index length = std::min(height, kLongest);
  const Vector known = unknownsOf(measured());
  Index first = 0;
  const auto clippedFrom = [&](Index at) { return known.segment(at, length).array().isNaN().count(); };
  for (Index at = 0; at + length <= known.size();
       at += at % height + 2 * length > height ? height - at % height : length) {
    if (clippedFrom(at) > clippedFrom(first)) first = at;
  }
  const Vector wanted = known.segment(first, length);
  std::vector<double> sorted;
  std::ranges::copy_if(wanted, std::back_inserter(sorted), [](double sample) { return !std::isnan(sample); });
  std::ranges::sort(sorted);
  const auto furtherFor = [&](const Vector& limits) {
    return std::min(limits.segment(first, length).array().isFinite().count(), std::ssize(sorted) / 5);
  };
  const Index below = furtherFor(bounds_->upper);
  const Index above = furtherFor(bounds_->lower);
  if (below + above < kFewestHidden) return {};

  Vector samples = withClippedAs(known).segment(first, length);
  Bounds limits{Vector(length), Vector(length)};
  clipAt(below > 0 ? sorted[below - 1] : -kInfinity, above > 0 ? sorted.end()[-above] : kInfinity, samples,
         limits.lower, limits.upper);
  if (samples.array().isFinite().count() < length / 10) return {};
  const Indices hidden = supportOf((samples.array().isNaN() && wanted.array().isFinite()).cast<double>());
  const auto errorOf = [hidden, wanted](const Vector& x) {
    return (x - wanted)(hidden).squaredNorm() / static_cast<double>(hidden.size());
  };
  return {{std::make_shared<ClippedSignal>(Signal{{length}, samples}, std::nullopt, std::move(limits)), errorOf,
           std::ssize(hidden)}};
}

// Only the local prior bridges a peak with what the signal does around it.
PriorTrial ClippedSignal::priorTrial(Progress& /*progress*/) const {
  if (measured().isImage()) return {{{"local", {.tilt = 0.2}}}};
  PriorTrial trial{.candidates = {{"local"}}, .folds = folds()};
  for (Index window = 64; window <= std::min<Index>(4096, measured().extent.height / 2); window *= 4) {
    for (const double tilt : {0.5, 1.0}) trial.candidates.push_back({"local", {window, tilt}});
  }
  return trial;
}

// The highest value, if more samples share it than chance would give; otherwise infinity.
double clippingLevelOf(const Vector& samples) {
  const double top = samples.maxCoeff<Eigen::PropagateNumbers>();
  const double next = (samples.array() < top).select(samples, -kInfinity).maxCoeff();
  const Index atTop = (samples.array() == top).count();
  return std::isfinite(next) && atTop > std::max<Index>(2, (samples.array() == next).count()) ? top : kInfinity;
}

std::shared_ptr<Measurement> readClipped(const SignalSource& source, SignalReader& reader) {
  if (source.basis) throw InputError("--declip chooses its prior from the data, so it does not go with --basis");
  GivenSignal given(source, reader, true);
  return naming(source.name(), [&] {
    given.takeGaps(source, reader, false);
    Signal& signal = given.measured;
    const Index size = signal.samples.size();
    const Index piece = signal.extent.isVolume ? size : signal.extent.area();
    Bounds limits{Vector::Constant(size, -kInfinity), Vector::Constant(size, kInfinity)};
    const Index before = signal.countKnown();
    for (Index first = signal.timeChannels() * piece; first < size; first += piece) {
      auto samples = signal.samples.segment(first, piece);
      clipAt(-clippingLevelOf(-samples), clippingLevelOf(samples), samples, limits.lower.segment(first, piece),
             limits.upper.segment(first, piece));
    }
    if (signal.countKnown() == before)
      throw InputError(
          "nothing in it is clipped: no run of samples shares its highest or its lowest value. Compression or "
          "resampling after the clipping hides it, so use the original recording");
    if (signal.countKnown() == 0)
      throw InputError("every sample is clipped, so there is nothing to restore the peaks from");
    return std::make_shared<ClippedSignal>(std::move(signal), std::move(given.original), std::move(limits));
  });
}

std::shared_ptr<Measurement> storedClipped(const Dataset& dataset, Signal measured, std::optional<Signal> original,
                                           Progress& progress) {
  const Matrix limits = *dataset.pick(kBoundsMember).dense(progress);
  if (limits.rows() != measured.samples.size() || limits.cols() != 2 ||
      !(limits.col(0).array() < limits.col(1).array()).all())
    throw InputError("{}: {} is damaged", dataset.path.string(), kBoundsMember);
  return std::make_shared<ClippedSignal>(std::move(measured), std::move(original),
                                         Bounds{limits.col(0), limits.col(1)});
}

void declareClipping(Parameters& all, SignalSource& source) {
  declare(
      all, source.declips,
      {.key = "declip",
       .flag = "--declip",
       .help = "The samples at the highest and the lowest value were clipped or saturated. Restore what lay beyond."});
}

}  // namespace

MeasurementKind clippingMeasurement() {
  return {"--declip",  declareClipping, [](const SignalSource& source) { return source.declips; },
          readClipped, kBoundsMember,   storedClipped};
}

}  // namespace pdscope
