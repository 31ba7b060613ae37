#include "core/api/internals.h"
#include "core/models/models.h"
#include "core/problem/composite.h"
#include "core/solver/solver.h"
#include "core/solver/termination/fixed_point_criterion.h"

namespace pdscope {
namespace {

class UsersProx final : public Prox {
 public:
  explicit UsersProx(Function function) : function_(std::move(function)) {}

  void apply(Columns block, double step, View z) const override {
    if (!function_.prox) return;
    const bool wasSound = (z.array().abs() < 1e100).all();
    function_.prox(std::span(z.data(), z.size()), step, block.first);
    if (wasSound && !z.allFinite())
      throw InputError("a proximal map gave NaN or infinity for finite input, with the step {:g}", step);
  }
  double value(const ConstView& x) const override {
    if (function_.value) return function_.value(std::span(x.data(), x.size()));
    return function_.prox ? kNaN : 0;
  }

 private:
  Function function_;
};

std::shared_ptr<const Prox> proxOf(const Function& function) {
  if (function.value && !function.prox) throw InputError("a function with a value needs its proximal map too");
  return std::make_shared<UsersProx>(function);
}

Index grainOf(const Function& function, std::size_t entries) {
  const std::size_t group = function.group > 0 ? function.group : function.prox ? entries : 1;
  if (entries % group != 0) throw InputError("x has {} entries, which do not fall into groups of {}", entries, group);
  return static_cast<Index>(group);
}

Solution solutionOf(const Model& model, const Options& options) {
  const SolverOptions solverOptions{.method = options.method,
                                    .blockWidth = static_cast<Index>(options.blockWidth),
                                    .order = options.order,
                                    .seed = options.seed,
                                    .steps = {.sigma = options.sigma, .factor = options.stepFactor},
                                    .tolerance = options.tolerance,
                                    .maxEpochs = options.maxEpochs,
                                    .timeLimit = options.timeLimit};
  Progress progress;
  Index observed = 0;
  const Result result = solve(model, solverOptions, progress, [&](Solver& solver) {
    if (!options.observe || std::exchange(observed, solver.epoch()) == solver.epoch()) return;
    if (!options.observe(solver.epoch(), std::span(solver.iterate().x.data(), model.unknowns()))) progress.cancel();
  });
  const Report& report = result.report;
  return {report.status,
          {result.x.begin(), result.x.end()},
          {result.y.begin(), result.y.end()},
          report.measures.objective,
          report.epochs,
          report.seconds,
          summaryOf(report) + (report.advice.empty() ? "" : ". " + report.advice)};
}

Solution inverseSolution(const LinearMap& a, std::span<const double> b, const ModelOptions& model,
                         const Options& options) {
  return withStandardErrors([&] {
    Problem problem;
    problem.system = problem.single = LinearMap::Internals::systemOf(a, b);
    return solutionOf(modelOf(problem, {.model = model}), options);
  });
}

}  // namespace

Solution minimize(const Function& g, const LinearMap& a, std::span<const double> b, const Options& options) {
  return withStandardErrors([&] {
    return solutionOf({.name = {},
                       .system = LinearMap::Internals::systemOf(a, b),
                       .g = proxOf(g),
                       .blocks = {.grain = grainOf(g, a.cols())},
                       .criterion = FixedPointCriterion::make},
                      options);
  });
}

Solution minimizeComposite(const Function& f, const LinearMap& k, const Function& r, const Options& options) {
  return withStandardErrors([&] {
    Model model =
        composite({}, *LinearMap::Internals::systemOf(k, std::vector<double>(k.rows())), proxOf(r), proxOf(f));
    model.blocks.grain = grainOf(r, k.cols());
    return solutionOf(model, options);
  });
}

Solution solveBasisPursuit(const LinearMap& a, std::span<const double> b, const Options& options) {
  return inverseSolution(a, b, {}, options);
}

Solution solveLasso(const LinearMap& a, std::span<const double> b, double lambda, const Options& options) {
  return inverseSolution(a, b, {.lambda = lambda, .kind = ModelKind::Lasso}, options);
}

}  // namespace pdscope
