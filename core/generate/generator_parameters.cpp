#include "core/generate/generator.h"

namespace pdscope {

Parameters parametersOf(GeneratorSpec& spec) {
  const KindTraits traits = traitsOf(spec.kind);
  Parameters all;
  declare(all, spec.kind, {.key = "kind", .flag = "KIND", .help = "The problem."});
  declare(
      all, spec.rows,
      {.key = "rows",
       .flag = "--rows M",
       .help = "The measurements; or the height, the sources or the nodes. Some kinds have a default of their own."});
  declare(all, spec.cols,
          {.key = "cols",
           .flag = "--cols N",
           .help = "The unknowns; or the width, the targets or a node's axes, likewise."});
  declare(all, spec.rank,
          {.key = "rank",
           .flag = "--rank R",
           .help = "Of a low-rank matrix (M/2, or 20 for rpca); for shared-support, the right-hand sides.",
           .applies = spec.hasRank(),
           .isFor = "low-rank, rpca and shared-support"});
  declare(all, spec.nonzeros,
          {.key = "nonzeros",
           .flag = "--nonzeros K",
           .help = "By default N/20 for gaussian without noise, MN/20 for rpca, and mostly 50. For tv, the pieces.",
           .applies = traits.nonzerosLabel != nullptr,
           .acts = spec.decay == 0,
           .isFor = "problems with a sparse truth"});
  declare(all, spec.noise,
          {.key = "noise",
           .flag = "--noise",
           .help = "By default gaussian for low-rank, smooth-signal, lasso, bpdn and tv.",
           .applies = traits.noise.has_value(),
           .isFor = "problems with a sparse truth"});
  declare(all, spec.noiseLevel,
          {.key = "noise_level",
           .flag = "--noise-level V",
           .help = "The standard deviation, or the step of rounding (1, or 10 for smooth-signal).",
           .applies = traits.noise.has_value(),
           .acts = spec.noise != Noise::None,
           .isFor = "problems with noise"});
  declare(all, spec.seed, {.key = "seed", .flag = "--seed S", .help = "The same seed gives the same problem."});
  declare(all, spec.nonnegative,
          {.key = "nonnegative",
           .flag = "--nonnegative",
           .help = "Give the true x no negative entry.",
           .applies = spec.kind <= ProblemKind::SmoothSignal,
           .isFor = "gaussian, dct, low-rank and smooth-signal"});
  declare(all, spec.scattered,
          {.key = "scattered",
           .flag = "--scattered",
           .help = "Put the non-zeros anywhere, and not among the lowest frequencies.",
           .applies = spec.kind == ProblemKind::Dct,
           .isFor = "dct"});
  const char* free = "gaussian, lasso and bpdn";
  declare(all, spec.matrix.entries,
          {.key = "entries",
           .flag = "--entries",
           .name = "the entries",
           .help = "The entries of A: normal, +1 and −1, or 0 and 1.",
           .applies = spec.hasFreeMatrix(),
           .isFor = free});
  declare(all, spec.matrix.density,
          {.key = "density",
           .flag = "--density D",
           .name = "the density",
           .help = "Under 1, A is sparse, with this share of non-zeros.",
           .least = 1e-9,
           .most = 1,
           .applies = spec.hasFreeMatrix(),
           .isFor = free});
  declare(all, spec.matrix.correlation,
          {.key = "correlation",
           .flag = "--correlation R",
           .name = "the correlation",
           .help = "Neighbouring columns of A are correlated by R, and columns k apart by R to the power k.",
           .least = 0,
           .most = 0.9999,
           .applies = spec.hasFreeMatrix(),
           .isFor = free});
  declare(all, spec.matrix.rowSpread,
          {.key = "row_spread",
           .flag = "--row-spread F",
           .name = "the row spread",
           .help = "The longest row of A is about F times as long as the shortest.",
           .least = 1,
           .most = 1e12,
           .applies = spec.hasFreeMatrix(),
           .isFor = free});
  declare(all, spec.decay,
          {.key = "decay",
           .flag = "--decay P",
           .name = "the decay",
           .help = "Over 0, x is compressible and not sparse: its k-th largest entry is k to the power −P.",
           .least = 0,
           .most = 50,
           .applies = spec.hasFreeMatrix(),
           .isFor = free});
  return all;
}

void completeSpec(GeneratorSpec& spec, const GivenFlags& given) {
  for (const Parameter& parameter : parametersOf(spec)) {
    if (!parameter.applies && given.contains(parameter.flagName()))
      throw InputError("{} does not apply to {}; it is for {}", parameter.flagName(), nameOf(spec.kind),
                       parameter.isFor);
  }
  const KindTraits traits = traitsOf(spec.kind);
  if (!given.contains("--rows")) spec.rows = traits.rows;
  if (!given.contains("--cols")) spec.cols = traits.cols;
  if (spec.noiseLevel && !spec.noise) spec.noise = Noise::Gaussian;
}

}  // namespace pdscope
