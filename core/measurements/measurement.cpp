#include "core/measurements/measurement.h"

#include "core/arrays/series_rows.h"
#include "core/arrays/time_order.h"
#include "core/base/error.h"
#include "core/base/memory.h"
#include "core/operators/selection.h"
#include "core/signals/interpolation.h"

namespace pdscope {
namespace {

void requireUsable(const Signal& measured, const std::optional<Signal>& original, double bytesPerSample) {
  if (Index at = 0; measured.samples.array().isInf().maxCoeff(&at)) {
    throw InputError("sample {} (counted from 1) is infinite; a missing one must be NaN or empty", at + 1);
  }
  if (measured.countKnown() == 0) throw InputError("every sample is missing");
  if (original && original->extent != measured.extent) {
    throw InputError("the original is {}, but the signal is {}", original->description(), measured.description());
  }
  if (original && !original->samples.allFinite()) throw InputError("the original has missing samples of its own");
  requireMemory(bytesPerSample * measured.samples.size(), "recovering " + measured.description());
}

Indices channelsToSolve(const Signal& signal, bool denoises) {
  const auto channels = signal.samples.reshaped(signal.extent.area(), signal.extent.channels);
  const bool all = denoises || signal.isColour() || signal.extent.isVolume || signal.samples.allFinite();
  Indices chosen;
  for (Index c = signal.timeChannels(); c < channels.cols(); ++c) {
    if (!signal.extent.isVolume && channels.col(c).array().isNaN().all()) {
      if (c >= std::ssize(signal.channelNames) || signal.channelNames[c].empty())
        throw InputError("every sample of channel {} is missing", c + 1);
      throw InputError(
          "the column \"{0}\" is empty, so there is nothing to fill it from. Leave it out with --exclude \"{0}\"",
          signal.channelNames[c]);
    }
    if (all || channels.col(c).hasNaN()) chosen.push_back(c);
  }
  return chosen;
}

}  // namespace

Measurement::Measurement(Signal measured, std::optional<Signal> original, std::optional<BasisKind> basis,
                         bool solvesAllChannels, double bytesPerSample)
    : measured_(std::move(measured)), original_(std::move(original)), basis_(basis) {
  requireUsable(measured_, original_, bytesPerSample);
  channels_ = channelsToSolve(measured_, !basis_ || solvesAllChannels);
  const Index area = measured_.extent.area();
  Index known = 0;
  for (const Index channel : channels_)
    known += measured_.samples.segment(channel * area, area).array().isFinite().count();
  knownShare_ = static_cast<double>(known) / static_cast<double>(area * std::ssize(channels_));
}

void Measurement::subtractLevels(bool always) {
  constexpr double kFar = 3;  // in ranges of the samples
  levels_.resize(0);
  const Vector samples = Measurement::unknownsOf(measured_);
  // The slices of a volume are neighbours, and must keep their differences.
  const Index count = measured_.extent.isVolume ? 1 : std::ssize(channels_);
  Vector levels = Vector::Zero(count);
  for (Index c = 0; c < count && gain() != 0; ++c) {
    std::vector<double> known;
    const auto channel = samples.segment(c * (samples.size() / count), samples.size() / count);
    // Any level near the median serves a large picture as well. The stride is a prime, so that it meets all rows.
    const Index stride = always && measured_.isImage() && knownShare_ * channel.size() > 50'000 ? 17 : 1;
    for (Index at = 0; at < channel.size(); at += known.empty() ? 1 : stride) {
      if (!std::isnan(channel[at])) known.push_back(channel[at]);
    }
    const auto middle = known.begin() + std::ssize(known) / 2;
    std::ranges::nth_element(known, middle);
    const auto [lowest, highest] = std::ranges::minmax(known);
    if (always || std::abs(*middle) > kFar * (highest - lowest)) levels[c] = *middle;
  }
  if (!levels.isZero(0)) levels_ = levels.replicate(std::ssize(channels_) / count, 1);
}

Vector Measurement::shifted(Vector channels, double times) const {
  // A volume has one level, and its x may have more slices than were measured.
  if (measured_.extent.isVolume && levels_.size() > 0) return channels.array() + times * levels_[0];
  const Index area = channels.size() / std::max<Index>(levels_.size(), 1);
  for (Index c = 0; c < levels_.size() && times != 0; ++c)
    channels.segment(c * area, area).array() += times * levels_[c];
  return channels;
}

Vector Measurement::levelOfUnknowns() const {
  return levels_.size() > 0 ? shifted(Vector::Zero(domain().extent.size()), 1 / gain()) : Vector();
}

std::string Measurement::description() const {
  return fmt::format("{}, {:.3g}% known", measured_.description(), 100 * knownShare_);
}

Domain Measurement::domain() const {
  Domain domain{.extent = measured_.extent, .isColour = measured_.isColour()};
  domain.extent.channels = std::ssize(channels_);
  if (std::optional<Vector> times = unevenTimesOf(measured_))
    domain.times = std::make_shared<const Vector>(std::move(*times));
  return domain;
}

std::shared_ptr<const LinearSystem> Measurement::system(Progress& progress) const {
  const Vector samples = Measurement::unknownsOf(measured_);
  Indices known = supportOf(samples.array().isFinite().cast<double>());
  Vector b = samples(known);
  return std::make_shared<LinearSystem>(std::make_shared<Selection>(std::move(known), samples.size()), std::move(b),
                                        progress);
}

std::shared_ptr<const Vector> Measurement::estimate(const LinearSystem& /*system*/, Progress& /*progress*/) const {
  const Domain own = Measurement::domain();
  return std::make_shared<const Vector>(interpolated(Measurement::unknownsOf(measured_), own.extent, own.times.get()));
}

Vector Measurement::unknownsOf(const Signal& signal) const {
  const Index area = signal.extent.area();
  Vector part(area * std::ssize(channels_));
  for (Index i = 0; const Index channel : channels_)
    part.segment(area * i++, area) = signal.samples.segment(area * channel, area);
  return shifted(std::move(part), -1);
}

Vector Measurement::samplesOf(Vector x) const {
  x = shifted(std::move(x), 1);
  if (x.size() == measured_.samples.size()) return x;
  const Index area = measured_.extent.area();
  Vector all = measured_.samples;
  for (Index i = 0; const Index channel : channels_) all.segment(area * channel, area) = x.segment(area * i++, area);
  return all;
}

Signal Measurement::signalOf(Vector x, bool noisy) const {
  return inFileOrder(filledIn(samplesOf(std::move(x)), noisy));
}

Signal Measurement::filledIn(const ConstView& samples, bool noisy) const {
  Signal filled = measured_;
  for (Index i = 0; i < samples.size(); ++i) {
    if (noisy || !isDirect() || std::isnan(filled.samples[i])) filled.samples[i] = samples[i];
  }
  return filled;
}

std::vector<Array> Measurement::arrays() const {
  if (!basis_) {
    std::vector<Array> members = membersOf(measured_, "b");
    if (original_) members.push_back(original_->toArray("x_true"));
    return members;
  }
  std::vector<Array> members = membersOf(measured_, "samples");
  members.push_back(Array::ofText("sample_basis", std::string(nameOf(*basis_))));
  if (original_) members.push_back(Array::ofVector("original", original_->samples));
  if (levels_.size() > 0) members.push_back(Array::ofVector("sample_levels", levels_));
  return members;
}

void Measurement::takeStoredLevels(const Dataset& dataset, Progress& progress) {
  const Array* levels = dataset.find("sample_levels");
  if (levels == nullptr) return;
  levels_ = levels->dense(progress)->reshaped();
  if (levels_.size() != std::ssize(channels_) || !levels_.allFinite() || gain() == 0)
    throw InputError("{}: sample_levels is damaged", dataset.path.string());
}

Vector Measurement::givenData() const {
  const Index area = measured_.extent.area();
  std::vector<double> known;
  for (const Index channel : channels_)
    std::ranges::copy_if(measured_.samples.segment(channel * area, area), std::back_inserter(known),
                         [](double sample) { return !std::isnan(sample); });
  return Vector::Map(known.data(), std::ssize(known));
}

std::string Measurement::caption() const {
  return basis_ ? fmt::format("Measured, {:.3g}%", 100 * knownShare_) : "Noisy";
}

HeldOut heldOutData(std::shared_ptr<const Measurement> rest, const Measurement& hidden, Index pieces,
                    Progress& progress) {
  const auto errorOf = [system = hidden.system(progress)](const Vector& x) {
    return system->residual(x).squaredNorm() / static_cast<double>(system->rows());
  };
  return {std::move(rest), errorOf, pieces};
}

}  // namespace pdscope
