#include "core/algorithms/early_stopping/early_stopping.h"
#include "core/algorithms/methods/method.h"
#include "core/algorithms/primal_dual/block_primal_dual.h"
#include "core/algorithms/rpca/rpca_algorithms.h"
#include "core/algorithms/structures.h"

namespace pdscope {
namespace {

bool acceptsAnyModel(const Model& /*model*/) { return true; }

std::unique_ptr<Algorithm> makePapersIteration(const Model& model, const SolverOptions& options, Progress& progress) {
  if (model.as<LowRankPlusSparse>() != nullptr) return makeRpcaPrimalDual(model, options, progress);
  if (options.earlyStop && model.as<L1Pursuit>() != nullptr) return makeEarlyStop(model, options, progress);
  return std::make_unique<BlockPrimalDual>(model, options, progress);
}

constexpr AlgorithmEntry kChambollePock{"chambolle-pock", "PDA", "any problem, with --method pda", acceptsAnyModel,
                                        makePapersIteration};
constexpr AlgorithmEntry kBlockPrimalDual{
    "block-primal-dual", "Coordinate",        "any problem, with --method block or coordinate",
    acceptsAnyModel,     makePapersIteration, true};

}  // namespace

MethodEntry pdaMethod() {
  return {.name = "pda",
          .label = "PDA",
          .summary = "The primal-dual algorithm: all of x moves at once.",
          .blocks = MethodEntry::Blocks::Whole,
          .algorithm = &kChambollePock,
          .title = "PDA, the Chambolle–Pock method",
          .introduction = "Each epoch moves all of x, and then the multiplier y:",
          .update = {{"x^{+} = prox_{τ g}(x − τ A^{⊤} y)", "a step against Aᵀy, then toward a smaller g"},
                     {"y^{+} = y + σ(A(2 x^{+} − x) − b)", "y gathers what is still wrong in Ax = b"}}};
}

MethodEntry blockMethod() {
  return {.name = "block",
          .label = "Block",
          .summary = "One block of neighbouring entries of x moves at a time.",
          .blocks = MethodEntry::Blocks::OfWidth,
          .algorithm = &kBlockPrimalDual,
          .introduction = "A is cut into p blocks of columns. An epoch is p steps, each on one block i:",
          .update = {{"x_{i}^{+} = prox_{(τᵢ/p) g}(x_{i} − (τ_{i}/p) A_{i}^{⊤} y)", "only this block moves"},
                     {"y^{+} = y + u + σ(p + 1) A_{i}(x_{i}^{+} − x_{i})", "y gathers what is still wrong in Ax = b"},
                     {"u^{+} = u + σ A_{i}(x_{i}^{+} − x_{i})", "u stays equal to σ(Ax − b)"}}};
}

MethodEntry coordinateMethod() {
  MethodEntry entry = blockMethod();
  entry.name = "coordinate";
  entry.label = entry.title = "Coordinate";
  entry.summary = "One entry of x moves at a time, each with a step of its own.";
  entry.blocks = MethodEntry::Blocks::OfOne;
  return entry;
}

}  // namespace pdscope
