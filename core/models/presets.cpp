#include "core/models/presets.h"

#include "core/base/error.h"
#include "core/functions/constrained.h"
#include "core/lowering/composite_form.h"
#include "core/lowering/sparse_form.h"
#include "core/lowering/thresholding_form.h"
#include "core/measurements/review.h"
#include "core/models/default_weights.h"
#include "core/operators/basis_operator.h"
#include "core/run/slack_form.h"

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
const PriorCandidate* tunedCandidate(const Problem& problem, const ModelOptions& options) {
  return problem.arrays.tuning ? problem.arrays.tuning->of(namedPrior(problem, options)) : nullptr;
}

double tunedLambda(const Problem& problem, const ModelOptions& options) {
  const PriorCandidate* tuned = tunedCandidate(problem, options);
  return tuned != nullptr ? tuned->lambda : kNaN;
}

ModelKind kindOf(const Problem& problem, const ModelOptions& options) {
  if (const auto& tuning = problem.arrays.tuning; tuning && !options.kind) {
    const PriorCandidate* own = tunedCandidate(problem, options);
    return (own != nullptr ? *own : tuning->candidates[0]).isNoisy ? ModelKind::Lasso : ModelKind::BasisPursuit;
  }
  const ModelKind kind = options.kind.value_or(problem.arrays.kind);
  const std::string prior = namedPrior(problem, options);
  return kind == ModelKind::TotalVariation && !prior.empty() && priorNamed(prior).family != PriorFamily::Edges
             ? ModelKind::Lasso
             : kind;
}

const Prior& priorOf(const Problem& problem, const ModelOptions& options) {
  const ProblemArrays& arrays = problem.arrays;
  if (const std::string name = namedPrior(problem, options); !name.empty()) return priorNamed(name);
  if (kindOf(problem, options) == ModelKind::TotalVariation || arrays.kind == ModelKind::TotalVariation)
    return priorNamed("tv");
  if (!arrays.measurement) return priorNamed("l1");
  const std::optional<BasisKind>& basis = arrays.measurement->basis();
  return priorNamed(basis ? nameOf(*basis) : "tv");
}

// Without the weight of the prior, or the radius of bpdn.
InverseProblem unweighted(const Problem& problem, const ModelOptions& options) {
  const Prior& prior = priorOf(problem, options);
  const std::string key(prior.name);
  Term term = *problem.cache->get(key, [&] {
    Domain domain = problem.domain;
    if (const PriorCandidate* tuned = tunedCandidate(problem, options)) domain.shape = tuned->shape;
    return std::make_shared<const Term>(prior.make(domain));
  });
  if (problem.weights && !term.isEntrywise())
    throw InputError("weights and scaled columns are for the prior l1, not {}; open the data without them", prior.name);
  if (problem.weights) term.entryWeights = problem.weights;
  const ModelKind kind = kindOf(problem, options);
  const Loss& loss = lossOf(fitOf(kind));
  if (loss.scale != nullptr && problem.arrays.extras.find(kColumnMeansMember) != nullptr) {
    throw InputError(
        "centring subtracts means, which suits least squares only, and which outliers spoil. With {}, give A a column "
        "of ones with the weight 0 for an intercept",
        loss.name);
  }
  InverseProblem composed{.system = problem.system,
                          .single = problem.single,
                          .domain = problem.domain,
                          .fit = fitOf(kind),
                          .terms = {std::move(term)},
                          .ridge = options.l2,
                          .nonnegative = options.nonnegative || problem.domain.isNonnegative,
                          .bounds = problem.bounds,
                          .joint = options.joint && problem.domain.rhsCount > 1,
                          .truth = problem.truth,
                          .h = problem.h,
                          .cache = problem.cache,
                          .cacheKey = key};
  if (composed.bounds && composed.nonnegative && composed.bounds->upper.minCoeff() < 0)
    throw InputError("x cannot be non-negative, since an upper bound is {:g}", composed.bounds->upper.minCoeff());
  // Bounds and counts are those of the signal, and x lacks its level.
  const bool needsLevel =
      problem.arrays.measurement && (composed.bounds || composed.nonnegative || loss.requireData != nullptr);
  const Vector level = needsLevel ? problem.arrays.measurement->levelOfUnknowns() : Vector();
  if (level.size() > 0 && loss.requireData != nullptr) {
    composed.givenB = problem.cache->get(
        "given b", [&] { return std::make_shared<const Vector>(problem.arrays.measurement->givenData()); });
  }
  if (level.size() > 0 && (composed.bounds || composed.nonnegative)) {
    const Bounds given = boundsOfX(composed);
    composed.bounds = std::make_shared<const Bounds>(Bounds{given.lower - level, given.upper - level});
    composed.nonnegative = false;
  }
  if (!std::isnan(loss.deltaInDeviations)) composed.delta = options.delta.value_or(suggestedThreshold(composed));
  if (loss.own && options.ofLosses.contains(loss.own->key)) composed.ownOfLoss = options.ofLosses.at(loss.own->key);
  composed.requireDataForLoss();
  return composed;
}

std::string formulaOf(const InverseProblem& problem, const Prior& prior) {
  std::string penalty(prior.formula);
  if (problem.terms[0].isEntrywise())
    penalty = fmt::format("Σ{}{}", problem.terms[0].entryWeights ? "wⱼ" : "", problem.joint ? "‖xⱼ‖" : "|xⱼ|");
  if (problem.ridge > 0) penalty += " + ½μ‖x‖²";
  if (problem.h) penalty += " + h(x)";
  const char* image = problem.selection() != nullptr && problem.system->rows() == problem.system->cols() ? "x" : "Ax";
  return fmt::format(fmt::runtime(problem.loss().formula), image, penalty) + (problem.bounds ? ", within bounds" : "");
}

// The review works on the user's x, and the model may hold its coefficients in a basis.
void addReview(Model& model, const Problem& problem, const InverseProblem& composed, const Settings& settings) {
  const Tuning* tuning = problem.arrays.tuning.get();
  const PriorCandidate* tuned = tunedCandidate(problem, settings.model);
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
        reviewSignal(*problem.arrays.measurement, *problem.system, transformed(own, BasisOperator::kSynthesis), ended);
    if (!verdict.better) return Review{.advice = std::move(verdict.advice)};
    g->apply({0, verdict.better->size()}, 1, *verdict.better);
    return Review{withFittingSlack(bare, transformed(*verdict.better, BasisOperator::kAnalysis)),
                  std::move(verdict.advice)};
  };
}

}  // namespace

InverseProblem inverseProblemOf(const Problem& problem, const ModelOptions& options) {
  InverseProblem composed = unweighted(problem, options);
  if (const std::optional<Regularization> parameter = regularizationOf(composed, tunedLambda(problem, options)))
    (composed.fit == DataFit::Bpdn ? composed.delta : composed.terms[0].weight) = parameter->in(options);
  return composed;
}

Capabilities inverseCapabilities(const Problem& problem, const ModelOptions& options) {
  const InverseProblem composed = unweighted(problem, options);
  const Prior& prior = priorOf(problem, options);
  const Term& term = composed.terms[0];
  const bool isExact = composed.fit == DataFit::BasisPursuit;
  const bool isSparse = hasSparseForm(composed);
  const bool isSignal = problem.arrays.measurement != nullptr;
  const bool settles = problem.arrays.tuning != nullptr;
  const bool hasDenoiser = settles && hasThresholdingForm(composed);
  const bool filtersViews = composed.system->a().asProjector() != nullptr && term.isGradientLength &&
                            composed.fit == DataFit::Lasso && composed.ridge == 0;
  const bool isStored = !problem.single->a().isTransform() && !(isSignal && term.basis);
  const bool takesExactSteps = isSparse ? isStored && (!isExact || composed.sharingCopies() > 1 || composed.ridge > 0)
                                        : isTvDenoising(composed) || (isStored && isConstrainedLasso(composed));
  return {.kind = kindOf(problem, options),
          .formula = formulaOf(composed, prior),
          .prior = std::string(prior.name),
          .parameter = regularizationOf(composed, tunedLambda(problem, options)),
          .nonnegative = !problem.isComplex(),
          .joint = problem.domain.rhsCount > 1,
          .earlyStop = isSparse && isExact && composed.sharingCopies() == 1 && composed.ridge == 0,
          .paperStop = isSparse && isExact,
          .settles = settles,
          .sparseInX = term.actsOnX() && !isSignal,
          .warmStarts = !isExact && !hasDenoiser,
          .fitsExactly = isExact && !settles,
          .autoTakesSigma = !takesExactSteps && !filtersViews && !hasDenoiser &&
                            !(settles && isTvDeblurring(composed)) &&
                            !(term.isSquared && composed.selection() != nullptr && problem.domain.extent.width == 1 &&
                              composed.loss().scale == nullptr),
          .accelerates = isStronglyConvex(composed),
          .tolerance = isSignal && problem.arrays.measurement->basis() ? kSignalTolerance : prior.tolerance,
          .threshold = std::isnan(composed.loss().deltaInDeviations) ? kNaN : suggestedThreshold(composed),
          .hasDenoiser = hasDenoiser,
          .maySettle = !settles && problem.domain.extent.width > 1 && !isSparse};
}

Model inverseModel(const Problem& problem, const Settings& settings) {
  InverseProblem composed = inverseProblemOf(problem, settings.model);
  if (const auto& tuning = problem.arrays.tuning; tuning && !settings.solver.prove) {
    // A change of a twentieth of the error is about a tenth of a decibel. Exact data has no such error.
    composed.settledChange = std::max(0.05 * tuning->expectedError, 3e-4 * spreadOf(*problem.domain.estimate));
  }
  if (problem.arrays.tuning) composed.errorOfEstimate = problem.arrays.tuning->plainError;
  composed.domain.schedule.endsByDenoising = problem.arrays.tuning && problem.arrays.tuning->noise > 0;
  Model model = lower(composed, settings.solver.method);
  model.name = nameOf(kindOf(problem, settings.model));
  model.counted =
      composed.joint && composed.terms[0].isEntrywise() ? "non-zero row" : priorOf(problem, settings.model).counted;
  if (const auto& measurement = problem.arrays.measurement;
      measurement && !measurement->isDirect() && !problem.isComplex() && !basisOfUnknowns(composed))
    model.shown = std::make_shared<const Vector>(
        measurement
            ->unknownsOf(Signal{.extent = measurement->measured().extent,
                                .samples = Vector::Ones(measurement->measured().samples.size())})
            .array()
            .isFinite()
            .cast<double>());
  model.setupSeconds = problem.setupSeconds;
  const Measurement* measurement = problem.arrays.measurement.get();
  if (measurement == nullptr || !measurement->basis()) return model;
  if (const Vector level = problem.truth ? measurement->levelOfUnknowns() : Vector(); level.size() > 0)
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
