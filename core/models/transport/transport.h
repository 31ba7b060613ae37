#pragma once

#include "core/problem/formulation.h"

namespace pdscope {

/// Minimise Σ costᵢⱼ·planᵢⱼ over plans ≥ 0 whose rows sum to `source` and whose columns sum to `target`. x is the plan,
/// column by column; the operator that sums it is never stored.
class Transport final : public Formulation {
 public:
  /// From cost, source and target. Throws an InputError that names the cause.
  Transport(Dataset members, std::vector<std::string>& notes, Progress& progress);

  Model model(const Settings& settings) const override;
  Capabilities capabilities() const override;
  std::string description() const override;
  std::vector<Array> arrays() const override { return members_.arrays; }
  std::vector<Array> answer(const Result& result, const ModelOptions& options) const override;

  const Matrix& cost() const { return *cost_; }
  /// The sources' and then the targets'.
  const Vector& marginals() const { return system_->b(); }

 private:
  Dataset members_;
  Array::Dense cost_;
  std::shared_ptr<const LinearSystem> system_;
  double primalWeight_ = 1;
  double setupSeconds_ = 0;
};

}  // namespace pdscope
