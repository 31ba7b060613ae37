#include "core/priors/prior.h"

namespace pdscope {
namespace {

// A signal that is mostly flat has a few jumps, at which cosines may win by luck.
bool isSeldomFlat(const Domain& domain) {
  const Vector& x = *domain.estimate;
  return 5 * (x.tail(x.size() - 1).array() == x.head(x.size() - 1).array()).count() <= 4 * x.size();
}

template <BasisKind kKind>
Prior basisPrior() {
  return {nameOf(kKind),
          labelOf(kKind),
          "‖Ψᵀx‖₁",
          "non-zero",
          [](const Domain& domain) {
            return Term{.basis = std::make_shared<Basis>(kKind, domain.extent, domain.isColour)};
          },
          1e-8,
          PriorFamily::Basis,
          kKind == BasisKind::Dct ? isSeldomFlat : onAnySignal};
}

}  // namespace

Prior dctPrior() { return basisPrior<BasisKind::Dct>(); }
Prior haarPrior() { return basisPrior<BasisKind::Haar>(); }
Prior daubechiesPrior() { return basisPrior<BasisKind::Daubechies>(); }

}  // namespace pdscope
