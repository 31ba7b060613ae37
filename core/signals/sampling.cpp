#include "core/signals/sampling.h"

#include "core/base/error.h"
#include "core/base/memory.h"
#include "core/operators/selection.h"
#include "core/signals/blurred_signal.h"
#include "core/signals/fourier_samples.h"
#include "core/signals/interpolation.h"
#include "core/signals/series_rows.h"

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

Indices channelsToSolve(const Signal& signal, bool denoises) {
  const auto channels = signal.samples.reshaped(signal.extent.area(), signal.extent.channels);
  const bool all = denoises || signal.isColour() || signal.extent.isVolume || signal.samples.allFinite();
  Indices chosen;
  for (Index c = signal.timeChannels(); c < channels.cols(); ++c) {
    if (!signal.extent.isVolume && channels.col(c).array().isNaN().all())
      throw InputError("every sample of channel {} is missing", c + 1);
    if (all || channels.col(c).hasNaN()) chosen.push_back(c);
  }
  return chosen;
}

}  // namespace

Sampling::Sampling(Signal measured, std::optional<Signal> original, std::optional<BasisKind> basis,
                   bool solvesAllChannels)
    : measured_(std::move(measured)), original_(std::move(original)), basis_(basis) {
  requireUsable(measured_, original_);
  channels_ = channelsToSolve(measured_, !basis_ || solvesAllChannels);
  knownShare_ = Sampling::unknownsOf(measured_).array().isFinite().cast<double>().mean();
}

std::string Sampling::description() const {
  return fmt::format("{}, {:.3g}% known", measured_.description(), 100 * knownShare_);
}

Domain Sampling::domain() const {
  Domain domain{.extent = measured_.extent, .isColour = measured_.isColour()};
  domain.extent.channels = std::ssize(channels_);
  if (std::optional<Vector> times = unevenTimesOf(measured_))
    domain.times = std::make_shared<const Vector>(std::move(*times));
  return domain;
}

std::shared_ptr<const LinearSystem> Sampling::system(Progress& progress) const {
  const Vector samples = Sampling::unknownsOf(measured_);
  Indices known = supportOf(samples.array().isFinite().cast<double>());
  Vector b = samples(known);
  return std::make_shared<LinearSystem>(std::make_shared<Selection>(std::move(known), samples.size()), std::move(b),
                                        progress);
}

std::shared_ptr<const Vector> Sampling::estimate(const LinearSystem& /*system*/, Progress& /*progress*/) const {
  const Domain own = Sampling::domain();
  return std::make_shared<const Vector>(interpolated(Sampling::unknownsOf(measured_), own.extent, own.times.get()));
}

Vector Sampling::unknownsOf(const Signal& signal) const {
  const Index area = signal.extent.area();
  Vector part(area * std::ssize(channels_));
  for (Index i = 0; const Index channel : channels_)
    part.segment(area * i++, area) = signal.samples.segment(area * channel, area);
  return part;
}

Vector Sampling::samplesOf(Vector x) const {
  if (x.size() == measured_.samples.size()) return x;
  const Index area = measured_.extent.area();
  Vector all = measured_.samples;
  for (Index i = 0; const Index channel : channels_) all.segment(area * channel, area) = x.segment(area * i++, area);
  return all;
}

Signal Sampling::filledIn(const ConstView& samples, bool noisy) const {
  Signal filled = measured_;
  for (Index i = 0; i < samples.size(); ++i) {
    if (noisy || !isDirect() || std::isnan(filled.samples[i])) filled.samples[i] = samples[i];
  }
  return filled;
}

std::vector<Array> Sampling::arrays() const {
  if (!basis_) {
    std::vector<Array> members = membersOf(measured_, "b");
    if (original_) members.push_back(original_->toArray("x_true"));
    return members;
  }
  std::vector<Array> members = membersOf(measured_, "samples");
  members.push_back(Array::ofText("sample_basis", std::string(nameOf(*basis_))));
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
  if (const Array* kernel = dataset.find(BlurredSignal::kKernelMember))
    return std::make_shared<BlurredSignal>(std::move(measured), std::move(original), *kernel->dense(progress));
  if (dataset.find(FourierSamples::kSpectrumMember) != nullptr)
    return FourierSamples::stored(dataset, std::move(measured), std::move(original), progress);
  return std::make_shared<Sampling>(std::move(measured), std::move(original),
                                    dataset.choice<BasisKind>("sample_basis"));
}

}  // namespace pdscope
