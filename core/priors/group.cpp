#include "core/base/error.h"
#include "core/priors/prior.h"

namespace pdscope {

Prior groupPrior() {
  return {"group", "Group norm", "Σ‖xₖ‖₂", "non-zero group", [](const Domain& domain) {
            if (domain.groups.empty())
              throw InputError("the group prior needs the array groups, with a label for each of the {} entries of x",
                               domain.extent.size());
            return Term{.groups = domain.groups};
          }};
}

}  // namespace pdscope
