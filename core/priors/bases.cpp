#include "core/priors/prior.h"

namespace pdscope {
namespace {

template <BasisKind kKind>
Prior basisPrior() {
  return {nameOf(kKind), labelOf(kKind), "‖Ψᵀx‖₁", "non-zero", [](const Domain& domain) {
            return Term{.basis = std::make_shared<Basis>(kKind, domain.extent, domain.isColour)};
          }};
}

}  // namespace

Prior dctPrior() { return basisPrior<BasisKind::Dct>(); }
Prior haarPrior() { return basisPrior<BasisKind::Haar>(); }
Prior daubechiesPrior() { return basisPrior<BasisKind::Daubechies>(); }

}  // namespace pdscope
