#include "core/operators/differences.h"
#include "core/priors/prior.h"

namespace pdscope {
namespace {

// A pixel's differences down and across make one group, so no direction of an edge is favoured.
Term gradientLengths(const Domain& domain) {
  const Differences rule{domain.extent};
  Indices pixels(rule.axes() > 1 ? rule.rows() : 0);
  for (Index row = 0; row < std::ssize(pixels); ++row) pixels[row] = row % rule.cols();
  return {
      .analysis = std::make_shared<DifferenceOperator>(rule), .groups = std::move(pixels), .isGradientLength = true};
}

}  // namespace

Prior isotropicVariationPrior() {
  return {"isotropic-tv", "Isotropic TV", "Σ‖∇xⱼ‖₂", "jump", gradientLengths, 1e-6, PriorFamily::Edges, onImages};
}

}  // namespace pdscope
