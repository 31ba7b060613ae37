#include "core/models/transport/transport_criterion.h"

#include <numeric>

namespace pdscope {

Status TransportCriterion::check(Index epoch, const Iterate& iterate, Progress& /*progress*/) {
  const Vector& marginals = model_.system->b();
  const double allowed = std::max(tightenedTolerance(options_.tolerance, marginals), 1e-14) * marginals.sum() / 2;
  const bool isNear = iterate.residual.lpNorm<1>() <= allowed;
  if (!(isNear || forbids_) || !isDue(epoch, iterate)) return Status::Running;
  if (forbids_ && findBottleneck(iterate.y)) return Status::Infeasible;
  return isNear && model_.system->residual(iterate.x).lpNorm<1>() <= allowed && iterate.x.minCoeff() >= 0 &&
                 closesGap(iterate)
             ? Status::Optimal
             : Status::Running;
}

// With the targets' multipliers made feasible, the plan's reduced costs add up to the duality gap. That is held against
// what each route costs beyond its source's cheapest, which no common price can inflate.
bool TransportCriterion::closesGap(const Iterate& iterate) const {
  const Index sources = cost_->rows();
  const Vector cheapest = cost_->rowwise().minCoeff();
  const auto plan = iterate.x.reshaped(sources, cost_->cols());
  Vector y = iterate.y;
  Vector avoidable = Vector::Zero(cost_->cols());
  double gap = 0;
  double objective = 0;
  for (Index j = 0; j < cost_->cols(); ++j) {
    const auto reached = cost_->col(j) + y.head(sources);
    const double least = reached.minCoeff();
    if (std::isinf(least)) continue;
    y[sources + j] = -least;
    for (Index i = 0; i < sources; ++i) {
      if (plan(i, j) == 0) continue;
      gap += plan(i, j) * (reached[i] - least);
      avoidable[j] += plan(i, j) * ((*cost_)(i, j) - cheapest[i]);
      objective += plan(i, j) * (*cost_)(i, j);
    }
  }
  gap += std::abs(y.dot(model_.system->residual(iterate.x)));
  const double roundoff = 1e-13 * model_.system->b().dot(y.cwiseAbs());
  const double size = std::min(std::abs(objective), 1e3 * avoidable.sum());
  // Multipliers that are far larger than the costs in use have too much round-off to show anything.
  const double mostRoundoff = 1e-9 * std::max(std::abs(objective), model_.system->b().sum() * ordinary_);
  return std::isfinite(objective) &&
         gap <= tightenedTolerance(options_.tolerance, avoidable) * size + std::min(roundoff, mostRoundoff);
}

// The sources that cannot place their mass are those whose multipliers have fallen furthest.
bool TransportCriterion::findBottleneck(const Vector& y) {
  const Index sources = cost_->rows();
  const Vector& marginals = model_.system->b();
  Indices order(sources);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](Index i) { return y[i]; });
  Vector members = Vector::Zero(y.size());
  double surplus = 0;
  for (const Index i : order) {
    members[i] = 1;
    surplus += marginals[i];
    for (Index j = 0; j < cost_->cols(); ++j) {
      if (std::isfinite((*cost_)(i, j)) && std::exchange(members[sources + j], -1) == 0)
        surplus -= marginals[sources + j];
    }
    if (surplus <= 1e-12 * marginals.sum()) continue;
    certificate_ = std::move(members);
    return true;
  }
  return false;
}

Measures TransportCriterion::measure(const Iterate& iterate) const {
  const Vector residual = model_.system->residual(iterate.x);
  const Index sources = cost_->rows();
  Measures measures{.feasibilityGap = 0,
                    .residual = maxAbs(residual),
                    .objective = model_.g->value(iterate.x),
                    .stationarity = 0,
                    .nonzeros = static_cast<double>(countNonzeros(iterate.x))};
  for (Index j = 0; j < cost_->cols(); ++j) {
    const Eigen::ArrayXd reduced = (cost_->col(j) + iterate.y.head(sources)).array() + iterate.y[sources + j];
    const auto used = iterate.x.segment(j * sources, sources).array() > 0;
    measures.stationarity = std::max(measures.stationarity, used.select(reduced.abs(), -reduced).maxCoeff());
    measures.feasibilityGap += (residual.head(sources).array() + residual[sources + j]).square().sum();
  }
  measures.feasibilityGap = std::sqrt(measures.feasibilityGap);
  return measures;
}

std::string TransportCriterion::advice(const Report& report, const SolverOptions& options,
                                       const Iterate& /*iterate*/) const {
  if (report.status != Status::Infeasible) return adviceFor(report, options);
  const Vector& marginals = model_.system->b();
  return fmt::format(
      "No plan avoids the routes of infinite cost: a mass of {:.6g} at {} can reach only targets that take {:.6g} "
      "less. A "
      ".npz or .mat result marks them in the array certificate.",
      certificate_.cwiseMax(0).dot(marginals), counted((certificate_.array() > 0).count(), "source"),
      certificate_.dot(marginals));
}

}  // namespace pdscope
