#include "core/priors/prior.h"

#include "core/base/error.h"
#include "core/base/registry.h"

namespace pdscope {

PDSCOPE_REGISTRY(Prior, priors, l1Prior, groupPrior, totalVariationPrior, isotropicVariationPrior, dctPrior, haarPrior,
                 daubechiesPrior, localPrior, linearPrior, splinePrior)

const Prior& priorNamed(std::string_view name) {
  std::string known;
  for (const Prior& prior : priors()) {
    if (prior.name == name) return prior;
    known += fmt::format("{}{}", known.empty() ? "" : ", ", prior.name);
  }
  throw InputError("there is no prior called \"{}\", only: {}", name, known);
}

}  // namespace pdscope
