#include "core/run/termination/criterion.h"

namespace pdscope {

Record TerminationCriterion::record(const Iterate& iterate) const {
  Record row{.x = measure(iterate), .svds = iterate.svds};
  if (iterate.average.size() > 0) row.average = measure({iterate.average, iterate.y, iterate.averageResidual});
  return row;
}

bool TerminationCriterion::hasDiverged(const Iterate& iterate) const {
  // Divergence is judged against ‖b‖∞. In the form [K | −I], and where b = 0, b does not show the size of the data, so
  // only an absolute limit applies.
  const double sizeOfB = model_.blocks.slack > 0 ? 0 : maxAbs(model_.system->b());
  return !(maxAbs(iterate.residual) <= (sizeOfB > 0 ? kDivergedResidual * sizeOfB : 1e100) &&
           maxAbs(iterate.x) < 1e300 && maxAbs(iterate.y) < 1e300);
}

bool TerminationCriterion::isDue(Index epoch, const Iterate& iterate) {
  if (iterate.proposal != Iterate::Proposal::Optimum && epoch < std::min(nextCheck_, options_.maxEpochs)) return false;
  nextCheck_ = epoch + 1 + (options_.method == Method::Auto ? epoch / 100 : std::min<Index>(epoch / 16, 32));
  return true;
}

}  // namespace pdscope
