#include "core/algorithms/transport/transport_simplex.h"

#include <fmt/format.h>

#include "core/algorithms/structures.h"
#include "core/algorithms/transport/network_simplex.h"

namespace pdscope {
namespace {

class TransportSimplex final : public Algorithm {
 public:
  TransportSimplex(const Matrix& cost, const LinearSystem& system, Progress& progress)
      : system_(system), simplex_(cost, system.b(), progress) {}

  Iterate advance(Index epoch, std::vector<Event>& events, Progress& progress) override {
    // Writing the plan out costs as much as several rounds, so later epochs take more of them.
    bool done = false;
    for (Index rounds = 8 * epoch * epoch; rounds > 0 && !done; --rounds, ++rounds_) done = simplex_.advance(progress);
    if (done && events.empty())
      events.push_back({epoch, Event::Kind::Finish, fmt::format("finished after {} pivots", simplex_.pivots())});
    Iterate reached{simplex_.plan(), simplex_.y(), {}};
    reached.residual = system_.residual(reached.x);
    reached.proposal = done ? Iterate::Proposal::Optimum : Iterate::Proposal::NotYet;
    return reached;
  }

  /// A round prices every route, which is a product with Aᵀ. A pivot changes at most every multiplier.
  double passes() const override {
    return rounds_ / 2 + passesOf(static_cast<double>(simplex_.pivots() * system_.rows()), system_.a());
  }
  /// Each pivot is exact, so there is no σ.
  double sigma() const override { return kNaN; }
  void setSteps(const Steps& /*steps*/) override {}

 private:
  const LinearSystem& system_;
  NetworkSimplex simplex_;
  double rounds_ = 0;
};

}  // namespace

std::unique_ptr<Algorithm> makeTransportSimplex(const Model& model, const SolverOptions& /*options*/,
                                                Progress& progress) {
  return std::make_unique<TransportSimplex>(*model.as<TransportCosts>()->cost, *model.system, progress);
}

}  // namespace pdscope
