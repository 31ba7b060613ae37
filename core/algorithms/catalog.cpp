#include "core/algorithms/catalog.h"

#include "core/algorithms/banded_cholesky.h"
#include "core/algorithms/basis_pursuit/active_set_pursuit.h"
#include "core/algorithms/filtered_pdhg.h"
#include "core/algorithms/fourier_admm.h"
#include "core/algorithms/halpern_pdhg.h"
#include "core/algorithms/iterative_thresholding.h"
#include "core/algorithms/lasso/lasso_coordinate_descent.h"
#include "core/algorithms/lasso/multiplier_descent.h"
#include "core/algorithms/methods/method.h"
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

template <class Structure>
bool hasStructure(const Model& model) {
  return model.as<Structure>() != nullptr;
}

bool isPursuit(const Model& model) {
  return hasStructure<L1Pursuit>(model) || (hasStructure<LeastDeviations>(model) && !model.system->a().isTransform());
}

template <bool kHasRadius>
bool isStoredLasso(const Model& model) {
  return hasStructure<LassoProblem>(model) && model.as<LassoProblem>()->radius.has_value() == kHasRadius &&
         !model.system->a().isTransform();
}

bool isGeneral(const Model& model) {
  return !hasStructure<LowRankPlusSparse>(model) && !hasStructure<Restoration>(model);
}

bool isSmallAndGeneral(const Model& model) { return isGeneral(model) && suitsSemismoothNewton(model); }

std::unique_ptr<Algorithm> makeHalpernPdhg(const Model& model, const SolverOptions& options, Progress& progress) {
  return std::make_unique<HalpernPdhg>(model, options, progress);
}

constexpr std::string_view kPursuitProblems =
    "bp and lad with the ℓ1 norm or, for bp, a basis, on real data with no ridge, no smooth term, and no bounds but x "
    "≥ 0";

// Auto takes the first that accepts the model.
const auto kAlgorithms = std::to_array<AlgorithmEntry>({
    {kWorkingSetName, "Working set", kPursuitProblems, isPursuit, makeActiveSetPursuit, true, true},
    {kActiveSetName, "Active-set ALM", kPursuitProblems, isPursuit, makeActiveSetPursuit, true},
    {"coordinate-descent", "Coord. descent",
     "the lasso with the ℓ1 norm or a basis, and a stored A, with no smooth term, and no bounds but x ≥ 0",
     isStoredLasso<false>, makeLassoCoordinateDescent, true, true},
    {"pareto-coordinate-descent", "Pareto descent",
     "bpdn with the ℓ1 norm or a basis, and a stored A, with no smooth term, and no bounds but x ≥ 0",
     isStoredLasso<true>, makeLassoCoordinateDescent, true, true},
    {"tv-dynamic-programming", "Dynamic prog.",
     "the lasso with the prior tv on a series or an image without gaps, bounds or a ridge", hasStructure<TvDenoising>,
     makeTvDynamicProgramming, false, true},
    {"banded-cholesky", "Cholesky",
     "bp and the lasso with the prior linear or spline, on a series without bounds or a ridge",
     hasStructure<BandedSmoothing>, makeBandedCholesky, true},
    {kThresholdingName, "Thresholding",
     "recover with the prior local, and bp or the lasso, without a ridge or --prove. It denoises under a threshold "
     "that falls, and minimises nothing",
     hasStructure<Restoration>, makeIterativeThresholding},
    {"filtered-pdhg", "Filtered PDHG", "a scan with the lasso and the prior isotropic-tv, without a ridge",
     hasStructure<ScanWithVariation>, makeFilteredPdhg, false, true},
    {"fourier-admm", "Fourier ADMM",
     "recover on a blurred image, with a smooth data fit and the prior isotropic-tv, without a ridge or --prove",
     hasStructure<BlurWithVariation>, makeFourierAdmm},
    {kProximalNewtonName, "Prox. Newton", "the penalised regression of fit", hasStructure<PenalisedRegression>,
     makeRegressionNewton, true},
    {"admm", "ADMM", "robust PCA", hasStructure<LowRankPlusSparse>, makeRpcaAdmm, true},
    {kNetworkSimplexName, "Net. simplex", "optimal transport", hasStructure<TransportCosts>, makeTransportSimplex},
    {kMultiplierDescentName, "Multipliers",
     "bp with a stored A and the ℓ1 norm or a basis, on complex data, or with a ridge, a shared support or a "
     "least-squares term",
     suitsMultiplierDescent, makeMultiplierDescent, true, true},
    {kWhitenedName, "Whitened PDHG", "bp with a matrix A, where the active-set algorithms do not apply",
     hasStructure<EqualityConstraints>, makeWhitenedPdhg, false, true},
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
     "any data fit with any prior, where a dense copy of the problem has under ten million entries",
     isSmallAndGeneral,
     makeSemismoothNewton,
     false,
     false,
     {.mostEpochs = 80, .usualWork = workOfSemismoothNewton}},
});

}  // namespace

std::span<const AlgorithmEntry> algorithms() {
  static const auto kAll = [] {
    std::vector<AlgorithmEntry> all;
    for (const MethodEntry& method : methods()) {
      if (method.algorithm != nullptr && std::ranges::count(all, method.algorithm->name, &AlgorithmEntry::name) == 0)
        all.push_back(*method.algorithm);
    }
    all.insert(all.end(), kAlgorithms.begin(), kAlgorithms.end());
    return all;
  }();
  return kAll;
}

const AlgorithmEntry& algorithmFor(const Model& model, const SolverOptions& options) {
  // Early stopping needs the paper's iterates, so Auto then takes PDA for a transform, and Coordinate otherwise.
  Method method = options.method;
  if (method == Method::Auto && options.earlyStop)
    method = model.system->a().isTransform() ? Method::Pda : Method::Coordinate;
  if (options.earlyStop && methodEntry(method).isRival())
    throw InputError("{} has no early stop; --early-stop is for auto and the paper's methods", labelOf(method));
  const AlgorithmEntry* own = methodEntry(method).algorithm;
  const std::optional<std::string_view> wanted = options.algorithm ? std::optional<std::string_view>(*options.algorithm)
                                                 : own != nullptr  ? std::optional(own->name)
                                                                   : std::nullopt;
  for (const AlgorithmEntry& entry : algorithms()) {
    if (wanted && *wanted != entry.name) continue;
    const bool isAutos = methodOfAlgorithm(entry.name) == Method::Auto;
    if ((own != nullptr ? own->name == entry.name : isAutos) && entry.isFor(model)) return entry;
    if (own != nullptr && own->name == entry.name)
      throw InputError("{} does not apply here: it is for {}", labelOf(method), entry.accepts);
    if (wanted)
      throw InputError("the algorithm {} does not apply here: it is for {}{}", entry.name, entry.accepts,
                       isAutos && own != nullptr ? ", with --method auto and no early stop" : "");
  }
  throw InputError("there is no algorithm called \"{}\"", wanted.value_or(""));
}

Method methodOfAlgorithm(std::string_view name) {
  for (const auto& method : namesOf<Method>()) {
    if (const AlgorithmEntry* own = methodEntry(method.value).algorithm; own != nullptr && own->name == name)
      return method.value;
  }
  return Method::Auto;
}

}  // namespace pdscope
