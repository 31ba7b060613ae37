#include "core/algorithms/basis_pursuit/average_restarts.h"

namespace pdscope {

AverageRestarts::AverageRestarts(const L1System& problem, Vector norms, const Candidate& start)
    : problem_(problem),
      norms_(std::move(norms)),
      anchor_{start.x, start.y.isZero(0) ? Vector::Zero(start.x.size()) : problem.gradient(start.y), 1},
      sum_{Vector::Zero(start.x.size()), Vector::Zero(start.y.size())} {
  schedule_.setFirstError(1);
}

AverageRestarts::Assessed AverageRestarts::assess(const Vector& x, const Vector& y) const {
  const LinearSystem& system = problem_.system;
  problem_.work.spend(1.5 * system.a().passCost());
  Matrix ys(y.size(), 2);
  ys << y, system.residual(x);
  const Matrix products = system.a().adjointOfMany(ys);
  // The feasibility gap, unlike the residual, vanishes for an inconsistent system too.
  const double primal =
      products.col(1).cwiseQuotient(norms_).norm() / system.correlation().cwiseQuotient(norms_).norm();
  const double dual = problem_.g.stationarity(x, products.col(0)).norm() /
                      (problem_.g.slope(x) * std::sqrt(static_cast<double>(countNonzeros(x) + 1)));
  return {x, products.col(0), std::hypot(primal, dual)};
}

std::optional<AverageRestarts::Advice> AverageRestarts::observe(const Vector& x, const Vector& y) {
  sum_.x += x;
  sum_.y += y;
  if (!schedule_.countStep()) return std::nullopt;

  Candidate mean{sum_.x / schedule_.sinceRestart(), sum_.y / schedule_.sinceRestart()};
  Assessed ofMean = assess(mean.x, mean.y);
  Assessed ofLast = assess(x, y);
  const bool meanIsBetter = ofMean.error < ofLast.error;
  Assessed& better = meanIsBetter ? ofMean : ofLast;
  if (!schedule_.isDue(better.error)) return std::nullopt;

  // y is measured through Aᵀy, which leaves out its endless drift along an inconsistent residual.
  const LinearSystem& system = problem_.system;
  const Vector correlation = (better.gradient - anchor_.gradient).cwiseQuotient(system.columnNorms().cwiseMax(1e-150));
  const double dualWay =
      correlation.norm() * std::sqrt(std::min(1.0, static_cast<double>(system.rows()) / system.cols()));
  const double primalWay = (better.x - anchor_.x).cwiseProduct(norms_).norm();

  anchor_ = std::move(better);
  sum_.x.setZero();
  sum_.y.setZero();
  schedule_.restart();
  schedule_.setFirstError(anchor_.error);
  return Advice{meanIsBetter ? std::optional(std::move(mean)) : std::nullopt, dualWay / primalWay};
}

}  // namespace pdscope
