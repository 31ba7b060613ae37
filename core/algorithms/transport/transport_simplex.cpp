#include "core/algorithms/transport/transport_simplex.h"

#include <fmt/format.h>

#include "core/algorithms/halpern_pdhg.h"
#include "core/algorithms/transport/network_simplex.h"

namespace pdscope {
namespace {

class TransportCriterion final : public TerminationCriterion {
 public:
  TransportCriterion(std::shared_ptr<const Matrix> cost, const Model& model, const SolverOptions& options)
      : TerminationCriterion(model, options), cost_(std::move(cost)) {}

  Status check(Index epoch, const Iterate& iterate, Progress& /*progress*/) override {
    const Vector& marginals = model_.system->b();
    const double allowed = std::max(options_.tolerance, 1e-12) * marginals.sum() / 2;
    if (iterate.residual.lpNorm<1>() > allowed || !isDue(epoch, iterate)) return Status::Running;
    if (!(model_.system->residual(iterate.x).lpNorm<1>() <= allowed && iterate.x.minCoeff() >= 0))
      return Status::Running;
    // With the targets' multipliers made feasible, the dual objective is a true bound.
    Vector y = iterate.y;
    y.tail(cost_->cols()) -= leastReducedCosts(y);
    const double objective = model_.g->value(iterate.x);
    const double rounding = 1e-12 * marginals.dot(y.cwiseAbs());
    return std::abs(objective + marginals.dot(y)) <= options_.tolerance * std::abs(objective) + rounding
               ? Status::Optimal
               : Status::Running;
  }

  Measures measure(const Iterate& iterate) const override {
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

 private:
  Vector leastReducedCosts(const Vector& y) const {
    return (cost_->colwise() + y.head(cost_->rows())).colwise().minCoeff().transpose() + y.tail(cost_->cols());
  }

  std::shared_ptr<const Matrix> cost_;
};

class TransportSimplex final : public Algorithm {
 public:
  TransportSimplex(const Matrix& cost, const Model& model, const SolverOptions& options, Progress& progress)
      : cost_(cost),
        system_(*model.system),
        iteration_(std::make_unique<HalpernPdhg>(model, options, progress)),
        sigma_(iteration_->sigma()) {}

  Iterate advance(Index epoch, std::vector<Event>& events, Progress& progress) override {
    constexpr Index kEpochsOfIteration = 24;
    if (epoch <= kEpochsOfIteration) {
      Iterate reached = iteration_->advance(epoch, events, progress);
      y_ = reached.y;
      sigma_ = iteration_->sigma();
      return reached;
    }
    if (!simplex_) {
      iteration_ = nullptr;
      simplex_ = std::make_unique<NetworkSimplex>(cost_, system_.b(), y_, progress);
      events.push_back({epoch - 1, Event::Kind::Pivot, "began to pivot"});
    }
    const bool done = simplex_->advance(system_.rows() / 2 + 16, progress);
    if (done && events.back().kind != Event::Kind::Finish)
      events.push_back({epoch, Event::Kind::Finish, fmt::format("finished after {} pivots", simplex_->pivots())});
    Iterate reached{simplex_->plan(), simplex_->y(), {}};
    reached.residual = system_.residual(reached.x);
    return reached;
  }

  double sigma() const override { return sigma_; }
  void setSteps(const Steps& steps) override {
    if (!iteration_) return;
    iteration_->setSteps(steps);
    sigma_ = iteration_->sigma();
  }

 private:
  const Matrix& cost_;
  const LinearSystem& system_;
  std::unique_ptr<HalpernPdhg> iteration_;
  double sigma_;
  Vector y_;
  std::unique_ptr<NetworkSimplex> simplex_;
};

}  // namespace

std::unique_ptr<TerminationCriterion> makeTransportCriterion(std::shared_ptr<const Matrix> cost, const Model& model,
                                                             const SolverOptions& options) {
  return std::make_unique<TransportCriterion>(std::move(cost), model, options);
}

std::unique_ptr<Algorithm> makeTransportSimplex(const Matrix& cost, const Model& model, const SolverOptions& options,
                                                Progress& progress) {
  return std::make_unique<TransportSimplex>(cost, model, options, progress);
}

}  // namespace pdscope
