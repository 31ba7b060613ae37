#include "core/validation/prior_choice.h"

#include <bit>

#include "core/base/parallel.h"
#include "core/models/models.h"
#include "core/signals/blurred_signal.h"
#include "core/signals/fourier_samples.h"
#include "core/signals/interpolation.h"
#include "core/solver/solver.h"
#include "core/validation/folds.h"

namespace pdscope {
namespace {

using Candidate = Tuning::Candidate;

struct PriorChoiceConstants {
  /// In a channel. A longer signal is judged on excerpts.
  Index mostSamples = 66'000;
  /// A λ must lower the mean square error by this share for the data to count as noisy.
  double gainOfLambda = 0.03;
  /// A prior whose error is within this factor of the best gets a second look: more folds, more epochs, or a λ.
  double contention = 1.25;
  /// The first look at a slow prior gets epochs for about this many samples in all.
  Index workOfFirstLook = 1'200'000;
  /// An error under this share of the signal's range leaves no noise for a λ to remove.
  double exactness = 1e-4;
  /// A prior whose first look has under this share of the leader's error needs no second.
  double clearWin = 0.01;
  Index longestWindow = 4096;
  /// Of the local prior's weights. Photographs differ little in what suits them.
  double tiltOfImages = 0.2;
};
constexpr PriorChoiceConstants kChoice;

bool isBasis(std::string_view prior) { return fromName<BasisKind>(prior).has_value(); }
bool isInterpolation(std::string_view prior) { return prior == "linear" || prior == "spline"; }

// Tries priors on a set of folds, and keeps the best form of each.
class Contest {
 public:
  Contest(std::vector<Fold> folds, const TuningWishes& wishes, Progress& progress)
      : folds_(std::move(folds)), wishes_(wishes), progress_(progress) {}

  const Domain& domain() const { return folds_[0].problem.domain; }
  bool isLate() const { return !best_.empty() && clock_.seconds() > wishes_.seconds; }
  bool wants(std::string_view prior) const { return !isLate() && (!wishes_.prior || wishes_.prior == prior); }
  double leastError() const { return best_.empty() ? kInfinity : std::ranges::min(best_, {}, &Candidate::error).error; }
  const Candidate& bestOf(std::string_view prior) const { return *std::ranges::find(best_, prior, &Candidate::prior); }

  /// The root mean square error over the first `count` folds.
  double errorOf(const Candidate& candidate, Index epochs, Index count = std::numeric_limits<Index>::max()) const {
    progress_.report("Choosing the prior", 0);
    Vector errors(std::min(count, std::ssize(folds_)));
    parallelFor(errors.size(), 1, [&](Index i, Index) {
      Problem problem = folds_[i].problem;
      problem.arrays.tuning = std::make_shared<Tuning>(Tuning{{candidate}});
      problem.cache = std::make_shared<Cache>();
      const Settings settings{.solver = {.tolerance = kSignalTolerance, .maxEpochs = epochs}};
      Progress own(&progress_);
      Solver solver(modelOf(problem, settings), settings.solver, own);
      while (solver.step()) continue;
      progress_.checkpoint();
      errors[i] = folds_[i].errorOf(unknownsOf(problem, {}, solver.resultSoFar().x));
    });

    return std::isnan(errors.sum()) ? kInfinity : std::sqrt(errors.mean());
  }

  /// Returns whether it is the best form of its prior so far.
  bool enter(Candidate candidate, Index epochs = 500) {
    candidate.error = errorOf(candidate, epochs);
    return keep(std::move(candidate));
  }

  /// For a prior that is slow, and seldom wins. It is judged in full only if a short run on one fold comes close.
  void enterIfPromising(const Candidate& candidate) {
    if (isLate()) return;
    const Index epochs = firstLook(candidate.prior);
    if (best_.empty()) return static_cast<void>(enter(candidate, 2 * epochs));
    const Candidate leader = std::ranges::min(best_, {}, &Candidate::error);
    const Index count = std::min(1 + 30 / folds_[0].pieces, std::ssize(folds_));
    if (!leaderOnFirstFolds_)
      leaderOnFirstFolds_ = count == std::ssize(folds_) ? 1 : errorOf(leader, 500, count) / leader.error;
    const double leaders = *leaderOnFirstFolds_ * leader.error;
    double ratio = errorOf(candidate, epochs, count) / leaders;
    // Where all are near the truth already, a sparse signal may need more epochs to show itself.
    const Vector& estimate = *domain().estimate;
    if (ratio >= 1.1 && isBasis(candidate.prior) &&
        ratio * leader.error < 0.003 * (estimate.maxCoeff() - estimate.minCoeff()))
      ratio = errorOf(candidate, 4 * epochs, 1) / errorOf(leader, 500, 1);
    if (ratio < 1.1 && ratio > kChoice.clearWin)
      return static_cast<void>(enter(candidate, (isBasis(candidate.prior) ? 4 : 1) * epochs));
    Candidate judged = candidate;
    judged.error = ratio * leader.error;
    keep(judged);
  }

  /// Walks along λ, for each prior in contention, while the error falls.
  void tryLambdas() {
    const Vector& estimate = *domain().estimate;
    if (!wishes_.denoises && leastError() < kChoice.exactness * (estimate.maxCoeff() - estimate.minCoeff())) return;
    const double bar = kChoice.contention * leastError();
    for (Candidate& candidate : best_) {
      const bool isSlow =
          candidate.prior != "local" && (domain().extent.width > 1 || !isInterpolation(candidate.prior));
      if ((isLate() && !wishes_.denoises) || candidate.error > (isSlow && !wishes_.denoises ? leastError() : bar) ||
          !(candidate.error > 0) || (isSlow && isInterpolation(candidate.prior) && !wishes_.prior))
        continue;
      walkAlongLambda(candidate, isSlow ? firstLook(candidate.prior) : 500);
    }
  }

  /// Enters the best form of a noisy candidate that a walk from its λ finds.
  void enterWithBestLambda(Candidate candidate, double factor, Index epochs) {
    candidate.error = errorOf(candidate, epochs);
    keep(candidate.error < 2 * leastError() ? descended(candidate, factor, epochs) : candidate);
  }

  /// The best first. With few pieces hidden, the errors are uncertain, and plain interpolation wins a near tie.
  std::vector<Candidate> ranking() const {
    Index pieces = 0;
    for (const Fold& fold : folds_) pieces += fold.pieces;
    const double doubt = domain().extent.width > 1 ? 0.97 : 1 + 0.7 / std::sqrt(pieces);
    std::vector<Candidate> ranked = best_;
    std::ranges::stable_sort(ranked, {}, [&](const Candidate& candidate) {
      if (wishes_.denoises && !candidate.isNoisy) return kInfinity;
      return candidate.error * (isInterpolation(candidate.prior) ? 1
                                : candidate.prior == "local"     ? doubt
                                                                 : std::max(doubt, 1.02));
    });
    return ranked;
  }

 private:
  Index firstLook(std::string_view prior) const {
    const Index epochs = kChoice.workOfFirstLook / domain().extent.size();
    return prior == "local" ? 500 : std::clamp<Index>(prior.ends_with("tv") ? epochs / 2 : epochs, 12, 50);
  }

  bool keep(Candidate candidate) {
    const auto rival = std::ranges::find(best_, candidate.prior, &Candidate::prior);
    if (rival != best_.end() && !(candidate.error < rival->error)) return false;
    (rival != best_.end() ? *rival : best_.emplace_back()) = std::move(candidate);
    return true;
  }

  Candidate descended(Candidate best, double factor, Index epochs) const {
    for (const double step : {factor, 1 / factor}) {
      const double before = best.lambda;
      for (int steps = 0; steps < 12 && !isLate(); ++steps) {
        Candidate next = best;
        next.lambda *= step;
        next.error = errorOf(next, epochs);
        if (!(next.error < 0.999 * best.error)) break;
        best = next;
      }
      if (best.lambda != before) break;
    }
    return best;
  }

  void walkAlongLambda(Candidate& exact, Index epochs) const {
    const bool isSquared = isInterpolation(exact.prior);
    const double factor = isSquared ? 2.0 * static_cast<double>(exact.shape.order) : 1.6;
    Candidate best = exact;
    best.isNoisy = true;
    best.lambda = isSquared ? 0.5 : exact.error / 2;
    best.error = errorOf(best, epochs);
    if (best.error > exact.error && !wishes_.denoises) return;
    best = descended(best, factor, epochs);
    exact.lambda = best.lambda;
    if (wishes_.denoises || std::pow(best.error / exact.error, 2) < 1 - kChoice.gainOfLambda) exact = best;
  }

  std::vector<Fold> folds_;
  const TuningWishes& wishes_;
  Progress& progress_;
  Stopwatch clock_;
  std::vector<Candidate> best_;
  std::optional<double> leaderOnFirstFolds_;  ///< its error there, over that on all
};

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
std::optional<Candidate> basisForWhole(const Sampling& sampling, const Contest& excerpts, Progress& progress) {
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
  const TuningWishes none;
  const Contest contest(std::move(whole), none, progress);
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
  return tuning;
}

Tuning tuningOfGaps(const Sampling& sampling, const TuningWishes& wishes, Progress& progress) {
  const Extent extent = sampling.domain().extent;
  const bool isImage = extent.width > 1;
  const bool hasWork = wishes.denoises || sampling.knownShare() < 1;
  std::vector<Fold> folds = hasWork ? foldsOfGaps(sampling, kChoice.mostSamples, progress) : std::vector<Fold>();
  if (folds.empty())
    return {{{.prior = wishes.prior.value_or(isImage || !hasWork ? "local" : "linear"), .isNoisy = wishes.denoises}},
            0,
            wishes.denoises};
  Contest contest(std::move(folds), wishes, progress);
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
  const std::optional<Candidate> basis =
      isWhole || wishes.denoises || contest.isLate() ? std::nullopt : basisForWhole(sampling, contest, progress);
  Tuning tuning = tuningOfContest(contest, wishes);
  if (basis) tuning.candidates.insert(tuning.candidates.begin(), *basis);
  // A signal that is sparse in a basis is to come back exactly.
  if (isBasis(tuning.candidates[0].prior) && tuning.expectedError > 0 &&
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
Tuning tuningOfBlur(const BlurredSignal& blurred, const TuningWishes& wishes, Progress& progress) {
  const double gain = blurred.kernel().lpNorm<1>();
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
  candidates.push_back({"l1", {}, blurred.kernel().norm() * blurred.noise(), true});
  candidates.push_back({"spline", {.order = 2}, 10 * std::pow(gain * ratio, 2), true});
  Contest contest(std::move(folds), wishes, progress);
  for (const Candidate& candidate : candidates) {
    if (contest.wants(candidate.prior))
      contest.enterWithBestLambda(candidate, isInterpolation(candidate.prior) ? 4 : 2.5, 250);
  }
  return tuningByRule(contest.ranking(), wishes, expectedError);
}

Tuning tuningOfKSpace(const FourierSamples& samples, const TuningWishes& wishes, Progress& progress) {
  std::vector<Fold> folds = samples.measured().isImage() ? std::vector<Fold>() : foldsOfKSpace(samples, progress);
  if (!folds.empty()) {
    Contest contest(std::move(folds), wishes, progress);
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
  if (const auto* blurred = dynamic_cast<const BlurredSignal*>(&sampling))
    return tuningOfBlur(*blurred, wishes, progress);
  if (const auto* samples = dynamic_cast<const FourierSamples*>(&sampling))
    return tuningOfKSpace(*samples, wishes, progress);
  return tuningOfGaps(sampling, wishes, progress);
}

std::string noteOn(const Tuning& tuning, const Sampling& sampling) {
  const Candidate& chosen = tuning.candidates[0];
  if (std::isnan(chosen.error) || tuning.candidates.size() == 1) return "";
  std::string note =
      fmt::format("The prior {} predicted hidden samples best, with an error of {:.3g}", chosen.prior, chosen.error);
  const Candidate* plain = tuning.of(sampling.measured().isImage() ? "spline" : "linear");
  const Candidate& other = plain != nullptr && plain != &chosen ? *plain : tuning.candidates[1];
  if (other.error < chosen.error)
    note = fmt::format("The prior {} predicted hidden samples as well as any, with an error of {:.3g}", chosen.prior,
                       chosen.error);
  note += fmt::format("; {} had {:.3g}.", other.prior, other.error);
  if (chosen.isNoisy && !tuning.denoises && sampling.isDirect() && chosen.error > 0.01 * sampling.measured().peak())
    note += " The known samples are kept as they are; --model lasso would smooth them too.";

  return note;
}

}  // namespace pdscope
