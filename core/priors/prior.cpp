#include "core/priors/prior.h"

#include "core/base/error.h"

namespace pdscope {

// clang-format off
#define PDSCOPE_PRIORS(add) \
  add(l1)                   \
  add(group)                \
  add(totalVariation)       \
  add(isotropicVariation)   \
  add(dct)                  \
  add(haar)                 \
  add(daubechies)           \
  add(local)                \
  add(linear)               \
  add(spline)
// clang-format on

#define PDSCOPE_DECLARE_PRIOR(name) Prior name##Prior();
#define PDSCOPE_LIST_PRIOR(name) name##Prior(),

PDSCOPE_PRIORS(PDSCOPE_DECLARE_PRIOR)

std::span<const Prior> priors() {
  static const std::vector<Prior> kPriors{PDSCOPE_PRIORS(PDSCOPE_LIST_PRIOR)};
  return kPriors;
}

const Prior& priorNamed(std::string_view name) {
  std::string known;
  for (const Prior& prior : priors()) {
    if (prior.name == name) return prior;
    known += fmt::format("{}{}", known.empty() ? "" : ", ", prior.name);
  }
  throw InputError("there is no prior called \"{}\", only: {}", name, known);
}

}  // namespace pdscope
