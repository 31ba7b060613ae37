#include "core/models/presets.h"

#include "core/base/error.h"
#include "core/functions/constrained.h"
#include "core/operators/basis_operator.h"
#include "core/operators/differences.h"
#include "core/problem/composite_form.h"
#include "core/problem/slack_form.h"
#include "core/problem/sparse_form.h"
#include "core/problem/thresholding_form.h"
#include "core/signals/review.h"

namespace pdscope {
namespace {

// Empty where neither the options nor the files name one.
std::string namedPrior(const Problem& problem, const ModelOptions& options) {
  for (const std::optional<std::string>& name : {options.prior, problem.arrays.prior}) {
    if (name && name != kAutoPrior) return *name;
  }
  return problem.arrays.tuning ? problem.arrays.tuning->candidates[0].prior : "";
}

// Null where the prior in use was not tried on the data.
const Tuning::Candidate* tunedCandidate(const Problem& problem, const ModelOptions& options) {
  return problem.arrays.tuning ? problem.arrays.tuning->of(namedPrior(problem, options)) : nullptr;
}

ModelKind kindOf(const Problem& problem, const ModelOptions& options) {
  if (const auto& tuning = problem.arrays.tuning; tuning && !options.kind) {
    const Tuning::Candidate* own = tunedCandidate(problem, options);
    return (own != nullptr ? *own : tuning->candidates[0]).isNoisy ? ModelKind::Lasso : ModelKind::BasisPursuit;
  }
  const ModelKind kind = options.kind.value_or(problem.arrays.kind);
  const std::string prior = namedPrior(problem, options);
  return kind == ModelKind::TotalVariation && !prior.empty() && !prior.ends_with("tv") ? ModelKind::Lasso : kind;
}

const Prior& priorOf(const Problem& problem, const ModelOptions& options) {
  const ProblemArrays& arrays = problem.arrays;
  if (const std::string name = namedPrior(problem, options); !name.empty()) return priorNamed(name);
  if (kindOf(problem, options) == ModelKind::TotalVariation || arrays.kind == ModelKind::TotalVariation)
    return priorNamed("tv");
  if (!arrays.sampling) return priorNamed("l1");
  const std::optional<BasisKind>& basis = arrays.sampling->basis();
  return priorNamed(basis ? nameOf(*basis) : "tv");
}

// With a weight of 1 and δ = 0.
InverseProblem unweighted(const Problem& problem, const ModelOptions& options) {
  const Prior& prior = priorOf(problem, options);
  const std::string key(prior.name);
  Term term = *problem.cache->get(key, [&] {
    Domain domain = problem.domain;
    if (const Tuning::Candidate* tuned = tunedCandidate(problem, options)) domain.shape = tuned->shape;
    return std::make_shared<const Term>(prior.make(domain));
  });
  if (problem.weights && !term.isEntrywise())
    throw InputError("weights and scaled columns are for the prior l1, not {}; open the data without them", prior.name);
  if (problem.weights) term.entryWeights = problem.weights;
  const ModelKind kind = kindOf(problem, options);
  if (kind == ModelKind::Lad && problem.arrays.extras.find(kColumnMeansMember) != nullptr) {
    throw InputError(
        "centring subtracts means, which outliers spoil, so it does not suit least absolute deviations. For an "
        "intercept, give A a column of ones with the weight 0");
  }
  InverseProblem composed{.system = problem.system,
                          .single = problem.single,
                          .domain = problem.domain,
                          .fit = kind == ModelKind::TotalVariation ? DataFit::Lasso : static_cast<DataFit>(kind),
                          .terms = {std::move(term)},
                          .ridge = options.l2,
                          .nonnegative = options.nonnegative,
                          .bounds = problem.bounds,
                          .joint = options.joint && problem.domain.rhsCount > 1,
                          .truth = problem.truth,
                          .h = problem.h,
                          .cache = problem.cache,
                          .cacheKey = key};
  if (composed.bounds && composed.nonnegative && composed.bounds->upper.minCoeff() < 0)
    throw InputError("x cannot be non-negative, since an upper bound is {:g}", composed.bounds->upper.minCoeff());
  if (!problem.arrays.sampling || !(composed.bounds || composed.nonnegative)) return composed;
  // The bounds are on the signal, and x lacks its level.
  if (const Vector level = problem.arrays.sampling->levelOfUnknowns(); level.size() > 0) {
    const Bounds given = boundsOfX(composed);
    composed.bounds = std::make_shared<const Bounds>(Bounds{given.lower - level, given.upper - level});
    composed.nonnegative = false;
  }
  return composed;
}

// Most differences of a real signal are noise, so their median is about its standard deviation.
double noiseOfSignal(const InverseProblem& problem) {
  return *problem.cache->get("noise of the signal", [&] {
    const DifferenceOperator differences({problem.domain.extent});
    return std::make_shared<const double>(
        typicalSize(differences.product(problem.selection()->withGaps(problem.system->b())), 1));
  });
}

// Above it, the lasso's x is zero, for a term on x or on its coefficients.
double largestLambda(const InverseProblem& problem) {
  const Term& term = problem.terms[0];
  Vector correlation = problem.system->correlation();
  if (term.basis)
    correlation = BasisOperator(term.basis, BasisOperator::kAnalysis, problem.domain.copies()).product(correlation);
  const auto g = sparsePenaltyOf(problem, term, 0, problem.nonnegative && !term.basis);
  const auto weights = g->weights().array();
  const Vector ofEntries = (weights > 0).select(g->correlations(-correlation).array() / weights, 0);
  if (term.groups.empty()) return ofEntries.maxCoeff();
  const auto byEntry = ofEntries.reshaped(ofEntries.size() / std::ssize(term.groups), std::ssize(term.groups));
  Matrix squares = Matrix::Zero(byEntry.rows(), byEntry.cols());
  for (Index j = 0; j < byEntry.cols(); ++j) squares.col(term.groups[j]) += byEntry.col(j).cwiseAbs2();
  return std::sqrt(squares.maxCoeff());
}

Regularization around(double lambda) {
  lambda = lambda > 0 ? lambda : 1;
  return Regularization::lambda(lambda, lambda / 30, lambda * 30);
}

Regularization lambdaOf(const InverseProblem& problem) {
  const Term& term = problem.terms[0];
  if (term.isSquared) return around(std::pow(typicalSize(problem.single->columnNorms(), 1), 2));
  // The signs of the misfit have a correlation of about a column's length with it.
  if (problem.fit == DataFit::Lad) {
    const Vector& norms = problem.single->columnNorms();
    const Vector prices = term.entryWeights && !term.analysis
                              ? Vector(norms(Eigen::seqN(0, term.entryWeights->size(), problem.domain.unit))
                                           .cwiseQuotient(*term.entryWeights))
                              : norms;
    return around((term.analysis ? 0.6 : 1) * typicalSize(prices, 1));
  }
  if (problem.selection() != nullptr)
    return around((!term.analysis ? 1.5 : problem.domain.extent.width > 1 ? 0.8 : 4) * noiseOfSignal(problem));
  if (term.analysis) return around(maxAbs(problem.system->correlation()) / 200);
  const double largest = largestLambda(problem);
  const double most = largest > 0 ? largest : 1;
  return Regularization::lambda(most / 30, most / 1000, most);
}

// A residual that some x reaches, near the least: conjugate gradients on unit columns, for a bounded amount of work.
Vector reachableResidual(const LinearSystem& system) {
  const Vector units = (system.columnNorms().array() > 0).select(system.columnNorms().cwiseInverse(), 0);
  Vector residual = system.b();
  Vector gradient = units.cwiseProduct(system.correlation());
  Vector direction = gradient;
  for (double left = std::clamp(4e8 / system.a().passCost(), 5.0, 500.0); left > 0; --left) {
    const Vector image = system.a().product(units.cwiseProduct(direction));
    if (!(gradient.norm() > 1e-9 * residual.norm() && image.norm() > 0)) break;
    residual -= image.dot(residual) / image.squaredNorm() * image;
    const double before = gradient.squaredNorm();
    gradient = units.cwiseProduct(system.a().adjointProduct(residual));
    direction = gradient + gradient.squaredNorm() / before * direction;
  }
  return residual;
}

Regularization deltaOf(const InverseProblem& problem) {
  const Vector& b = problem.system->b();
  const Index count = problem.joint ? 1 : problem.domain.rhsCount;
  const double largest = problem.selection() != nullptr
                             ? 30 * noiseOfSignal(problem) * std::sqrt(b.size())
                             : b.reshaped(b.size() / count, count).colwise().norm().maxCoeff();
  const double most = largest > 0 ? largest : 1;
  // With more rows than columns, a δ under the least-squares residual cannot be met.
  double floor = 0;
  if (problem.system->rows() > problem.system->cols()) {
    const auto residual = problem.cache->get(
        "reachable residual", [&] { return std::make_shared<const Vector>(reachableResidual(*problem.system)); });
    floor = residual->reshaped(b.size() / count, count).colwise().norm().maxCoeff();
  }
  const double least = std::max(most / 1000, 1.001 * floor);
  return {"δ", "delta", &ModelOptions::delta, std::max(most / 30, 1.05 * floor), least, std::max(most, 1.2 * floor)};
}

std::optional<Regularization> regularizationOf(const InverseProblem& problem, const Tuning::Candidate* tuned) {
  if (problem.fit == DataFit::BasisPursuit) return std::nullopt;
  if (problem.fit == DataFit::Lasso && tuned != nullptr && tuned->lambda > 0) return around(tuned->lambda);
  return problem.fit == DataFit::Bpdn ? deltaOf(problem) : lambdaOf(problem);
}

std::string formulaOf(const InverseProblem& problem, const Prior& prior) {
  std::string penalty(prior.formula);
  if (problem.terms[0].isEntrywise())
    penalty = fmt::format("Σ{}{}", problem.terms[0].entryWeights ? "wⱼ" : "", problem.joint ? "‖xⱼ‖" : "|xⱼ|");
  if (problem.ridge > 0) penalty += " + ½μ‖x‖²";
  if (problem.h) penalty += " + h(x)";
  const char* image = problem.selection() != nullptr && problem.system->rows() == problem.system->cols() ? "x" : "Ax";
  constexpr std::array kForms{"{1} with {0} = b", "½‖{0} − b‖² + λ{1}", "{1} with ‖{0} − b‖ ≤ δ", "‖{0} − b‖₁ + λ{1}"};
  return fmt::format(fmt::runtime(kForms[static_cast<std::size_t>(problem.fit)]), image, penalty) +
         (problem.bounds ? ", within bounds" : "");
}

// The review works on the user's x, and the model may hold its coefficients in a basis.
void addReview(Model& model, const Problem& problem, const InverseProblem& composed, const Settings& settings) {
  const Tuning* tuning = problem.arrays.tuning.get();
  const Tuning::Candidate* tuned = tunedCandidate(problem, settings.model);
  const SolverOptions& solver = settings.solver;
  const bool isAsChosen = tuned != nullptr && composed.fit == DataFit::Lasso && !settings.model.lambda;
  const RunUnderReview run{
      .plain = problem.domain.estimate.get(),
      .heldOutError = tuned != nullptr ? tuned->error : kNaN,
      .plainError = tuning != nullptr ? tuning->plainError : kNaN,
      .keepsSamples = !treatsAsNoisy(problem, settings),
      .aimsAtNoiseLevel = isAsChosen,
      .mayBeAmended = tuning != nullptr && solver.method == Method::Auto && !solver.algorithm && !solver.prove};
  const auto g = std::make_shared<Constrained>(nullptr, 0, boundsOfX(composed));
  model.review = [problem, run, g, basis = basisOfUnknowns(composed), bare = model](const ConstView& own,
                                                                                    Status status) {
    if (status == Status::Diverged || status == Status::Infeasible) return Review();
    RunUnderReview ended = run;
    ended.wasCutShort = !isSolved(status);
    // Who stops a run by hand wants to see where it stands.
    ended.mayBeAmended = run.mayBeAmended && status != Status::Cancelled;
    const auto transformed = [&](const ConstView& x, auto way) {
      return basis ? BasisOperator(basis, way, problem.domain.copies()).product(x) : Vector(x);
    };
    Verdict verdict =
        reviewSignal(*problem.arrays.sampling, *problem.system, transformed(own, BasisOperator::kSynthesis), ended);
    if (!verdict.better) return Review{.advice = std::move(verdict.advice)};
    g->apply({0, verdict.better->size()}, 1, *verdict.better);
    return Review{withFittingSlack(bare, transformed(*verdict.better, BasisOperator::kAnalysis)),
                  std::move(verdict.advice)};
  };
}

}  // namespace

InverseProblem inverseProblemOf(const Problem& problem, const ModelOptions& options) {
  InverseProblem composed = unweighted(problem, options);
  if (const std::optional<Regularization> parameter = regularizationOf(composed, tunedCandidate(problem, options)))
    (composed.fit == DataFit::Bpdn ? composed.delta : composed.terms[0].weight) = parameter->in(options);
  return composed;
}

Capabilities inverseCapabilities(const Problem& problem, const ModelOptions& options) {
  const InverseProblem composed = unweighted(problem, options);
  const Prior& prior = priorOf(problem, options);
  const Term& term = composed.terms[0];
  const bool isExact = composed.fit == DataFit::BasisPursuit;
  const bool isSparse = hasSparseForm(composed);
  const bool isSignal = problem.arrays.sampling != nullptr;
  const bool settles = problem.arrays.tuning != nullptr;
  const bool takesExactSteps =
      isSparse ? !isExact && !problem.single->a().isTransform() && !(isSignal && term.basis) : isTvDenoising(composed);
  return {.kind = kindOf(problem, options),
          .formula = formulaOf(composed, prior),
          .prior = std::string(prior.name),
          .parameter = regularizationOf(composed, tunedCandidate(problem, options)),
          .nonnegative = !problem.isComplex(),
          .joint = problem.domain.rhsCount > 1,
          .earlyStop = isSparse && isExact && composed.sharingCopies() == 1 && composed.ridge == 0,
          .paperStop = isSparse && isExact,
          .settles = settles,
          .sparseInX = term.actsOnX() && !isSignal,
          .warmStarts = !isExact && !(settles && hasThresholdingForm(composed)),
          .fitsExactly = isExact && !settles,
          .autoTakesSigma = !takesExactSteps && !(settles && hasThresholdingForm(composed)) &&
                            !(term.isSquared && composed.selection() != nullptr && problem.domain.extent.width == 1),
          .accelerates = isStronglyConvex(composed),
          .tolerance = isSignal && problem.arrays.sampling->basis() ? kSignalTolerance : prior.tolerance};
}

Model inverseModel(const Problem& problem, const Settings& settings) {
  InverseProblem composed = inverseProblemOf(problem, settings.model);
  if (const auto& tuning = problem.arrays.tuning; tuning && !settings.solver.prove) {
    // A change of a twentieth of the error is about a tenth of a decibel. Exact data has no such error.
    const Vector& estimate = *problem.domain.estimate;
    const double spread = std::sqrt((estimate.array() - estimate.mean()).square().mean());
    composed.settledChange = std::max(0.05 * tuning->expectedError, 3e-4 * spread);
  }
  Model model = lower(composed, settings.solver.method);
  model.name = nameOf(kindOf(problem, settings.model));
  model.counted =
      composed.joint && composed.terms[0].isEntrywise() ? "non-zero row" : priorOf(problem, settings.model).counted;
  if (const auto& sampling = problem.arrays.sampling;
      sampling && !sampling->isDirect() && !problem.isComplex() && !basisOfUnknowns(composed))
    model.shown = std::make_shared<const Vector>(
        sampling
            ->unknownsOf(Signal{.extent = sampling->measured().extent,
                                .samples = Vector::Ones(sampling->measured().samples.size())})
            .array()
            .isFinite()
            .cast<double>());
  model.setupSeconds = problem.setupSeconds;
  const Sampling* sampling = problem.arrays.sampling.get();
  if (sampling == nullptr || !sampling->basis()) return model;
  if (const Vector level = problem.truth ? sampling->levelOfUnknowns() : Vector(); level.size() > 0)
    model.sizeOfTruth = problem.truth->array().isNaN().select(0, *problem.truth + level).norm();
  addReview(model, problem, composed, settings);
  return model;
}

bool treatsAsNoisy(const Problem& problem, const Settings& settings) {
  if (const auto& tuning = problem.arrays.tuning;
      tuning && !settings.model.kind && (tuning->denoises || settings.model.lambda))
    return true;
  return settings.solver.earlyStop || settings.model.kind.value_or(problem.arrays.kind) != ModelKind::BasisPursuit;
}

Model basisPursuit(const Problem& problem, ModelOptions options) {
  options.kind = ModelKind::BasisPursuit;
  return inverseModel(problem, {.model = std::move(options)});
}

Vector unknownsOf(const Problem& problem, const ModelOptions& options, Vector x) {
  const auto basis = problem.arrays.formulation ? nullptr : basisOfUnknowns(unweighted(problem, options));
  return basis ? BasisOperator(basis, BasisOperator::kSynthesis, problem.domain.copies()).product(x) : std::move(x);
}

}  // namespace pdscope
