#include "core/algorithms/catalog.h"
#include "core/api/internals.h"
#include "core/api/users_prox.h"
#include "core/api/users_smooth_term.h"
#include "core/arrays/array_checks.h"
#include "core/base/parallel.h"
#include "core/lowering/inverse_problem.h"
#include "core/operators/basis_operator.h"
#include "core/run/slack_form.h"
#include "core/run/termination/fixed_point_criterion.h"
#include "core/solver/solver.h"

namespace pdscope {
namespace {

Index grainOf(const Function& function, std::size_t entries) {
  const std::size_t group = function.group > 0 ? function.group : function.prox ? entries : 1;
  if (entries % group != 0) throw InputError("x has {} entries, which do not fall into groups of {}", entries, group);
  return static_cast<Index>(group);
}

Method methodOf(const Options& options) {
  return options.method == Method::Auto ? methodOfAlgorithm(options.algorithm) : options.method;
}

// With a basis, the model's unknowns are coefficients in it.
Solution solutionOf(const Model& model, const Options& options, const std::shared_ptr<const Basis>& basis = nullptr) {
  const auto unknownsIn = [&](const ConstView& x) {
    Vector own = x.head(model.unknowns());
    if (basis) basis->synthesize(own);
    return std::vector<double>(own.begin(), own.end());
  };
  const SolverOptions solverOptions{
      .method = methodOf(options),
      .blockWidth = static_cast<Index>(options.blockWidth),
      .order = options.order,
      .seed = options.seed,
      .steps = {.sigma = options.sigma, .factor = options.stepFactor},
      .tolerance = options.tolerance,
      .maxEpochs = options.maxEpochs,
      .timeLimit = options.timeLimit,
      .algorithm = options.algorithm.empty() ? std::nullopt : std::optional(options.algorithm),
      .blocksPerStep = static_cast<Index>(options.blocksPerStep),
      .accelerate = options.accelerate};
  Progress progress;
  Index observed = 0;
  const Result result = solve(model, solverOptions, progress, [&](Solver& solver) {
    if (!options.observe || std::exchange(observed, solver.epoch()) == solver.epoch()) return;
    if (!options.observe(solver.epoch(), unknownsIn(solver.iterate().x))) progress.cancel();
  });
  const Report& report = result.report;
  return {report.status,
          unknownsIn(result.x),
          {result.y.begin(), result.y.end()},
          report.measures.objective,
          report.epochs,
          report.seconds,
          summaryOf(report) + (report.advice.empty() ? "" : ". " + report.advice),
          report.algorithm};
}

Term termOf(const Penalty& penalty, Domain domain) {
  if (!(penalty.weight > 0 && penalty.weight <= 1e150))
    throw InputError("a penalty's weight, λ, must be finite and more than 0, not {:g}", penalty.weight);
  const std::size_t size = penalty.analysis ? penalty.analysis->rows() : domain.extent.size();
  if (penalty.analysis && std::cmp_not_equal(penalty.analysis->cols(), domain.extent.size()))
    throw InputError("x has {} entries, but a penalty's operator has {} columns", domain.extent.size(),
                     penalty.analysis->cols());
  if (!penalty.groups.empty() && penalty.groups.size() != size)
    throw InputError("there are {} labels of groups for {} entries", penalty.groups.size(), size);
  std::map<std::size_t, Index> numbers;
  for (const std::size_t label : penalty.groups)
    domain.groups.push_back(numbers.emplace(label, numbers.size()).first->second);
  Term term = penalty.function.prox || penalty.function.value
                  ? Term{.function = proxOf(penalty.function, penalty.weight)}
                  : priorNamed(penalty.prior).make(domain);
  term.weight = penalty.weight;
  if (!penalty.analysis) return term;
  if (!term.actsOnX()) throw InputError("the prior {} has an operator of its own", penalty.prior);
  term.analysis = LinearMap::Internals::systemOf(*penalty.analysis, std::vector<double>(size))->sharedA();
  return term;
}

Vector limitsOf(const std::vector<double>& given, Index size, double otherwise) {
  if (given.size() > 1 && std::ssize(given) != size)
    throw InputError("x has {} entries, but there are {} bounds", size, given.size());
  if (given.size() > 1) return Eigen::Map<const Vector>(given.data(), size);
  return Vector::Constant(size, given.empty() ? otherwise : given[0]);
}

InverseProblem problemOf(const LinearMap& a, std::span<const double> b, const Objective& objective) {
  const auto system = LinearMap::Internals::systemOf(a, b);
  const Index size = system->cols();
  const Index height = objective.height > 0 ? static_cast<Index>(objective.height) : size;
  if (size % height != 0) throw InputError("x has {} entries, so it cannot be an image that is {} high", size, height);
  if (!(objective.delta >= 0 && objective.ridge >= 0 && std::isfinite(objective.delta + objective.ridge)))
    throw InputError("δ and the ridge must be finite and 0 or more");
  if (!(objective.background >= 0 && std::isfinite(objective.background)))
    throw InputError("the background must be finite and 0 or more");
  InverseProblem problem{.system = system,
                         .single = system,
                         .domain = {{height, size / height, 1}},
                         .fit = objective.fit,
                         .delta = objective.delta,
                         .ridge = objective.ridge,
                         .ownOfLoss = objective.background};
  problem.requireDataForLoss();
  if (objective.smooth.gradient || objective.smooth.value)
    problem.h = std::make_shared<UsersSmoothTerm>(objective.smooth, size);
  for (const Penalty& penalty : objective.penalties) problem.terms.push_back(termOf(penalty, problem.domain));
  if (objective.lower.empty() && objective.upper.empty()) return problem;
  const Bounds bounds{limitsOf(objective.lower, size, -kInfinity), limitsOf(objective.upper, size, kInfinity)};
  requireOrder(bounds, "entry", nullptr);
  problem.nonnegative = bounds.lower.isZero(0) && bounds.upper.minCoeff() == kInfinity;
  if (!problem.nonnegative) problem.bounds = std::make_shared<const Bounds>(bounds);
  return problem;
}

}  // namespace

Solution minimize(const Function& g, const LinearMap& a, std::span<const double> b, const Options& options) {
  return withStandardErrors([&] {
    return solutionOf({.name = {},
                       .system = LinearMap::Internals::systemOf(a, b),
                       .g = proxOf(g),
                       .blocks = {.grain = grainOf(g, a.cols())},
                       .criterion = FixedPointCriterion::make,
                       .convexity = g.convexity},
                      options);
  });
}

Solution minimizeComposite(const Function& f, const LinearMap& k, const Function& r, const Options& options) {
  return withStandardErrors([&] {
    Model model = slackForm(*LinearMap::Internals::systemOf(k, std::vector<double>(k.rows())), proxOf(r),
                            {{proxOf(f), static_cast<Index>(k.rows())}});
    model.blocks.grain = grainOf(r, k.cols());
    return solutionOf(model, options);
  });
}

Solution solveInverse(const LinearMap& a, std::span<const double> b, const Objective& objective,
                      const Options& options) {
  return withStandardErrors([&] {
    const InverseProblem problem = problemOf(a, b, objective);
    Solution solution = solutionOf(lower(problem, methodOf(options)), options, basisOfUnknowns(problem));
    solution.y.resize(b.size());  // the penalties' own multipliers follow
    return solution;
  });
}

Solution solveBasisPursuit(const LinearMap& a, std::span<const double> b, const Options& options) {
  return solveInverse(a, b, {.penalties = {Penalty()}}, options);
}

Solution solveLasso(const LinearMap& a, std::span<const double> b, double lambda, const Options& options) {
  return solveInverse(a, b, {.fit = DataFit::Lasso, .penalties = {{.weight = lambda}}}, options);
}

void limitThreads(int threads) { setThreadLimit(threads); }

}  // namespace pdscope
