#include "core/algorithms/catalog.h"

#include "core/algorithms/banded_cholesky.h"
#include "core/algorithms/basis_pursuit/active_set_pursuit.h"
#include "core/algorithms/early_stopping/early_stopping.h"
#include "core/algorithms/halpern_pdhg.h"
#include "core/algorithms/iterative_thresholding.h"
#include "core/algorithms/lasso/lasso_coordinate_descent.h"
#include "core/algorithms/primal_dual/block_primal_dual.h"
#include "core/algorithms/regression/regression_newton.h"
#include "core/algorithms/rpca/rpca_algorithms.h"
#include "core/algorithms/semismooth_newton.h"
#include "core/algorithms/structures.h"
#include "core/algorithms/transport/transport_simplex.h"
#include "core/algorithms/tv_dynamic_programming.h"
#include "core/algorithms/whitened_pdhg.h"
#include "core/base/error.h"

namespace pdscope {
namespace {

constexpr std::string_view kPdaName = "chambolle-pock";
constexpr std::string_view kBlockName = "block-primal-dual";

// Early stopping needs the paper's iterates, so Auto then takes PDA for a transform, and Coordinate otherwise.
bool isPda(const Model& model, const SolverOptions& options) {
  return options.method == Method::Pda ||
         (options.method == Method::Auto && options.earlyStop && model.system->a().isTransform());
}

bool isBlockMethod(const Model& model, const SolverOptions& options) {
  return (options.method != Method::Auto || options.earlyStop) && !isPda(model, options);
}

template <class Structure>
bool isAutoOn(const Model& model, const SolverOptions& options) {
  return options.method == Method::Auto && !options.earlyStop && model.as<Structure>() != nullptr;
}

bool isPursuit(const Model& model, const SolverOptions& options) {
  return isAutoOn<L1Pursuit>(model, options) ||
         (isAutoOn<LeastDeviations>(model, options) && !model.system->a().isTransform());
}

template <bool kHasRadius>
bool isStoredLasso(const Model& model, const SolverOptions& options) {
  return isAutoOn<LassoProblem>(model, options) && model.as<LassoProblem>()->radius.has_value() == kHasRadius &&
         !model.system->a().isTransform();
}

bool isWhitenable(const Model& model, const SolverOptions& options) {
  return isAutoOn<EqualityConstraints>(model, options);
}

bool isGeneral(const Model& model, const SolverOptions& options) {
  return options.method == Method::Auto && !options.earlyStop && model.as<LowRankPlusSparse>() == nullptr &&
         model.as<Restoration>() == nullptr;
}

bool isSmallAndGeneral(const Model& model, const SolverOptions& options) {
  return isGeneral(model, options) && suitsSemismoothNewton(model);
}

std::unique_ptr<Algorithm> makePapersIteration(const Model& model, const SolverOptions& options, Progress& progress) {
  if (model.as<LowRankPlusSparse>() != nullptr) return makeRpcaPrimalDual(model, options, progress);
  if (options.earlyStop && model.as<L1Pursuit>() != nullptr) return makeEarlyStop(model, options, progress);
  return std::make_unique<BlockPrimalDual>(model, options, progress);
}

std::unique_ptr<Algorithm> makeHalpernPdhg(const Model& model, const SolverOptions& options, Progress& progress) {
  return std::make_unique<HalpernPdhg>(model, options, progress);
}

constexpr std::string_view kPursuitProblems =
    "bp and lad with the ℓ1 norm or, for bp, a basis, on real data with no ridge, no smooth term, and no bounds but x "
    "≥ 0";

const auto kAlgorithms = std::to_array<AlgorithmEntry>({
    {kPdaName, "PDA", "any problem, with --method pda", isPda, makePapersIteration},
    {kBlockName, "Coordinate", "any problem, with --method block or coordinate", isBlockMethod, makePapersIteration,
     true},
    {kWorkingSetName, "Working set", kPursuitProblems, isPursuit, makeActiveSetPursuit, true, true},
    {kActiveSetName, "Active-set ALM", kPursuitProblems, isPursuit, makeActiveSetPursuit, true},
    {"coordinate-descent", "Coord. descent",
     "the lasso with the ℓ1 norm or a basis, and a stored A, with no smooth term, and no bounds but x ≥ 0",
     isStoredLasso<false>, makeLassoCoordinateDescent, true, true},
    {"pareto-coordinate-descent", "Pareto descent",
     "bpdn with the ℓ1 norm or a basis, and a stored A, with no smooth term, and no bounds but x ≥ 0",
     isStoredLasso<true>, makeLassoCoordinateDescent, true, true},
    {"tv-dynamic-programming", "Dynamic prog.",
     "the lasso with the prior tv on a series or an image without gaps, bounds or a ridge", isAutoOn<TvDenoising>,
     makeTvDynamicProgramming, false, true},
    {"banded-cholesky", "Cholesky",
     "bp and the lasso with the prior linear or spline, on a series without bounds or a ridge",
     isAutoOn<BandedSmoothing>, makeBandedCholesky, true},
    {kThresholdingName, "Thresholding", "recover with the prior local, and bp or the lasso, without a ridge or --prove",
     isAutoOn<Restoration>, makeIterativeThresholding},
    {kProximalNewtonName, "Prox. Newton", "the penalised regression of fit", isAutoOn<PenalisedRegression>,
     makeRegressionNewton, true},
    {"admm", "ADMM", "robust PCA", isAutoOn<LowRankPlusSparse>, makeRpcaAdmm, true},
    {kNetworkSimplexName, "Net. simplex", "optimal transport", isAutoOn<TransportCosts>, makeTransportSimplex},
    {kWhitenedName, "Whitened PDHG", "bp with a matrix A, where the active-set algorithms do not apply", isWhitenable,
     makeWhitenedPdhg, false, true},
    {kHalpernName,
     "Halpern PDHG",
     "any problem but robust PCA",
     isGeneral,
     makeHalpernPdhg,
     false,
     true,
     {.mostEpochs = 200}},
    {kSemismoothNewtonName,
     "Newton ALM",
     "bp, lasso, bpdn and lad with any prior, where a dense copy of the problem has under ten million entries",
     isSmallAndGeneral,
     makeSemismoothNewton,
     false,
     false,
     {.mostEpochs = 80, .usualWork = workOfSemismoothNewton}},
});

}  // namespace

std::span<const AlgorithmEntry> algorithms() { return kAlgorithms; }

const AlgorithmEntry& algorithmFor(const Model& model, const SolverOptions& options) {
  for (const AlgorithmEntry& entry : kAlgorithms) {
    if (options.algorithm && *options.algorithm != entry.name) continue;
    if (entry.isFor(model, options)) return entry;
    if (!options.algorithm) continue;
    const bool needsAuto =
        methodOfAlgorithm(entry.name) == Method::Auto && (options.method != Method::Auto || options.earlyStop);
    throw InputError("the algorithm {} does not apply here: it is for {}{}", entry.name, entry.accepts,
                     needsAuto ? ", with --method auto and no early stop" : "");
  }
  throw InputError("there is no algorithm called \"{}\"", options.algorithm.value_or(""));
}

Method methodOfAlgorithm(std::string_view name) {
  return name == kPdaName ? Method::Pda : name == kBlockName ? Method::Block : Method::Auto;
}

}  // namespace pdscope
