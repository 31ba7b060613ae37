#include "core/operators/differences.h"
#include "core/priors/prior.h"

namespace pdscope {

Prior totalVariationPrior() {
  return {"tv",
          "Total variation",
          "Σ|xⱼ₊₁ − xⱼ|",
          "jump",
          [](const Domain& domain) {
            return Term{.analysis = std::make_shared<DifferenceOperator>(Differences{domain.extent})};
          },
          1e-8,
          PriorFamily::Edges,
          onSeries};
}

}  // namespace pdscope
