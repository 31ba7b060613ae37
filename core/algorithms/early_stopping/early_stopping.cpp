#include "core/algorithms/early_stopping/early_stopping.h"

#include <fmt/format.h>

#include "core/algorithms/early_stopping/refit.h"
#include "core/algorithms/primal_dual/block_primal_dual.h"
#include "core/algorithms/structures.h"
#include "core/run/termination/tolerances.h"

namespace pdscope {
namespace {

struct EarlyStoppingConstants {
  /// Epochs to wait for a better score, if that is more than the best epoch's number. Raise it if runs stop on a
  /// plateau.
  Index leastPatience = 20;
  /// The mean stationarity on the support, over the weight, under which x no longer thins out.
  double settledStationarity = 0.1;
  /// An epoch has found the signal if its residual is at most this many times the refit's …
  double residualOverNoise = 1.5;
  /// … or if the refit moves it by no more than this share.
  double negligibleRefit = 0.01;
  /// A dense iterate must come to rest this near its refit. Lower it if dense junk passes for the signal.
  double largestRefit = 0.5;
  /// A signal with many non-zeros looks like noise at first. So an answer that leaves most of b unexplained waits this
  /// many epochs for a better one.
  Index patienceForWeakAnswer = 1000;
};

class EarlyStopping final : public Algorithm {
 public:
  EarlyStopping(const Model& model, const WeightedL1& g, const SolverOptions& options, Progress& progress)
      : work_(progress),
        problem_{*model.system, g, options.tolerance, work_},
        options_(options),
        iteration_(model, options, progress) {}

  Iterate advance(Index epoch, std::vector<Event>& events, Progress& progress) override {
    Iterate now = iteration_.advance(epoch, events, progress);
    ++epochs_;
    if (stoppedAt_ == 0) {
      consider(epoch, now);
      if (bestEpoch_ == 0 || epoch < nextReview_) return now;
      nextReview_ = epoch + epoch / 4;
      const bool mayBeWeak = epoch >= std::min(kConstants.patienceForWeakAnswer, options_.maxEpochs - epoch / 4);
      if (!hasFoundSignal(epoch, now, mayBeWeak)) return now;
      stoppedAt_ = epoch;
      const auto later = std::ranges::upper_bound(events, bestEpoch_, {}, &Event::epoch);
      events.insert(later, {bestEpoch_, Event::Kind::EarlyStop,
                            fmt::format("best explained b, with {} non-zeros", countNonzeros(best_.x))});
    }
    if (epoch - stoppedAt_ < options_.runOnEpochs && epoch < options_.maxEpochs) return now;

    events.push_back({epoch, Event::Kind::Finish,
                      refit_ == best_.x
                          ? fmt::format("went back to epoch {}", bestEpoch_)
                          : fmt::format("refitted epoch {} on {} columns", bestEpoch_, countNonzeros(refit_))});
    return {.x = refit_,
            .y = best_.y,
            .residual = problem_.system.residual(refit_),
            .proposal = Iterate::Proposal::EarlyStop};
  }

  double passes() const override { return epochs_ + work_.passes(problem_.system.a()); }
  double sigma() const override { return iteration_.sigma(); }
  void setSteps(const Steps& steps) override { iteration_.setSteps(steps); }

 private:
  static constexpr EarlyStoppingConstants kConstants{};

  // Near m non-zeros, x fits the noise too, which fools the information criterion.
  bool isSaturated(const Vector& x) const { return 2 * countNonzeros(x) > problem_.system.rows(); }

  void consider(Index epoch, Iterate& now) {
    // Nothing can be told before x leaves zero.
    if (bestEpoch_ == 0 && now.x.isZero(0)) return;
    const bool saturated = isSaturated(now.x);
    const double score = saturated ? kInfinity : informationCriterion(problem_.system, now.x, now.residual);
    if (bestEpoch_ == 0 || score < bestScore_ - 1e-3) {
      bestEpoch_ = epoch;
      bestScore_ = score;
      best_ = {now.x, now.y};
      nextReview_ = epoch + std::max(kConstants.leastPatience, epoch);
    }
    // Data without noise is simply solved.
    if (!saturated && maxAbs(now.residual) <= options_.tolerance * maxAbs(problem_.system.b()))
      now.proposal = Iterate::Proposal::Optimum;
  }

  // The score also stands still while x is dense and thinning out, and on a plateau. So the stop waits until the
  // iterate is nearly stationary, and the refit has little to add to the epoch that is chosen.
  bool hasFoundSignal(Index epoch, const Iterate& now, bool mayBeWeak) {
    const auto willDo = [&](const Vector& x) {
      return mayBeWeak || !explainsLittle(problem_.system.residual(x), problem_.system.b());
    };
    if (!isSettled(now)) return false;
    refit_ = refitOf(best_.x);
    const bool bestIsGood = std::isfinite(bestScore_) && willDo(refit_) &&
                            (distance(best_.x, refit_) <= kConstants.negligibleRefit || reachesNoise(best_.x, refit_));
    if (bestIsGood && !isSaturated(now.x)) return true;

    // With a large σ no epoch is sparse, and the signal is the large entries of the newest one.
    Vector ofNewest = refitOf(now.x);
    const auto scoreOf = [&](const Vector& x) {
      return informationCriterion(problem_.system, x, problem_.system.residual(x));
    };
    if (bestIsGood && (scoreOf(refit_) <= scoreOf(ofNewest) || reachesNoise(refit_, ofNewest))) return true;
    const double before = std::exchange(lastDistance_, distance(now.x, ofNewest));
    const bool isApproaching = lastDistance_ < 0.98 * before;
    if (isApproaching || lastDistance_ > kConstants.largestRefit || !reachesNoise(now.x, ofNewest) || !willDo(ofNewest))
      return false;
    bestEpoch_ = epoch;
    best_ = {now.x, now.y};
    refit_ = std::move(ofNewest);
    return true;
  }

  bool isSettled(const Iterate& now) const {
    const Indices support = supportOf(now.x);
    const Vector misses = problem_.g.stationarity(now.x, problem_.system.a().adjointProduct(now.y));
    const Vector units = stationarityUnits(problem_.system, problem_.g, now.x);
    return misses(support).sum() <= kConstants.settledStationarity * units(support).sum() || units.isZero(0);
  }

  Vector refitOf(const Vector& x) const {
    if (!isSaturated(x)) return refit(problem_, x);
    const Indices largest = largestEntries(x, problem_.system, problem_.system.rows() / 3);
    Vector thinned = Vector::Zero(x.size());
    thinned(largest) = x(largest);
    return refit(problem_, thinned);
  }

  // Relative to the refit, with the columns scaled alike.
  double distance(const Vector& x, const Vector& refitted) const {
    return contributionsOf(problem_.system, x - refitted).norm() / contributionsOf(problem_.system, refitted).norm();
  }

  bool reachesNoise(const Vector& x, const Vector& refitted) const {
    return problem_.system.residual(x).norm() <=
           kConstants.residualOverNoise * problem_.system.residual(refitted).norm();
  }

  WorkCounter work_;
  L1System problem_;
  SolverOptions options_;
  BlockPrimalDual iteration_;

  double epochs_ = 0;
  Candidate best_;
  double bestScore_ = kInfinity;
  Index bestEpoch_ = 0;
  Index nextReview_ = 0;
  Index stoppedAt_ = 0;  ///< the epoch at which the best one was settled
  Vector refit_;
  double lastDistance_ = kInfinity;  ///< of the newest iterate from its refit, at the last review
};

}  // namespace

std::unique_ptr<Algorithm> makeEarlyStop(const Model& model, const SolverOptions& options, Progress& progress) {
  return std::make_unique<EarlyStopping>(model, *model.as<L1Pursuit>()->g, options, progress);
}

}  // namespace pdscope
