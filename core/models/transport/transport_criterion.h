#pragma once

#include "core/algorithms/transport/network_simplex.h"
#include "core/run/termination/criterion.h"

namespace pdscope {

/// Checks the marginals, and the cost against a bound that no plan can beat. With infinite costs, it also looks for
/// sources that hold more than the targets in their reach can take (Hall's condition).
class TransportCriterion final : public TerminationCriterion {
 public:
  TransportCriterion(std::shared_ptr<const Matrix> cost, const Model& model, const SolverOptions& options)
      : TerminationCriterion(model, options),
        cost_(std::move(cost)),
        forbids_(!cost_->allFinite()),
        ordinary_(ordinaryCost(*cost_)) {}

  Status check(Index epoch, const Iterate& iterate, Progress& progress) override;
  Measures measure(const Iterate& iterate) const override;
  std::string advice(const Report& report, const SolverOptions& options, const Iterate& iterate) const override;
  /// 1 for each of those sources and −1 for each target in their reach.
  Vector certificate() const override { return certificate_; }

 private:
  bool closesGap(const Iterate& iterate) const;
  bool findBottleneck(const Vector& y);

  std::shared_ptr<const Matrix> cost_;
  bool forbids_;
  double ordinary_;
  Vector certificate_;
};

}  // namespace pdscope
