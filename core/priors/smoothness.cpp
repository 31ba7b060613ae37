#include "core/operators/differences.h"
#include "core/operators/laplacian.h"
#include "core/operators/sparse_operator.h"
#include "core/priors/prior.h"

namespace pdscope {
namespace {

// Divided differences of that order, weighted so that their squares sum to the integral of the derivative's square. The
// unit of time is the typical step.
std::shared_ptr<const Operator> dividedDifferences(const Domain& domain, Index order) {
  const Index length = domain.extent.height;
  order = std::min(order, length - 1);
  Vector times = domain.times ? *domain.times : Vector::LinSpaced(length, 0, static_cast<double>(length - 1));
  times /= typicalSize(times.tail(length - 1) - times.head(length - 1), 1);
  std::vector<Eigen::Triplet<double>> entries;
  for (Index first = 0; first + order < length && order > 0; ++first) {
    const double scale =
        std::tgamma(order + 1) * std::sqrt((times[first + order] - times[first]) / static_cast<double>(order));
    for (Index j = first; j <= first + order; ++j) {
      double product = 1;
      for (Index k = first; k <= first + order; ++k) product *= k == j ? 1 : times[j] - times[k];
      for (Index start = 0; start < domain.extent.size(); start += length)
        entries.emplace_back(start + first, start + j, scale / product);
    }
  }
  const auto matrix = std::make_shared<SparseMatrix>(domain.extent.size(), domain.extent.size());
  matrix->setFromTriplets(entries.begin(), entries.end());
  return std::make_shared<SparseOperator>(matrix);
}

}  // namespace

Prior linearPrior() {
  return {"linear",
          "Straight lines",
          "½‖∇x‖²",
          "slope",
          [](const Domain& domain) {
            return Term{.analysis = domain.extent.width > 1
                                        ? std::make_shared<DifferenceOperator>(Differences{domain.extent})
                                        : dividedDifferences(domain, 1),
                        .isSquared = true};
          },
          1e-8,
          PriorFamily::Interpolation,
          onSeries,
          1,
          1};
}

Prior splinePrior() {
  return {"spline",
          "Spline",
          "½‖Δx‖²",
          "bend",
          [](const Domain& domain) {
            return Term{.analysis = domain.extent.width > 1 ? std::make_shared<Laplacian>(domain.extent)
                                                            : dividedDifferences(domain, domain.shape.order),
                        .isSquared = true};
          },
          1e-8,
          PriorFamily::Interpolation,
          onAnySignal,
          2,
          5};
}

}  // namespace pdscope
