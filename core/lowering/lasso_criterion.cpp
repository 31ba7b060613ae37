#include "core/lowering/lasso_criterion.h"

#include <fmt/format.h>

#include "core/run/termination/kkt_criterion.h"

namespace pdscope {
namespace {

class LassoCriterion final : public TerminationCriterion {
 public:
  LassoCriterion(LassoProblem fit, const Model& model, const SolverOptions& options)
      : TerminationCriterion(model, options), fit_(std::move(fit)) {}

  Status check(Index epoch, const Iterate& iterate, Progress& /*progress*/) override {
    if (!isDue(epoch, iterate)) return Status::Running;
    const Point point = pointOf(iterate);
    const Status status = fit_.radius                                           ? statusWithin(*fit_.radius, point)
                          : isStationary(point) && isResidual(iterate.y, point) ? Status::Optimal
                                                                                : Status::Running;
    if (status != Status::Running) ofAnswer_ = measuresOf(point);
    return status;
  }

  Measures measure(const Iterate& iterate) const override {
    return ofAnswer_ ? *ofAnswer_ : measuresOf(pointOf(iterate));
  }

  std::string advice(const Report& report, const SolverOptions& options, const Iterate& iterate) const override {
    if (report.status == Status::Infeasible) {
      if (iterate.ofParts != Status::Running) return "For at least one right-hand side no x comes within δ. Raise δ.";
      return fmt::format("No x comes within δ of b: the closest fit leaves ‖Ax − b‖ = {:.6g}. Raise δ above that.",
                         pointOf(iterate).residual.norm());
    }
    if (report.status == Status::Optimal && report.measures.nonzeros == 0 && maxAbs(fit_.system->correlation()) > 0)
      return fmt::format("x = 0 is the optimum, since {0} is so large. Lower {0} to let entries in.",
                         fit_.radius ? "δ" : "λ");
    return adviceFor(report, options);
  }

 private:
  struct Point {
    Vector x;
    Vector residual;
    Vector y;
    Matrix products;  ///< Aᵀ(Ax − b) in the first column and Aᵀy in the last
  };

  Point pointOf(const Iterate& iterate) const {
    Point point{iterate.x.head(model_.unknowns()), {}, {}, {}};
    point.residual = fit_.system->residual(point.x);
    // The lasso's multiplier is its residual.
    point.y = fit_.radius ? iterate.y : point.residual;
    Matrix ys = point.residual.replicate(1, fit_.radius ? 2 : 1);
    ys.rightCols(1) = point.y;
    point.products = fit_.system->a().adjointOfMany(ys);
    return point;
  }

  bool isStationary(const Point& point) const {
    const LinearSystem& system = *fit_.system;
    const Vector distances = fit_.g->stationarity(point.x, point.products.rightCols<1>());
    Vector units = stationarityUnits(system, *fit_.g, point.x);
    // Plain least squares has only the data to go by.
    if (units.isZero(0)) units = system.columnNorms() * (fit_.radius ? point.y.norm() : point.residual.norm());
    const double magnified = fit_.radius ? point.y.norm() / *fit_.radius : 1;
    const double rounding = 8 * magnified * system.roundingOfResidual(point.x);
    for (Index j = 0; j < distances.size(); ++j) {
      if (!(distances[j] <= toleranceWithRoundoff(options_.tolerance, units[j], rounding * system.columnNorms()[j],
                                                  fit_.g->weights().isZero(0) ? kInfinity : 1e-3)))
        return false;
    }
    return true;
  }

  // The y that is handed out must be the one that was checked.
  bool isResidual(const Vector& y, const Point& point) const {
    return (y - point.residual).norm() <=
           options_.tolerance * point.residual.norm() + 1e3 * fit_.system->roundingOfResidual(point.x);
  }

  Status statusWithin(double radius, const Point& point) const {
    const double rounding = 4 * fit_.system->roundingOfResidual(point.x);
    if (point.residual.norm() > radius + toleranceWithRoundoff(options_.tolerance, radius, rounding, 1e-3)) {
      const Status ofFit =
          statusOfResidual(*fit_.system, *fit_.g, point.x, point.residual, point.products.col(0), options_.tolerance);
      return ofFit == Status::Running ? Status::Running : Status::Infeasible;
    }
    if (fit_.g->value(point.x) == 0) return Status::Optimal;
    const double gap = std::abs(radius * point.y.norm() - point.y.dot(point.residual));
    // One large entry makes most of the objective, but has no part in δ‖y‖.
    const double size =
        std::min(fit_.g->slope(point.x) * fit_.g->lengthsOf(point.x).sum(), 1e3 * radius * point.y.norm());
    return gap <= toleranceWithRoundoff(options_.tolerance, size, rounding * point.y.norm()) && isStationary(point)
               ? Status::Optimal
               : Status::Running;
  }

  Measures measuresOf(const Point& point) const {
    return {.signalError = signalError(model_, point.x),
            .feasibilityGap = point.products.col(0).blueNorm(),
            .residual = maxAbs(point.residual),
            .objective = fit_.g->value(point.x) + (fit_.radius ? 0 : point.residual.squaredNorm() / 2),
            .stationarity = maxAbs(fit_.g->stationarity(point.x, point.products.rightCols<1>())),
            .nonzeros = static_cast<double>(countNonzeros(fit_.g->lengthsOf(point.x)))};
  }

  LassoProblem fit_;
  std::optional<Measures> ofAnswer_;
};

}  // namespace

std::unique_ptr<TerminationCriterion> makeLassoCriterion(LassoProblem lasso, const Model& model,
                                                         const SolverOptions& options) {
  return std::make_unique<LassoCriterion>(std::move(lasso), model, options);
}

}  // namespace pdscope
