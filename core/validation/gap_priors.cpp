#include "core/validation/gap_priors.h"

#include <bit>

#include "core/base/random.h"
#include "core/measurements/gap_folds.h"
#include "core/signals/noise.h"

namespace pdscope {
namespace {

struct PriorChoiceConstants {
  /// In a channel. A longer signal is judged on excerpts.
  Index mostSamples = 66'000;
  Index mostFolds = 12;
  Index longestWindow = 4096;
  /// Of the local prior's weights. Photographs differ little in what suits them.
  double tiltOfImages = 0.2;
  double shareToMeasureNoise = 0.7;
  /// A photograph of which this much is known gets a short trial, on one fold of this many samples.
  double shareForShortTrial = 0.8;
  Index samplesOfShortTrial = 12'544;
};
constexpr PriorChoiceConstants kChoice;

bool isWorthTrying(const Prior& prior, const Domain& domain) {
  return prior.isWorthTrying != nullptr && prior.isWorthTrying(domain);
}

// Changes the tilt, and then doubles or halves the window, each for as long as the error falls.
void searchWindows(Contest& contest, const std::string& prior) {
  const Index length = contest.domain().extent.height;
  const Index longest = std::clamp<Index>(static_cast<Index>(std::bit_floor(static_cast<std::uint64_t>(length))), 16,
                                          kChoice.longestWindow);
  const auto shape = [&] { return contest.bestOf(prior).shape; };
  contest.enter({prior, {std::clamp<Index>(longest / 4, 16, 1024), 0.5}});
  const auto walk = [&](auto change) {
    for (const int way : {1, -1}) {
      bool improved = false;
      for (std::optional<PriorShape> next = change(shape(), way);
           next && !contest.isLate() && contest.enter({prior, *next}); next = change(shape(), way))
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
std::optional<PriorCandidate> basisForWhole(const Measurement& measurement, const Contest& excerpts,
                                            const TuningWishes& wishes, const Stopwatch& clock, Progress& progress) {
  const PriorCandidate& local = excerpts.bestOf(firstOf(PriorFamily::Windows, excerpts.domain()).name);
  const double share = excerpts.leastError() / spreadOf(*excerpts.domain().estimate);
  const bool nothingFits = share > 0.5;
  // Steady tones bear a very long window. Other long series are spared a transform of their whole, perhaps prime,
  // length.
  if (const Extent extent = measurement.domain().extent;
      extent.width == 1 && extent.height > 2 * kChoice.mostSamples && !nothingFits && share > 0.01 &&
      !(2 * local.shape.window >= kChoice.longestWindow &&
        excerpts.errorOf({local.prior, {4 * local.shape.window, local.shape.tilt}}, 500) < 1.1 * local.error))
    return std::nullopt;
  const std::vector<HeldOut> whole = foldOfFirstChannel(measurement);
  if (whole.empty()) return std::nullopt;
  const Contest contest(whole, wishes, clock, progress);
  const double plain = contest.plainError();
  const double bar = plain * excerpts.leastError() /
                     excerpts.bestOf(firstOf(PriorFamily::Interpolation, excerpts.domain()).name).error;
  for (const auto& basis : std::span(kNames<BasisKind>).first(nothingFits ? 3 : 1)) {
    PriorCandidate candidate{std::string(basis.name)};
    candidate.error = contest.errorOf(candidate, 12);
    if (candidate.error < bar || share < 0.01 || nothingFits) candidate.error = contest.errorOf(candidate, 40);
    if (candidate.error < bar / 2) return candidate;
  }
  return std::nullopt;
}

void enterInterpolation(Contest& contest, const Prior& prior) {
  const bool isImage = onImages(contest.domain());
  // The estimate of an image is its interpolation already, so it needs no epoch.
  for (Index order = prior.firstOrder; contest.wants(prior.name) &&
                                       order <= (isImage ? prior.firstOrder : prior.lastOrder) &&
                                       contest.enter({std::string(prior.name), {.order = order}}, isImage ? 0 : 500);)
    ++order;
}

// The quick priors go first, since a slow one is judged against the best so far. Those need the whole of a series.
void enterPriors(Contest& contest, bool isWhole, const std::optional<std::string>& wished) {
  const bool isImage = onImages(contest.domain());
  bool hasWished = false;
  for (const PriorFamily family :
       {PriorFamily::Interpolation, PriorFamily::Windows, PriorFamily::Edges, PriorFamily::Basis, PriorFamily::Other}) {
    for (const Prior& prior : priors()) {
      if (prior.family != family || !isWorthTrying(prior, contest.domain()) || !contest.wants(prior.name)) continue;
      const std::string name(prior.name);
      hasWished = true;
      if (family == PriorFamily::Interpolation) {
        enterInterpolation(contest, prior);
      } else if (family == PriorFamily::Windows) {
        isImage ? static_cast<void>(contest.enter({name, {.tilt = kChoice.tiltOfImages}}))
                : searchWindows(contest, name);
      } else if (wished || isWhole || (isImage && family != PriorFamily::Basis)) {
        contest.enterIfPromising({name});
      }
    }
  }
  if (wished && !hasWished) contest.enterIfPromising({*wished});
}

// Held-out pixels tell how well a prior fills gaps, which is not how well it removes noise. So where most of a picture
// is known, its noise is measured instead.
std::optional<Tuning> tuningByNoise(const Measurement& measurement, const TuningWishes& wishes) {
  const Domain domain = measurement.domain();
  const std::string local(firstOf(PriorFamily::Windows, domain).name);
  if (wishes.prior.value_or(local) != local || measurement.knownShare() < kChoice.shareToMeasureNoise)
    return std::nullopt;
  const double noise = noiseInFlatBlocks(measurement.unknownsOf(measurement.measured()), domain.extent);
  if (!(noise > 0)) return std::nullopt;
  return Tuning{.candidates = {{local, {.tilt = kChoice.tiltOfImages}, noise, true}},
                .expectedError = noise / 3,
                .denoises = true,
                .noise = noise};
}

// A camera rounds its samples, so they are never exactly sparse in a basis. Unlike a drawing, they are seldom flat.
bool looksLikePhotograph(const Signal& picture) {
  constexpr Index kPairs = 2000;
  std::vector<double> values;
  Index flat = 0;
  Random random(0);
  for (Index pair = 0; pair < kPairs; ++pair) {
    const auto two = picture.samples.segment(random.below(picture.samples.size() - 1), 2);
    if (two.hasNaN()) continue;
    values.push_back(two[0]);
    flat += two[0] == two[1] ? 1 : 0;
  }
  const Index count = std::ssize(values);
  const bool areWhole = std::ranges::all_of(values, [](double value) { return value == std::round(value); });
  std::ranges::sort(values);
  const Index levels = std::unique(values.begin(), values.end()) - values.begin();
  return (areWhole || levels <= 256) && levels >= 16 && 4 * flat < 3 * count;
}

// On a photograph with a little damage, the local prior nearly always wins, and a full contest would take many times
// as long as the repair. So it only has to keep up with interpolation. Empty where it does not, or predicts little.
std::optional<Tuning> tuningByShortTrial(const Measurement& measurement, const TuningWishes& wishes,
                                         const Stopwatch& clock, Progress& progress) {
  const Domain domain = measurement.domain();
  const std::string local(firstOf(PriorFamily::Windows, domain).name);
  if (wishes.prior.value_or(local) != local || domain.extent.isVolume ||
      domain.extent.area() <= kChoice.samplesOfShortTrial || measurement.knownShare() == 1 ||
      measurement.knownShare() < kChoice.shareForShortTrial || !looksLikePhotograph(measurement.measured()))
    return std::nullopt;
  const std::vector<HeldOut> folds = foldsOfGaps(measurement, kChoice.samplesOfShortTrial, 1);
  if (folds.empty()) return std::nullopt;
  const Contest contest(folds, wishes, clock, progress);
  PriorCandidate chosen{local, {.tilt = kChoice.tiltOfImages}};
  chosen.error = contest.errorOf(chosen, 500);
  const Prior& interpolation = firstOf(PriorFamily::Interpolation, domain);
  const PriorCandidate plain{.prior = std::string(interpolation.name),
                             .shape = {.order = interpolation.firstOrder},
                             .error = contest.plainError()};
  if (!(chosen.error < 1.05 * plain.error && chosen.error < 0.85 * spreadOf(*contest.domain().estimate)))
    return std::nullopt;
  return Tuning{{chosen, plain}, chosen.error, false, plain.error};
}

}  // namespace

const Prior& firstOf(PriorFamily family, const Domain& domain) {
  return *std::ranges::find_if(
      priors(), [&](const Prior& prior) { return prior.family == family && isWorthTrying(prior, domain); });
}

Tuning tuningOfGaps(const Measurement& measurement, const TuningWishes& wishes, const Stopwatch& clock,
                    Progress& progress) {
  const Extent extent = measurement.domain().extent;
  const bool isImage = extent.width > 1;
  if (isImage) {
    if (const std::optional<Tuning> quick = wishes.denoises ? tuningByNoise(measurement, wishes)
                                                            : tuningByShortTrial(measurement, wishes, clock, progress))
      return *quick;
  }
  const bool hasWork = wishes.denoises || measurement.knownShare() < 1;
  std::vector<HeldOut> folds =
      hasWork ? foldsOfGaps(measurement, kChoice.mostSamples, kChoice.mostFolds) : std::vector<HeldOut>();
  if (folds.empty())
    return {{{.prior = wishes.prior.value_or(std::string(
                  firstOf(isImage || !hasWork ? PriorFamily::Windows : PriorFamily::Interpolation, measurement.domain())
                      .name)),
              .isNoisy = wishes.denoises}},
            0,
            wishes.denoises};
  Contest contest(folds, wishes, clock, progress);
  const bool isWhole =
      contest.domain().extent.area() == extent.area() && (!extent.isVolume || contest.domain().extent == extent);
  enterPriors(contest, isWhole, wishes.prior);
  if (wishes.prior) return contest.tuning();
  const std::optional<PriorCandidate> basis = isWhole || wishes.denoises || contest.isLate()
                                                  ? std::nullopt
                                                  : basisForWhole(measurement, contest, wishes, clock, progress);
  Tuning tuning = contest.tuning();
  if (basis) tuning.candidates.insert(tuning.candidates.begin(), *basis);
  // A signal that is sparse in a basis is to come back exactly.
  if (tuning.candidates.size() > 1 && familyOf(tuning.candidates[0]) == PriorFamily::Basis &&
      tuning.expectedError > 0 && tuning.candidates[0].error < tuning.candidates[1].error / 2)
    tuning.expectedError = 0;
  return tuning;
}

}  // namespace pdscope
