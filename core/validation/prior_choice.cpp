#include "core/validation/prior_choice.h"

#include <bit>

#include "core/signals/blurred_signal.h"
#include "core/signals/fourier_samples.h"
#include "core/validation/contest.h"

namespace pdscope {
namespace {

using Candidate = Tuning::Candidate;

struct PriorChoiceConstants {
  /// In a channel. A longer signal is judged on excerpts.
  Index mostSamples = 66'000;
  Index longestWindow = 4096;
  /// Of the local prior's weights. Photographs differ little in what suits them.
  double tiltOfImages = 0.2;
};
constexpr PriorChoiceConstants kChoice;

// The window by doubling or halving, and the tilt in between, each while the error falls.
void searchWindows(Contest& contest) {
  const Index length = contest.domain().extent.height;
  const Index longest = std::clamp<Index>(static_cast<Index>(std::bit_floor(static_cast<std::uint64_t>(length))), 16,
                                          kChoice.longestWindow);
  const auto shape = [&] { return contest.bestOf("local").shape; };
  contest.enter({"local", {std::clamp<Index>(longest / 4, 16, 1024), 0.5}});
  const auto walk = [&](auto change) {
    for (const int way : {1, -1}) {
      bool improved = false;
      for (std::optional<PriorShape> next = change(shape(), way);
           next && !contest.isLate() && contest.enter({"local", *next}); next = change(shape(), way))
        improved = true;
      if (improved) return;
    }
  };
  walk([](PriorShape from, int way) {
    return (from.tilt += 0.5 * way) >= 0 && from.tilt <= 1 ? std::optional(from) : std::nullopt;
  });
  walk([&](PriorShape from, int way) {
    return (from.window = way > 0 ? 2 * from.window : from.window / 2) >= 16 && from.window <= longest
               ? std::optional(from)
               : std::nullopt;
  });
}

// An excerpt of a signal that is sparse in a basis is not sparse in it, so the whole must be asked.
std::optional<Candidate> basisForWhole(const Sampling& sampling, const Contest& excerpts, const TuningWishes& wishes,
                                       const Stopwatch& clock, Progress& progress) {
  const Candidate& local = excerpts.bestOf("local");
  const Vector& estimate = *excerpts.domain().estimate;
  const double share = excerpts.leastError() / std::sqrt((estimate.array() - estimate.mean()).square().mean());
  const bool nothingFits = share > 0.5;
  // Steady tones bear a very long window. Other long series are spared a transform of their whole, perhaps prime,
  // length.
  if (const Extent extent = sampling.domain().extent;
      extent.width == 1 && extent.height > 2 * kChoice.mostSamples && !nothingFits && share > 0.01 &&
      !(2 * local.shape.window >= kChoice.longestWindow &&
        excerpts.errorOf({"local", {4 * local.shape.window, local.shape.tilt}}, 500) < 1.1 * local.error))
    return std::nullopt;
  std::vector<Fold> whole = foldOfFirstChannel(sampling, progress);
  if (whole.empty()) return std::nullopt;
  const double plain = std::sqrt(whole[0].errorOf(*whole[0].problem.domain.estimate));
  const double bar =
      plain * excerpts.leastError() / excerpts.bestOf(sampling.measured().isImage() ? "spline" : "linear").error;
  const Contest contest(std::move(whole), wishes, clock, progress);
  for (const auto& basis : std::span(kNames<BasisKind>).first(nothingFits ? 3 : 1)) {
    Candidate candidate{std::string(basis.name)};
    candidate.error = contest.errorOf(candidate, 12);
    if (candidate.error < bar || share < 0.01 || nothingFits) candidate.error = contest.errorOf(candidate, 40);
    if (candidate.error < bar / 2) return candidate;
  }
  return std::nullopt;
}

// Such a signal has a few jumps, at which cosines may win by luck.
bool isMostlyFlat(const Vector& x) {
  return 5 * (x.tail(x.size() - 1).array() == x.head(x.size() - 1).array()).count() > 4 * x.size();
}

Tuning tuningOfContest(Contest& contest, const TuningWishes& wishes) {
  contest.tryLambdas();
  Tuning tuning{contest.ranking(), 0, wishes.denoises};
  tuning.expectedError = std::isfinite(tuning.candidates[0].error) ? tuning.candidates[0].error : 0;
  tuning.plainError = contest.plainError();
  return tuning;
}

Tuning tuningOfGaps(const Sampling& sampling, const TuningWishes& wishes, const Stopwatch& clock, Progress& progress) {
  const Extent extent = sampling.domain().extent;
  const bool isImage = extent.width > 1;
  const bool hasWork = wishes.denoises || sampling.knownShare() < 1;
  std::vector<Fold> folds = hasWork ? foldsOfGaps(sampling, kChoice.mostSamples, progress) : std::vector<Fold>();
  if (folds.empty())
    return {{{.prior = wishes.prior.value_or(isImage || !hasWork ? "local" : "linear"), .isNoisy = wishes.denoises}},
            0,
            wishes.denoises};
  Contest contest(std::move(folds), wishes, clock, progress);
  const bool isWhole =
      contest.domain().extent.area() == extent.area() && (!extent.isVolume || contest.domain().extent == extent);
  if (!isImage && contest.wants("linear")) contest.enter({"linear", {.order = 1}});
  // The estimate of an image is its spline already.
  for (Index order = 2; contest.wants("spline") && order <= (isImage ? 2 : 5) &&
                        contest.enter({"spline", {.order = order}}, isImage ? 0 : 500);)
    ++order;
  if (contest.wants("local"))
    isImage ? static_cast<void>(contest.enter({"local", {.tilt = kChoice.tiltOfImages}})) : searchWindows(contest);
  if (wishes.prior && !isInterpolation(*wishes.prior) && wishes.prior != "local")
    contest.enterIfPromising({*wishes.prior});
  if (wishes.prior == "linear" && isImage) contest.enterIfPromising({"linear"});
  if (wishes.prior) return tuningOfContest(contest, wishes);

  if (isImage || isWhole) contest.enterIfPromising({isImage ? "isotropic-tv" : "tv"});
  for (const auto& basis : kNames<BasisKind>) {
    if (isWhole && !(basis.value == BasisKind::Dct && isMostlyFlat(*contest.domain().estimate)))
      contest.enterIfPromising({std::string(basis.name)});
  }
  const std::optional<Candidate> basis = isWhole || wishes.denoises || contest.isLate()
                                             ? std::nullopt
                                             : basisForWhole(sampling, contest, wishes, clock, progress);
  Tuning tuning = tuningOfContest(contest, wishes);
  if (basis) tuning.candidates.insert(tuning.candidates.begin(), *basis);
  // A signal that is sparse in a basis is to come back exactly.
  if (tuning.candidates.size() > 1 && isBasis(tuning.candidates[0].prior) && tuning.expectedError > 0 &&
      tuning.candidates[0].error < tuning.candidates[1].error / 2)
    tuning.expectedError = 0;
  return tuning;
}

// The wished-for prior first; one without a rule of its own takes the model's usual λ.
Tuning tuningByRule(std::vector<Candidate> candidates, const TuningWishes& wishes, double expectedError) {
  if (wishes.prior && std::ranges::count(candidates, *wishes.prior, &Candidate::prior) == 0)
    candidates.push_back({.prior = *wishes.prior, .isNoisy = true});
  std::stable_partition(candidates.begin(), candidates.end(),
                        [&](const Candidate& candidate) { return candidate.prior == wishes.prior; });
  return {std::move(candidates), expectedError, true};
}

// Under a Laplace prior, λ would be the noise's variance over the typical difference. The powers and the factors here
// are those that did best on photographs and series, over several kernels and levels of noise.
Tuning tuningOfBlur(const BlurredSignal& blurred, const TuningWishes& wishes, const Stopwatch& clock,
                    Progress& progress) {
  const double gain = blurred.kernel().weights.lpNorm<1>();
  const double ratio = blurred.noise() / blurred.contrast();
  const double lambda = 0.135 * gain * blurred.noise() * std::pow(ratio, 0.5);
  const double expectedError = std::sqrt(blurred.noise() * blurred.contrast()) / gain;
  std::vector<Candidate> candidates{{"tv", {}, 0.8 * lambda, true},
                                    {"local", {}, gain * blurred.noise() * 0.45, true},
                                    {"linear", {}, 0.15 * std::pow(gain * ratio, 2), true}};
  std::vector<Fold> folds = blurred.measured().isImage() ? std::vector<Fold>() : foldsOfBlur(blurred, progress);
  if (folds.empty()) {
    candidates.insert(candidates.begin(), {"isotropic-tv", {}, lambda, true});
    return tuningByRule(std::move(candidates), wishes, expectedError);
  }
  // A series may be steps, spikes or a smooth curve, and no one prior suits them all.
  candidates.push_back({"l1", {}, blurred.kernel().weights.norm() * blurred.noise(), true});
  candidates.push_back({"spline", {.order = 2}, 10 * std::pow(gain * ratio, 2), true});
  Contest contest(std::move(folds), wishes, clock, progress);
  for (const Candidate& candidate : candidates) {
    if (contest.wants(candidate.prior))
      contest.enterWithBestLambda(candidate, isInterpolation(candidate.prior) ? 4 : 2.5, 250);
  }
  Tuning tuning = tuningByRule(contest.ranking(), wishes, expectedError);
  tuning.plainError = contest.plainError();
  return tuning;
}

Tuning tuningOfKSpace(const FourierSamples& samples, const TuningWishes& wishes, const Stopwatch& clock,
                      Progress& progress) {
  std::vector<Fold> folds = samples.measured().isImage() ? std::vector<Fold>() : foldsOfKSpace(samples, progress);
  if (!folds.empty()) {
    Contest contest(std::move(folds), wishes, clock, progress);
    for (const std::string& prior :
         wishes.prior ? std::vector{*wishes.prior} : std::vector<std::string>{"local", "l1", "tv", "dct"})
      contest.enter({prior}, prior == "local" ? 500 : 100);
    return tuningOfContest(contest, wishes);
  }
  const Vector sensitivities = samples.data()
                                   .maps
                                   .reshaped(samples.data().maps.size() / samples.data().space.extent.channels,
                                             samples.data().space.extent.channels)
                                   .rowwise()
                                   .norm();
  const double level = samples.noise() * typicalSize(sensitivities, 1);
  return tuningByRule({{"local", {.tilt = 0.1}, 0.4 * level, true},
                       {"isotropic-tv", {}, 0.1 * level, true},
                       {"tv", {}, 0.1 * level, true},
                       {"db4", {}, 0.3 * level, true},
                       {"haar", {}, 0.3 * level, true}},
                      wishes, 0.1 * samples.noise());
}

}  // namespace

Tuning tuningFor(const Sampling& sampling, const TuningWishes& wishes, Progress& progress) {
  if (wishes.prior) priorNamed(*wishes.prior).make(sampling.domain());  // throws if it does not suit x
  const Stopwatch clock;
  if (const auto* blurred = dynamic_cast<const BlurredSignal*>(&sampling))
    return tuningOfBlur(*blurred, wishes, clock, progress);
  if (const auto* samples = dynamic_cast<const FourierSamples*>(&sampling))
    return tuningOfKSpace(*samples, wishes, clock, progress);
  return tuningOfGaps(sampling, wishes, clock, progress);
}

std::string noteOn(const Tuning& tuning, const Sampling& sampling) {
  const Candidate& chosen = tuning.candidates[0];
  if (std::isnan(chosen.error) || tuning.candidates.size() == 1) return "";
  const Candidate* plain = tuning.of(sampling.measured().isImage() ? "spline" : "linear");
  const Candidate& other = plain != nullptr && plain != &chosen ? *plain : tuning.candidates[1];
  std::string note =
      fmt::format("Chose the prior {}: it predicted the samples held out for testing {}, with an error of {:.3g}",
                  chosen.prior, other.error < chosen.error ? "about as well as any" : "best", chosen.error);
  note += std::isnan(other.error) ? "." : fmt::format("; {} had {:.3g}.", other.prior, other.error);
  if (chosen.isNoisy && !tuning.denoises && sampling.isDirect() && chosen.error > 0.01 * sampling.measured().peak())
    note += " The known samples are kept as they are; --model lasso would smooth them too.";

  return note;
}

}  // namespace pdscope
