#include "core/algorithms/early_stopping/early_stopping.h"

#include <fmt/format.h>

#include "core/algorithms/early_stopping/refit.h"
#include "core/algorithms/primal_dual/block_primal_dual.h"

namespace pdscope {
namespace {

class EarlyStop final : public Algorithm {
 public:
  EarlyStop(const Model& model, const WeightedL1& g, const SolverOptions& options, Progress& progress)
      : system_(*model.system), g_(g), options_(options), iteration_(model, options, progress) {}

  Iterate advance(Index epoch, std::vector<Event>& events, Progress& progress) override {
    Iterate now = iteration_.advance(epoch, events, progress);
    if (foundAt_ == 0) {
      consider(epoch, now);
      if (bestEpoch_ == 0 || epoch < bestEpoch_ + std::max<Index>(20, bestEpoch_)) return now;
      foundAt_ = epoch;
      const auto later = std::ranges::upper_bound(events, bestEpoch_, {}, &Event::epoch);
      events.insert(later, {bestEpoch_, Event::Kind::EarlyStop,
                            fmt::format("best explained b, with {} non-zeros", countNonzeros(best_.x))});
    }
    if (epoch - foundAt_ < options_.runOnEpochs && epoch < options_.maxEpochs) return now;

    WorkCounter work(progress);
    const Vector x = refit({system_, g_, options_.tolerance, work}, best_.x);
    events.push_back({epoch, Event::Kind::Finish,
                      x == best_.x ? fmt::format("went back to epoch {}", bestEpoch_)
                                   : fmt::format("refitted epoch {} on {} columns", bestEpoch_, countNonzeros(x))});
    return {.x = x, .y = best_.y, .residual = system_.residual(x), .proposal = Iterate::Proposal::EarlyStop};
  }

  double sigma() const override { return iteration_.sigma(); }
  void setSteps(const Steps& steps) override { iteration_.setSteps(steps); }

 private:
  void consider(Index epoch, Iterate& now) {
    // Nothing can be told before x leaves zero; and near m non-zeros it fits the noise too, which fools the criterion.
    const Index nonzeros = countNonzeros(now.x);
    const bool saturated = 2 * nonzeros > system_.rows();
    if (bestEpoch_ == 0 && nonzeros == 0) return;
    const double score = saturated ? kInfinity : informationCriterion(system_, now.x, now.residual);
    if (bestEpoch_ == 0 || score < bestScore_ - 1e-3) {
      bestEpoch_ = epoch;
      bestScore_ = score;
      best_ = {saturated ? Vector::Zero(now.x.size()) : now.x, now.y};
    }
    // Data without noise is simply solved.
    if (!saturated && maxAbs(now.residual) <= options_.tolerance * maxAbs(system_.b())) {
      now.proposal = Iterate::Proposal::Optimum;
    }
  }

  const LinearSystem& system_;
  const WeightedL1& g_;
  SolverOptions options_;
  BlockPrimalDual iteration_;
  Candidate best_;
  double bestScore_ = kInfinity;
  Index bestEpoch_ = 0;
  Index foundAt_ = 0;  ///< the epoch at which the best one was settled
};

}  // namespace

std::unique_ptr<Algorithm> makeEarlyStop(const Model& model, const WeightedL1& g, const SolverOptions& options,
                                         Progress& progress) {
  return std::make_unique<EarlyStop>(model, g, options, progress);
}

}  // namespace pdscope
