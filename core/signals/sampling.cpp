#include "core/signals/sampling.h"

#include "core/base/error.h"
#include "core/base/memory.h"
#include "core/operators/sampled_basis.h"

namespace pdscope {
namespace {

constexpr double kBytesPerSample = 400;

void requireUsable(const Signal& measured, const std::optional<Signal>& original) {
  if (Index at = 0; measured.samples.array().isInf().maxCoeff(&at)) {
    throw InputError("sample {} (counted from 1) is infinite; a missing one must be NaN or empty", at + 1);
  }
  if (measured.countKnown() == 0) throw InputError("every sample is missing");
  if (original && original->extent != measured.extent) {
    throw InputError("the original is {}, but the signal is {}", original->description(), measured.description());
  }
  if (original && !original->samples.allFinite()) throw InputError("the original has missing samples of its own");
  requireMemory(kBytesPerSample * measured.samples.size(), "recovering " + measured.description());
}

Indices channelsToSolve(const Signal& signal) {
  const auto channels = signal.samples.reshaped(signal.extent.area(), signal.extent.channels);
  const bool all = signal.isColour() || signal.samples.allFinite();
  Indices chosen;
  for (Index c = signal.timeChannels(); c < channels.cols(); ++c) {
    if (channels.col(c).array().isNaN().all()) throw InputError("every sample of channel {} is missing", c + 1);
    if (all || channels.col(c).hasNaN()) chosen.push_back(c);
  }
  return chosen;
}

}  // namespace

Sampling::Sampling(Signal measured, std::optional<Signal> original, BasisKind basis)
    : measured_(std::move(measured)), original_(std::move(original)), kind_(basis) {
  requireUsable(measured_, original_);
  channels_ = channelsToSolve(measured_);
  const Extent extent{measured_.extent.height, measured_.extent.width, std::ssize(channels_)};
  basis_ = std::make_shared<Basis>(kind_, extent, measured_.isColour());
  const Vector samples = withGapsOnly(measured_);
  Indices known = supportOf(samples.array().isFinite().cast<double>());
  b_ = samples(known);
  a_ = std::make_shared<SampledBasis>(basis_, std::move(known));
}

Vector Sampling::withGapsOnly(const Signal& signal) const {
  const Index area = signal.extent.area();
  Vector part(area * std::ssize(channels_));
  for (Index i = 0; const Index channel : channels_)
    part.segment(area * i++, area) = signal.samples.segment(area * channel, area);
  return part;
}

Vector Sampling::largeMeans() const {
  Vector levels = withGapsOnly(measured_);
  bool anyLarge = false;
  for (auto channel : levels.reshaped(measured_.extent.area(), std::ssize(channels_)).colwise()) {
    const auto known = channel.array().isFinite();
    const auto count = static_cast<double>(known.count());
    const double mean = known.select(channel, 0).sum() / count;
    const double spread = std::sqrt(known.select((channel.array() - mean).square(), 0).sum() / count);
    anyLarge = anyLarge || (spread > 0 && std::abs(mean) > 10 * spread);
    channel.setConstant(mean);
  }
  if (!anyLarge) return {};
  basis_->analyze(levels);
  return levels;
}

std::shared_ptr<const Vector> Sampling::truth() const {
  if (!original_) return nullptr;
  Vector coefficients = withGapsOnly(*original_);
  basis_->analyze(coefficients);
  return std::make_shared<const Vector>(std::move(coefficients));
}

Vector Sampling::samplesOf(Vector x) const {
  basis_->synthesize(x);
  if (x.size() == measured_.samples.size()) return x;
  const Index area = measured_.extent.area();
  Vector all = measured_.samples;
  for (Index i = 0; const Index channel : channels_) all.segment(area * channel, area) = x.segment(area * i++, area);
  return all;
}

Signal Sampling::filledIn(const ConstView& samples, bool noisy) const {
  Signal filled = measured_;
  for (Index i = 0; i < samples.size(); ++i) {
    if (noisy || std::isnan(filled.samples[i])) filled.samples[i] = samples[i];
  }
  return filled;
}

std::vector<Array> Sampling::arrays() const {
  std::vector<Array> members = membersOf(measured_, "samples");
  members.push_back(Array::ofText("sample_basis", std::string(nameOf(kind_))));
  if (original_) members.push_back(Array::ofVector("original", original_->samples));
  return members;
}

std::shared_ptr<const Sampling> Sampling::find(const Dataset& dataset, Progress& progress) {
  if (dataset.find("sample_basis") == nullptr) return nullptr;
  Signal measured = storedSignal(dataset, "samples", progress);
  std::optional<Signal> original;
  if (const Array* stored = dataset.find("original")) {
    original = measured;
    original->samples = stored->dense(progress)->reshaped();
    if (original->samples.size() != measured.samples.size()) {
      throw InputError("{}: original and samples differ in size", dataset.path.string());
    }
  }
  return std::make_shared<Sampling>(std::move(measured), std::move(original),
                                    dataset.choice<BasisKind>("sample_basis"));
}

}  // namespace pdscope
