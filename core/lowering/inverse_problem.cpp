#include "core/lowering/inverse_problem.h"

#include <fmt/format.h>

#include "core/base/error.h"
#include "core/lowering/composite_form.h"
#include "core/lowering/sparse_form.h"
#include "core/lowering/thresholding_form.h"
#include "core/solver/rhs_by_rhs.h"

namespace pdscope {

std::shared_ptr<const LinearSystem> InverseProblem::cachedSystem(
    std::string_view name, const Vector& b, const std::function<std::shared_ptr<const Operator>()>& makeA) const {
  const auto cached = cache->get(fmt::format("{} {} {}", cacheKey, name, b.size()), [&] {
    Progress uninterrupted;
    return std::make_shared<const LinearSystem>(makeA(), b, uninterrupted, system->precision());
  });
  return cached->b() == b ? cached : cached->withOtherB(b);
}

void InverseProblem::requireDataForLoss() const {
  if (domain.unit > 1 && !loss().takesComplex)
    throw InputError("the data fit {} is for real data, and this is complex", loss().name);
  if (!std::isnan(loss().deltaInDeviations) && !(delta > 0))
    throw InputError("δ must be more than 0 for {}", loss().name);
  if (loss().requireData != nullptr) loss().requireData(lossData(), *system);
}

std::shared_ptr<const Basis> basisOfUnknowns(const InverseProblem& problem) {
  return hasSparseForm(problem) ? problem.terms[0].basis : nullptr;
}

Model lower(const InverseProblem& problem, Method method) {
  if (problem.fit == DataFit::Bpdn && problem.delta == 0) {
    InverseProblem exact = problem;
    exact.fit = DataFit::BasisPursuit;
    return lower(exact, method);
  }
  if (method == Method::Auto && !std::isnan(problem.settledChange) && hasThresholdingForm(problem))
    return thresholdingForm(problem);
  Model model = hasSparseForm(problem) ? sparseForm(problem) : compositeForm(problem, method);
  model.settledChange = problem.settledChange;
  if (problem.domain.rhsCount == 1 || problem.joint) return model;

  const auto modelOfRhs = [problem, method](Index rhs) {
    InverseProblem one = problem;
    const Index rows = problem.single->rows();
    one.system = one.single = problem.single->withOtherB(problem.system->b().segment(rhs * rows, rows));
    one.domain.rhsCount = 1;
    one.truth = nullptr;
    return lower(one, method);
  };
  model.driver = [domain = problem.domain, modelOfRhs](const Model& whole, const SolverOptions& options,
                                                       Progress& progress) {
    return makeRhsByRhs(domain.rhsCount, domain.unit, modelOfRhs, whole, options, progress);
  };
  return model;
}

}  // namespace pdscope
