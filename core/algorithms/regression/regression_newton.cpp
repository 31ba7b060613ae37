#include "core/algorithms/regression/regression_newton.h"

#include "core/algorithms/regression/proximal_newton.h"
#include "core/algorithms/structures.h"
#include "core/run/slack_form.h"

namespace pdscope {
namespace {

class RegressionNewton final : public Algorithm {
 public:
  RegressionNewton(const Model& model, const SolverOptions& options, const Coefficients* start,
                   const Progress& progress)
      : model_(model),
        regression_(*model.as<PenalisedRegression>()),
        tolerance_(0.3 * options.tolerance),
        newton_(*regression_.problem, start, progress),
        stage_(regression_.net.l1Ratio > 0 ? newton_.fit(0).largestStrength() / regression_.net.l1Ratio : 0) {}

  Iterate advance(Index /*epoch*/, std::vector<Event>& /*events*/, Progress& /*progress*/) override {
    constexpr double kFallOfAlpha = 2.5;
    constexpr double kToleranceOnTheWay = 1e-2;
    const RegressionProblem& problem = *regression_.problem;
    stage_ /= kFallOfAlpha;
    const bool hasArrived = stage_ <= std::max(regression_.net.alpha, 1e-9 * problem.largestStrength);
    newton_.solve({hasArrived ? regression_.net.alpha : stage_, regression_.net.l1Ratio},
                  hasArrived ? tolerance_ : kToleranceOnTheWay);

    const FoldFit& fit = newton_.fit(0);
    const Index rows = problem.design.rows();
    const Vector none = Vector::Zero(model_.system->rows());
    Iterate now{withFittingSlack(model_, problem.unknownsOf(fit.coefficients())), none, none};
    now.y.head(rows) = static_cast<double>(rows) * fit.residual().cwiseQuotient(problem.rowScales());
    now.proposal = hasArrived ? Iterate::Proposal::Optimum : Iterate::Proposal::NotYet;
    return now;
  }

  double passes() const override {
    const Design& design = regression_.problem->design;
    return newton_.arithmetic() / (2 * static_cast<double>(design.rows()) * static_cast<double>(design.cols()));
  }
  /// Each step is Newton's, so there is no σ.
  double sigma() const override { return kNaN; }
  void setSteps(const Steps& /*steps*/) override {}

 private:
  const Model& model_;
  PenalisedRegression regression_;
  double tolerance_;
  ProximalNewton newton_;
  double stage_;  ///< the α of the last epoch
};

}  // namespace

std::unique_ptr<Algorithm> makeRegressionNewton(const Model& model, const SolverOptions& options, Progress& progress) {
  if (!model.start) return std::make_unique<RegressionNewton>(model, options, nullptr, progress);
  const Coefficients start = model.as<PenalisedRegression>()->problem->coefficientsOf(model.start().x);
  return std::make_unique<RegressionNewton>(model, options, &start, progress);
}

}  // namespace pdscope
