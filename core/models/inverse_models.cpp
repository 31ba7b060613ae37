#include "core/models/inverse_models.h"

#include "core/algorithms/basis_pursuit/active_set_pursuit.h"
#include "core/algorithms/early_stopping/early_stopping.h"
#include "core/algorithms/lasso/lasso_problem.h"
#include "core/algorithms/rhs_by_rhs.h"
#include "core/base/error.h"
#include "core/functions/ball.h"
#include "core/functions/half_square.h"
#include "core/problem/composite.h"

namespace pdscope {
namespace {

ModelKind kindOf(const Problem& problem, const ModelOptions& options) {
  return options.kind.value_or(problem.arrays.kind);
}

std::shared_ptr<const SparsePenalty> penaltyOf(const Problem& problem, const ModelOptions& options, double scale) {
  const Index entries = problem.single->cols() / problem.unit;
  const Vector weights = problem.weights ? Vector(scale * *problem.weights) : Vector::Constant(entries, scale);
  const Index sharing = options.joint ? problem.rhsCount : 1;
  return std::make_shared<SparsePenalty>(weights.transpose().replicate(problem.rhsCount / sharing, 1).reshaped(),
                                         problem.unit * sharing, options.l2, options.nonnegative);
}

// Above it, the lasso's x is zero.
double largestLambda(const Problem& problem, const ModelOptions& options) {
  const auto g = penaltyOf(problem, options, 1);
  const auto weights = g->weights().array();
  const double largest =
      (weights > 0).select(g->correlations(-problem.system->correlation()).array() / weights, 0).maxCoeff();
  return largest > 0 ? largest : 1;
}

// Likewise for δ.
double largestDelta(const Problem& problem, const ModelOptions& options) {
  const Vector& b = problem.system->b();
  const double largest =
      options.joint ? b.norm() : b.reshaped(b.size() / problem.rhsCount, problem.rhsCount).colwise().norm().maxCoeff();
  return largest > 0 ? largest : 1;
}

Model noisyModel(const Problem& problem, const ModelOptions& options, ModelKind kind, double parameter) {
  const LinearSystem& system = *problem.system;
  const bool isLasso = kind == ModelKind::Lasso;
  const LassoProblem fit{problem.system, penaltyOf(problem, options, isLasso ? parameter : 1),
                         isLasso ? std::nullopt : std::optional(parameter)};
  Model model = isLasso ? composite("", system, fit.g, std::make_shared<HalfSquare>(Vector::Zero(system.rows())))
                        : composite("", system, fit.g, std::make_shared<Ball>(parameter));
  model.blocks.grain = fit.g->group();
  // Aᵀy reaches the slope of g, and Ax reaches b.
  const double lengthOfB = system.b().norm();
  const double slope = fit.g->slope(Vector::Zero(system.cols()));
  if (lengthOfB > 0) model.primalWeight = (isLasso ? 3 : 5) * slope * std::sqrt(system.rows()) / lengthOfB;
  model.criterion = [fit](const Model& self, const SolverOptions& solver) {
    return makeLassoCriterion(fit, self, solver);
  };
  model.autoGoesByBlocks = !system.a().isTransform();
  model.specialAlgorithm = [fit](const Model& self, const SolverOptions& solver, Progress& progress) {
    return solver.method == Method::Auto && self.autoGoesByBlocks
               ? makeLassoCoordinateDescent(fit, self, solver, progress)
               : nullptr;
  };
  return model;
}

Model plainPursuit(const Problem& problem, const ModelOptions& options) {
  const auto g = std::make_shared<const WeightedL1>(penaltyOf(problem, options, 1)->weights(), options.nonnegative);
  Model model{.name = {}, .system = problem.system, .g = g, .autoGoesByBlocks = !problem.system->a().isTransform()};
  model.specialAlgorithm = [g](const Model& self, const SolverOptions& solver, Progress& progress) {
    if (solver.earlyStop) return makeEarlyStop(self, *g, solver, progress);
    return solver.method == Method::Auto ? makeActiveSetPursuit(self, *g, solver, progress) : nullptr;
  };
  if (problem.arrays.sampling) {
    // A mean far above the signal's own swings would take many epochs to reach, and would set the scale of the
    // tolerance.
    const Vector level = problem.arrays.sampling->largeMeans();
    const Vector swings = level.size() > 0 ? problem.system->residual(level) : Vector();
    if (level.size() > 0) {
      model.start = [start = Start{level, Vector::Zero(swings.size())}] { return start; };
      model.sizeOfB = swings.norm() / std::sqrt(swings.size());
    }
    // A real signal's few largest coefficients, such as a picture's mean, say nothing of the many that matter.
    model.typicalCorrelation =
        12 * (level.size() > 0 ? problem.system->a().adjointProduct(swings) : problem.system->correlation())
                 .cwiseAbs()
                 .mean();
    model.toleratesInTheMean = true;
  }
  return model;
}

Model generalPursuit(const Problem& problem, const ModelOptions& options) {
  const auto g = penaltyOf(problem, options, 1);
  Model model{.name = {}, .system = problem.system, .g = g, .blocks = {.grain = g->group()}};
  model.specialAlgorithm = [problem](const Model& self, const SolverOptions& solver, Progress& progress) {
    return solver.method == Method::Auto ? makeWhitenedPdhg(problem, self, solver, progress) : nullptr;
  };
  return model;
}

Model modelAt(const Problem& problem, const ModelOptions& options, ModelKind kind, double parameter) {
  const bool isPlain = problem.unit == 1 && options.l2 == 0 && !(options.joint && problem.rhsCount > 1);
  Model model = parameter > 0 ? noisyModel(problem, options, kind, parameter)
                : isPlain     ? plainPursuit(problem, options)
                              : generalPursuit(problem, options);
  model.name = nameOf(kind);
  model.truth = problem.truth;
  model.setupSeconds = problem.setupSeconds;
  if (problem.rhsCount == 1) return model;
  if (options.joint) {
    model.counted = "non-zero row";
    return model;
  }
  const auto ofRhs = [problem, options, kind, parameter](const std::shared_ptr<const LinearSystem>& system) {
    return modelAt({.arrays = problem.arrays,
                    .system = system,
                    .truth = nullptr,
                    .weights = problem.weights,
                    .single = system,
                    .unit = problem.unit},
                   options, kind, parameter);
  };
  model.specialAlgorithm = [problem, ofRhs](const Model& self, const SolverOptions& solver, Progress& progress) {
    return makeRhsByRhs(problem, ofRhs, self, solver, progress);
  };
  return model;
}

}  // namespace

Capabilities inverseCapabilities(const Problem& problem, const ModelOptions& options) {
  const bool isSignal = problem.arrays.sampling != nullptr;
  const bool shares = options.joint && problem.rhsCount > 1;
  Capabilities capabilities{.kind = isSignal ? ModelKind::BasisPursuit : kindOf(problem, options),
                            .nonnegative = !problem.isComplex(),
                            .l2 = !isSignal,
                            .joint = problem.rhsCount > 1,
                            .switchable = !isSignal};
  if (isSignal) capabilities.tolerance = kSignalTolerance;
  const std::string norm = fmt::format("Σ{}{}", problem.weights ? "wⱼ" : "", shares ? "‖xⱼ‖" : "|xⱼ|");
  const char* ridge = options.l2 > 0 ? " + ½μ‖x‖²" : "";
  if (capabilities.kind == ModelKind::BasisPursuit) {
    capabilities.formula = fmt::format("{}{} with Ax = b", norm, ridge);
    capabilities.earlyStop = !problem.isComplex() && !shares && options.l2 == 0;
    capabilities.paperStop = true;
    return capabilities;
  }
  capabilities.warmStarts = true;
  capabilities.fitsExactly = false;
  capabilities.autoTakesSigma = problem.system->a().isTransform();
  if (capabilities.kind == ModelKind::Lasso) {
    const double most = largestLambda(problem, options);
    capabilities.formula = fmt::format("½‖Ax − b‖² + λ{}{}", norm, ridge);
    capabilities.parameter =
        Regularization::lambda(most / 30, most / 1000, most,
                               "The price of a non-zero. Raise it for a sparser x, and lower it for a closer fit.");
  } else {
    const double most = largestDelta(problem, options);
    capabilities.formula = fmt::format("{}{} with ‖Ax − b‖ ≤ δ", norm, ridge);
    capabilities.parameter = {"δ",
                              "delta",
                              &ModelOptions::delta,
                              most / 30,
                              most / 1000,
                              most,
                              "The misfit allowed: about the noise level times √m."};
  }
  return capabilities;
}

Model inverseModel(const Problem& problem, const ModelOptions& options) {
  const Capabilities capabilities = inverseCapabilities(problem, options);
  return modelAt(problem, options, capabilities.kind, capabilities.parameter ? capabilities.parameter->in(options) : 0);
}

Model basisPursuit(const Problem& problem, const ModelOptions& options) {
  return modelAt(problem, options, ModelKind::BasisPursuit, 0);
}

}  // namespace pdscope
