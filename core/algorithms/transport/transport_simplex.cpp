#include "core/algorithms/transport/transport_simplex.h"

#include <fmt/format.h>

#include "core/algorithms/halpern_pdhg.h"
#include "core/algorithms/structures.h"
#include "core/algorithms/transport/network_simplex.h"

namespace pdscope {
namespace {

struct TransportSimplexConstants {
  /// Epochs of the first-order method, whose multipliers give a first tree near the optimum. Fewer mean more pivots.
  Index warmUpEpochs = 24;
};

class TransportSimplex final : public Algorithm {
 public:
  TransportSimplex(const Matrix& cost, const Model& model, const SolverOptions& options, Progress& progress)
      : cost_(cost),
        system_(*model.system),
        warmUpEpochs_(options.algorithm ? 1 : TransportSimplexConstants().warmUpEpochs),
        iteration_(std::make_unique<HalpernPdhg>(model, options, progress)),
        sigma_(iteration_->sigma()) {}

  Iterate advance(Index epoch, std::vector<Event>& events, Progress& progress) override {
    if (epoch <= warmUpEpochs_) {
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

  std::string_view nameInUse() const override { return simplex_ ? kNetworkSimplexName : kHalpernName; }
  double sigma() const override { return sigma_; }
  void setSteps(const Steps& steps) override {
    if (!iteration_) return;
    iteration_->setSteps(steps);
    sigma_ = iteration_->sigma();
  }

 private:
  const Matrix& cost_;
  const LinearSystem& system_;
  Index warmUpEpochs_;
  std::unique_ptr<HalpernPdhg> iteration_;
  double sigma_;
  Vector y_;
  std::unique_ptr<NetworkSimplex> simplex_;
};

}  // namespace

std::unique_ptr<Algorithm> makeTransportSimplex(const Model& model, const SolverOptions& options, Progress& progress) {
  return std::make_unique<TransportSimplex>(*model.as<TransportCosts>()->cost, model, options, progress);
}

}  // namespace pdscope
