#include "core/algorithms/transport/transport_simplex.h"

#include <fmt/format.h>

#include "core/algorithms/halpern_pdhg.h"
#include "core/algorithms/transport/network_simplex.h"

namespace pdscope {
namespace {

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

std::unique_ptr<Algorithm> makeTransportSimplex(const Matrix& cost, const Model& model, const SolverOptions& options,
                                                Progress& progress) {
  return std::make_unique<TransportSimplex>(cost, model, options, progress);
}

}  // namespace pdscope
