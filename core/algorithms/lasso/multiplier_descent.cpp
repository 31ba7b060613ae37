#include "core/algorithms/lasso/multiplier_descent.h"

#include "core/algorithms/lasso/working_set_descent.h"
#include "core/algorithms/structures.h"
#include "core/algorithms/whitened_pdhg.h"
#include "core/operators/stacked_operator.h"
#include "core/run/slack_form.h"

namespace pdscope {
namespace {

struct MultiplierDescentConstants {
  /// The first λ over the one at which x would be zero. Each round lowers it, down to the last.
  double firstShare = 0.03;
  double fall = 2;
  double lastShare = 0.01;
  /// Beside a least-squares term, the length of A's columns over that of B's.
  double weightOfConstraints = 2;
  /// Each lasso is solved to a tolerance of this many times the last relative residual. Too rough a solve can make the
  /// residual grow, so the factor shrinks whenever the residual does not.
  double accuracy = 10;
  /// Without an optimum after this many passes or rounds, it hands over. While each round halves the residual, it
  /// gets three times the passes.
  double mostPasses = 150;
  Index mostEpochs = 80;
};

// Each round minimises λg(x) + ½‖Sx − t‖², and takes the residual of Ax = b from the target t. S is A, or ρA above B
// with λ = 1. The multiplier of Ax = b is then ρ(Sx − t)/λ on its rows.
class MultiplierDescent final : public Algorithm {
 public:
  MultiplierDescent(const Model& model, const SolverOptions& options, Progress& progress)
      : model_(model),
        problem_(*model.as<EqualityConstraints>()),
        options_(options),
        progress_(progress),
        system_(model.system),
        rows_(problem_.squares != nullptr ? problem_.single->rows() : model.system->rows()),
        x_(model.start ? Vector(model.start().x.head(model.unknowns())) : Vector::Zero(model.unknowns())) {
    if (const LinearSystem* squares = problem_.squares) {
      rho_ = kConstants.weightOfConstraints / model.stack[1].scale;
      Vector target(model.system->rows());
      target << rho_ * problem_.single->b(), squares->b();
      const auto stacked = std::make_shared<StackedOperator>(
          std::vector<StackedOperator::Part>{{problem_.single->sharedA(), rho_}, {squares->sharedA()}});
      system_ = std::make_shared<LinearSystem>(stacked, std::move(target), progress);
    } else {
      const double largest = maxAbs(system_->correlation()) / problem_.penalty->slope(Vector::Zero(x_.size()));
      lambda_ = kConstants.firstShare * largest;
      leastLambda_ = kConstants.lastShare * largest;
    }
    wanted_ = system_->b().head(rows_);
    descent_.emplace(*system_, *problem_.penalty, x_, progress);
  }

  Iterate advance(Index epoch, std::vector<Event>& events, Progress& progress) override {
    if (!successor_ && !options_.algorithm &&
        (passes() > (isQuick_ ? 3 : 1) * kConstants.mostPasses || epoch > kConstants.mostEpochs)) {
      options_.steps = {};
      successor_ = makeWhitenedPdhg(model_, options_, progress_);
      events.push_back({epoch - 1, Event::Kind::Handover,
                        fmt::format("{} gave no proof, and handed over to {}", kMultiplierDescentName, nameInUse())});
    }
    if (successor_) return successor_->advance(epoch, events, progress);

    const double accuracy = std::max(accuracy_ * std::min(infeasibility_, 0.1), 0.1 * options_.tolerance);
    const double miss = descent_->advance(lambda_, accuracy);
    const Vector& misfit = descent_->residual();
    const Vector residual = misfit.head(rows_) + system_->b().head(rows_) - wanted_;
    const double size =
        problem_.squares != nullptr ? descent_->x().cwiseProduct(system_->columnNorms()).norm() : wanted_.norm();
    Iterate now{descent_->x(), misfit / lambda_, residual};
    if (problem_.squares != nullptr) {
      now.y.head(rows_) *= rho_;
      now.y.tail(now.y.size() - rows_) /= model_.stack[1].scale;
      now.x = withFittingSlack(model_, now.x);
      now.residual = Vector::Zero(now.y.size());
    }
    if (std::isfinite(miss)) nextRound(residual, size);
    constexpr double kWorthChecking = 100;
    if (!(std::min(miss, infeasibility_) <= kWorthChecking * options_.tolerance) && !options_.paperStop)
      now.proposal = Iterate::Proposal::NotYet;
    return now;
  }

  std::string_view nameInUse() const override { return successor_ ? successor_->nameInUse() : kMultiplierDescentName; }
  double work() const override { return 2 * passes() * model_.system->a().passCost(); }
  double passes() const override {
    return passesBefore_ + descent_->passes() + (successor_ ? successor_->passes() : 0);
  }
  /// Each step is exact, so users have no σ to set. The successor finds its own.
  double sigma() const override { return kNaN; }
  void setSteps(const Steps& /*steps*/) override {}

 private:
  void nextRound(const Vector& residual, double size) {
    const double last = std::exchange(infeasibility_, size > 0 ? residual.norm() / size : 0);
    isQuick_ = infeasibility_ < last / 2;
    if (infeasibility_ > 0.9 * last) accuracy_ /= 4;
    const double before = std::exchange(lambda_, std::max(lambda_ / kConstants.fall, leastLambda_));
    Vector target = system_->b();
    target.head(rows_) = wanted_ - lambda_ / before * descent_->residual().head(rows_);
    x_ = descent_->x();
    passesBefore_ += descent_->passes() + 1;  // the products with the new target
    descent_.reset();
    system_ = system_->withOtherB(std::move(target));
    descent_.emplace(*system_, *problem_.penalty, x_, progress_);
  }

  static constexpr MultiplierDescentConstants kConstants{};

  const Model& model_;
  const EqualityConstraints& problem_;
  SolverOptions options_;
  Progress& progress_;
  std::shared_ptr<const LinearSystem> system_;  ///< S and t
  Index rows_;                                  ///< of Ax = b
  Vector x_;
  Vector wanted_;  ///< ρb
  double rho_ = 1;
  double lambda_ = 1;
  double leastLambda_ = 1;
  double infeasibility_ = 1;
  bool isQuick_ = false;
  double accuracy_ = kConstants.accuracy;
  std::optional<WorkingSetDescent> descent_;
  double passesBefore_ = 0;
  std::unique_ptr<Algorithm> successor_;
};

}  // namespace

bool suitsMultiplierDescent(const Model& model) {
  const auto* problem = model.as<EqualityConstraints>();
  return problem != nullptr && problem->penalty && !model.system->a().isTransform();
}

std::unique_ptr<Algorithm> makeMultiplierDescent(const Model& model, const SolverOptions& options, Progress& progress) {
  return std::make_unique<MultiplierDescent>(model, options, progress);
}

}  // namespace pdscope
