#include "core/measurements/signal_source.h"

#include "core/measurements/measurement_kind.h"

namespace pdscope {

Parameters parametersOf(SignalSource& source) {
  Parameters all;
  declare(all, source.signal,
          {.key = "signal",
           .flag = "SIGNAL",
           .help = "A table, a sheet, an array, a sound or an image.",
           .acts = !source.example});
  declare(all, source.example,
          {.key = "example", .flag = "--example", .help = "One of pdscope's own, in place of a file."});
  declare(all, source.layout, {.key = "layout", .flag = "--layout", .help = kLayoutHelp});
  declare(
      all, source.basis,
      {.key = "basis",
       .flag = "--basis",
       .help =
           "Find the least ℓ1 norm in this basis, to the tolerance. Without it, the prior is chosen from the data."});
  declare(all, source.mask,
          {.key = "mask", .flag = "--mask FILE[:NAME]", .help = "Not zero, or white, where a sample is known."});
  declare(all, source.maskMarksMissing,
          {.key = "mask_marks_missing",
           .flag = "--mask-marks-missing",
           .help = "Take the mask the other way round.",
           .caption = "It marks the missing samples",
           .acts = source.mask.has_value(),
           .isFor = "--mask"});
  declare(all, source.truth,
          {.key = "truth", .flag = "--truth FILE[:NAME]", .help = "The original, for the SNR or PSNR."});
  declare(all, source.keep,
          {.key = "keep", .flag = "--keep FRACTION", .help = "As an experiment, keep only this share of the samples."});
  declare(all, source.noiseLevel,
          {.key = "noise_level",
           .flag = "--noise-level V",
           .help = "As an experiment, add normal noise, and remove it again."});
  declare(all, source.damage,
          {.key = "damage",
           .flag = "--damage STROKES",
           .help = "Take these samples as missing: FIRST,LAST of a series, or a brush's ROW,COLUMN,ROW,COLUMN,RADIUS; "
                   "several parted by semicolons."});
  declare(all, source.denoises,
          {.key = "denoises",
           .flag = "--denoise",
           .help = "Remove noise from every sample. The level of the noise, the prior and λ are found from the data."});
  for (const MeasurementKind& kind : measurementKinds()) {
    if (kind.declare != nullptr) kind.declare(all, source);
  }
  // Their flags are those of the settings.
  declare(all, source.prior, {.key = "prior"});
  declare(all, source.seed, {.key = "seed"});  // its flag is the solver's
  std::ranges::move(parametersOf(source.table), std::back_inserter(all));
  return all;
}

}  // namespace pdscope
