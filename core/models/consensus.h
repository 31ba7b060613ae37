#pragma once

#include "core/problem/formulation.h"

namespace pdscope {

/// Minimise Σ‖xᵢ − pointsᵢ‖₁ with xᵢ = xⱼ on each edge. A node is a block, and its entries are neighbours in x.
class Consensus final : public Formulation {
 public:
  using Edge = std::pair<Index, Index>;

  /// From points and edges. Throws an InputError that names the cause; a graph in several parts leaves a warning.
  Consensus(Dataset members, std::vector<std::string>& notes, Progress& progress);

  Model model(const Settings& settings) const override;
  Capabilities capabilities() const override;
  std::string description() const override;
  std::vector<Array> arrays() const override { return members_.arrays; }
  std::vector<Array> answer(const Result& result, const ModelOptions& options) const override;

  /// A column a node.
  const Matrix& points() const { return points_; }
  const std::vector<Edge>& edges() const { return edges_; }

 private:
  Dataset members_;
  Matrix points_;
  std::vector<Edge> edges_;
  Index parts_ = 1;
  std::shared_ptr<const LinearSystem> system_;
  double setupSeconds_ = 0;
};

}  // namespace pdscope
