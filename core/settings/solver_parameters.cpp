#include "core/algorithms/catalog.h"
#include "core/algorithms/methods/method.h"
#include "core/base/error.h"
#include "core/settings/settings.h"

namespace pdscope {

Parameters methodParameters(SolverOptions& options, const Capabilities& can) {
  const bool isAuto = options.method == Method::Auto;
  const MethodEntry& method = methodEntry(options.method);
  const bool takesSigma = !isAuto || can.autoTakesSigma || options.algorithm;
  const char* withSteps = "algorithms with step sizes; Auto needs none here";
  const bool takesTau = method.isPapers() || (isAuto && options.earlyStop);
  const char* papers = "--method pda, block and coordinate; the others choose their own τ";
  std::vector<Parameter::Choice> algorithmChoices;
  for (const AlgorithmEntry& entry : algorithms()) algorithmChoices.push_back({entry.name, entry.name});
  Steps& steps = options.steps;
  Parameters all;
  all.reserve(16);
  declare(all, options.method,
          {.key = "method",
           .flag = "--method",
           .name = "the method",
           .help = "pda, block and coordinate are the paper's iterations, with nothing added. Those after them are "
                   "rivals from the literature."});
  declare(all, options.algorithm,
          {.key = "algorithm",
           .flag = "--algorithm NAME",
           .name = "the algorithm",
           .help = "Force an algorithm, where auto would take the first that applies.",
           .choices = algorithmChoices});
  declare(all, options.blockWidth,
          {.key = "block_width",
           .flag = "--block-width W",
           .name = "the block width",
           .help = "How many columns of A make one block.",
           .caption = "Width",
           .least = 1,
           .acts = method.blocks == MethodEntry::Blocks::OfWidth && !can.fixedBlocks,
           .isFor = "--method block, in a model that does not fix its blocks"});
  declare(all, options.order,
          {.key = "order",
           .flag = "--order",
           .name = "the order",
           .help = "The order of the blocks in an epoch. Shuffled gives the paper's tables, random is what its theorem "
                   "covers, and cyclic needs no seed.",
           .caption = "Order",
           .acts = isAuto ? options.earlyStop : method.movesBlocks() || method.drawsRows,
           .isFor = "--method block, coordinate, spdhg and kaczmarz"});
  declare(all, options.subsets,
          {.key = "subsets",
           .flag = "--subsets N",
           .name = "the number of subsets",
           .help = "How many sets of neighbouring rows A is cut into. Each step takes one.",
           .caption = "Sets",
           .least = 1,
           .acts = method.takesSubsets,
           .isFor = "--method spdhg"});
  declare(all, options.blocksPerStep,
          {.key = "blocks_per_step",
           .flag = "--blocks-per-step Q",
           .name = "the blocks per step",
           .help = "Move this many blocks at once, on all cores. 1 is the paper's Algorithm 1, and all of them, or "
                   "more, is PDA.",
           .caption = "At once",
           .least = 1,
           .acts = method.movesBlocks(),
           .isFor = "--method block and coordinate"});
  declare(all, options.accelerate,
          {.key = "accelerate",
           .flag = "--accelerate",
           .name = "Varying steps",
           .help = "With a ridge, let σ grow and τ shrink, and restart. That mends a σ that is far too small; a well "
                   "chosen fixed σ is quicker.",
           .applies = can.accelerates,
           .acts = method.isPapers(),
           .isFor = can.accelerates
                        ? "--method pda, block and coordinate"
                        : "bp and the lasso with --l2, and the prior l1, or a basis without bounds or a smooth term"});
  declare(all, options.neverRestarts,
          {.key = "never_restarts",
           .flag = "--no-restarts",
           .name = "No restarts",
           .help = "Let σ grow for ever, which shows the proved rate: the error falls as 1/epochs, and no faster.",
           .acts = options.accelerate && method.isPapers(),
           .isFor = "--accelerate"});
  declare(all, options.seed,
          {.key = "seed", .flag = "--seed S", .name = "the seed", .help = "The same seed gives the same run."});
  declare(all, steps.sigma,
          {.key = "steps/sigma",
           .flag = "--sigma V",
           .name = "σ",
           .help = "The dual step, such as 1e-6. By default it is suggested from the data. Auto only starts there. For "
                   "a rival it is that method's one free step.",
           .caption = "Step σ",
           .least = 1e-200,
           .most = 1e200,
           .acts = takesSigma,
           .isFor = withSteps});
  declare(
      all, steps.sigmaExponent,
      {.key = "steps/sigma_exponent",
       .flag = "--sigma-exponent J",
       .name = "the exponent of σ",
       .help =
           "σ as the paper gives it: 1/(2ʲp) for p blocks, or 1/(2ʲ‖A‖) for PDA. For a rival, the suggested σ over 2ʲ.",
       .caption = "or as j",
       .least = -600,
       .most = 600,
       .acts = takesSigma,
       .isFor = withSteps});
  declare(all, steps.factor,
          {.key = "steps/factor",
           .flag = "--step-factor F",
           .name = "the step factor",
           .help = "τᵢ = F/(σ‖Aᵢ‖²). The theorem needs F under 1.",
           .least = 1e-12,
           .most = 1e12,
           .acts = takesTau && !steps.tau,
           .isFor = steps.tau ? "runs without --tau" : papers});
  declare(all, steps.tau,
          {.key = "steps/tau",
           .flag = "--tau V",
           .name = "τ",
           .help = "One primal step for all blocks. By default each block takes its largest safe step.",
           .caption = "Step τ",
           .least = 1e-200,
           .most = 1e200,
           .acts = takesTau,
           .isFor = papers});
  declare(all, steps.adapt,
          {.key = "steps/adapt",
           .flag = "--adapt",
           .name = "Adapt σ",
           .help = "Tune σ during the run, so that Ax = b and the optimality of x are approached at the same pace. The "
                   "σ that is given is only where it starts.",
           .acts = method.isPapers() && !options.accelerate && !options.earlyStop && !steps.tau,
           .isFor = "--method pda, block and coordinate, without --tau, --accelerate or --early-stop"});
  return all;
}

Parameters stoppingParameters(SolverOptions& options, const Capabilities& can) {
  Parameters all;
  all.reserve(8);
  declare(
      all, options.tolerance,
      {.key = "tolerance",
       .flag = "--tol T",
       .name = "the tolerance",
       .help = "How nearly optimal x must be. It is relative, so the scale of the data does not matter. Unless it is "
               "given, programs, transport, robust PCA and isotropic TV take 1e-6, and filling in 1e-4.",
       .caption = "Tolerance",
       .least = 1e-16,
       .most = 0.5,
       .acts = !options.paperStop && (!can.settles || options.prove),
       .isFor = "runs without --paper-stop"});
  declare(all, options.maxEpochs,
          {.key = "max_epochs",
           .flag = "--max-epochs N",
           .name = "the epoch limit",
           .help = "The run ends after this many epochs, and keeps what it has reached. An epoch is one pass over the "
                   "columns of A.",
           .caption = "Epochs",
           .least = 0});
  declare(all, options.timeLimit,
          {.key = "time_limit",
           .flag = "--time-limit SECONDS",
           .name = "the time limit",
           .help = "The run ends after this time, which includes the choice of a prior, a cross-validation and a "
                   "history. Given alone, it takes the place of the default epoch limit.",
           .least = 1e-300});
  declare(all, options.paperStop,
          {.key = "paper_stop",
           .flag = "--paper-stop",
           .name = "Use the paper's rule",
           .help = "Stop by the paper's absolute rule at 1e-6, in place of the tolerance.",
           .applies = can.paperStop,
           .isFor = "rpca, and bp with the ℓ1 norm or a basis, without a smooth term or bounds but x ≥ 0"});
  declare(all, options.prove,
          {.key = "prove",
           .flag = "--prove",
           .name = "Prove the optimum",
           .help = "Go on to the tolerance, which --tol asks for too. Otherwise a run ends once the signal no longer "
                   "changes, which is far sooner and looks the same.",
           .applies = can.settles,
           .isFor = "recover without --basis"});
  declare(all, options.settle,
          {.key = "settle",
           .flag = "--settle",
           .name = "End once settled",
           .help = "End once x no longer changes visibly, as recover does. On a large image that is far sooner than a "
                   "proof of the optimum.",
           .applies = can.maySettle,
           .isFor = "solve with a prior on an image"});
  declare(all, options.earlyStop,
          {.key = "early_stop",
           .flag = "--early-stop",
           .name = "Stop early",
           .help = "With noise, the exact solution fits the noise too. Keep instead the epoch that explains b best for "
                   "its number of non-zeros, and refit it.",
           .caption = "Stop early (noisy data)",
           .applies = can.earlyStop,
           .acts = !methodEntry(options.method).isRival(),
           .isFor = "bp with the ℓ1 norm or a basis, on real data without bounds, a smooth term, --l2 or --joint"});
  declare(
      all, options.runOnEpochs,
      {.key = "run_on_epochs",
       .flag = "--run-on N",
       .name = "the epochs to run on",
       .help = "Go on for this many epochs after an early stop, to see the error rise again. The answer is the same.",
       .least = 0,
       .acts = options.earlyStop,
       .isFor = "--early-stop"});
  return all;
}

Parameters parametersOf(Settings& settings, const Capabilities& can) {
  Parameters all = modelParameters(settings.model, can);
  std::ranges::move(methodParameters(settings.solver, can), std::back_inserter(all));
  std::ranges::move(stoppingParameters(settings.solver, can), std::back_inserter(all));
  return all;
}

void SolverOptions::validate() const {
  if (steps.sigma && steps.sigmaExponent) throw InputError("give σ as a value or as an exponent, not both");
  // Declaring the parameters takes longer than a small solve, so each thread does it once.
  thread_local SolverOptions copy;
  thread_local const std::array declared{methodParameters(copy), stoppingParameters(copy)};
  copy = *this;
  for (const Parameters& some : declared) std::ranges::for_each(some, &Parameter::validate);
}

}  // namespace pdscope
