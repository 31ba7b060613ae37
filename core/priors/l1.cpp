#include "core/priors/prior.h"

namespace pdscope {

Prior l1Prior() {
  return {"l1", "ℓ1 norm", "Σ|xⱼ|", "non-zero", [](const Domain& /*domain*/) { return Term(); }};
}

}  // namespace pdscope
