#include "core/algorithms/primal_dual/sigma_balance.h"

namespace pdscope {

double SigmaBalance::factorAfter(const Iterate& reached, const Vector& pull) {
  constexpr double kWeightOfResidual = 5;
  constexpr double kImbalance = 3;
  constexpr double kDecay = 0.97;
  const LinearSystem& system = *model_.system;
  // Each residual is relative to the size of what it is made of.
  const double sizeOfPull = std::isnan(model_.primalWeight)
                                ? model_.g->slope(reached.x) * std::sqrt(countNonzeros(reached.x))
                                : reached.y.norm() / std::sqrt(system.rows()) *
                                      (reached.x.array() != 0).select(system.columnNorms(), 0).matrix().norm();
  const double sizeOfResidual =
      std::isnan(model_.primalWeight) ? system.b().norm() : reached.x.cwiseProduct(system.columnNorms()).norm();
  const double primal = sizeOfPull > 0 ? pull.norm() / sizeOfPull : 0;
  const double dual = kWeightOfResidual * reached.residual.norm() / sizeOfResidual;
  const double factor = primal > kImbalance * dual ? 1 - change_ : dual > kImbalance * primal ? 1 / (1 - change_) : 1;
  if (factor != 1) change_ *= kDecay;
  return factor;
}

}  // namespace pdscope
