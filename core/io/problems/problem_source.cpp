#include "core/io/problems/problem_source.h"

#include <charconv>
#include <cstring>

#include "core/problem/measurements.h"

namespace pdscope {
namespace {

constexpr const char* kLayoutHelp =
    "What a signal with two axes or three is. A guess takes named columns, or up to 8, as channels.";

// HxW, or H alone.
void setFrame(ProblemSource& source, std::string text) {
  if (const std::size_t at = text.find("×"); at != std::string::npos) text.replace(at, std::strlen("×"), "x");
  const char* end = text.data() + text.size();
  const char* at = std::from_chars(text.data(), end, source.frameHeight).ptr;
  const bool hasWidth = at != end && *at == 'x';
  if (hasWidth) at = std::from_chars(at + 1, end, source.frameWidth).ptr;
  if (at != end || source.frameHeight < 1 || (hasWidth && source.frameWidth < 1))
    throw InputError("--frame must be a size such as 130x160, not \"{}\"", text);
}

}  // namespace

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
  return all;
}

Parameters parametersOf(ProblemSource& source) {
  Parameters all;
  declare(all, source.file,
          {.key = "file",
           .flag = "FILE",
           .help = "A problem file; an MPS file; a table, an image or a sound; or a folder of frames."});
  for (const SourceArray& array : kSourceArrays)
    declare(all, source.*array.location,
            {.key = array.key, .flag = fmt::format("{} FILE[:NAME]", array.flag), .help = array.meaning});
  for (const MeasurementKind& kind : measurementKinds()) {
    declare(all, source.measurement,
            {.key = kind.member, .flag = fmt::format("--{} FILE[:NAME]", kind.member), .help = kind.help});
    // They share the one member.
    all.back().get = [&, get = all.back().get] {
      return source.measurementKind == kind.member ? get() : Parameter::Value();
    };
    all.back().set = [&, set = all.back().set](const Parameter::Value& value) {
      if (value.index() == 0) return;
      source.measurementKind = kind.member;
      set(value);
    };
  }
  declare(
      all, source.column,
      {.key = "column", .flag = "--column K", .help = "Only this one of several right-hand sides, counted from 1."});
  declare(all, source.response,
          {.key = "response",
           .flag = "--response NAME",
           .help = "Take b from this column of the table, and A from the others."});
  declare(all, source.transpose,
          {.key = "transpose", .flag = "--transpose", .help = "A is stored with a row for each unknown."});
  declare(all, source.centre,
          {.key = "centre",
           .flag = "--centre,--center",
           .help = "Subtract the mean from b and from each column of A, which allows for an intercept."});
  declare(all, source.scale,
          {.key = "scale",
           .flag = "--scale",
           .help = "Weigh the prior l1 as if each column had a root mean square of 1; x keeps the file's units."});
  declare(all, source.layout, {.key = "layout", .flag = "--layout", .help = kLayoutHelp});
  all.push_back({.key = {},
                 .flag = "--frame HxW",
                 .help = "x is an image of this size, down each column first. For rpca, M's columns are such frames.",
                 .type = Parameter::Type::Text,
                 .get = [&source]() -> Parameter::Value {
                   if (source.frameHeight == 0) return {};
                   return source.frameWidth > 0 ? fmt::format("{}x{}", source.frameHeight, source.frameWidth)
                                                : fmt::to_string(source.frameHeight);
                 },
                 .set = [&source](const Parameter::Value& value) { setFrame(source, textOf(value)); }});
  declare(all, source.frameHeight, {.key = "frame_height"});
  declare(all, source.frameWidth, {.key = "frame_width"});
  declare(all, source.frameAxis,
          {.key = "frame_axis",
           .flag = "--frame-axis",
           .help = "Which axis counts the frames: the last, or the first in a NumPy array with three."});
  declare(all, source.relax,
          {.key = "relax", .flag = "--relax", .help = "Take a linear program's integer variables as continuous."});
  // Their flags are those of the settings.
  declare(all, source.model, {.key = "model"});
  declare(all, source.prior, {.key = "prior"});
  std::ranges::move(parametersOf(source.table), std::back_inserter(all));
  declare(all, source.dropsIncomplete,
          {.key = "drop_incomplete",
           .flag = "--drop-incomplete",
           .help = "Leave out the rows of A and b that have a missing cell."});
  declare(all, source.family,
          {.key = "fit/family",
           .flag = "--family",
           .help = "Least squares, or the logistic loss. That is the default for a response with two values, of which "
                   "the later in sorted order counts as 1."});
  declare(all, source.categories,
          {.key = "fit/categories",
           .flag = "--categories A,B",
           .help = "Columns that hold categories although they are written as numbers, such as a stage of 1 to 4; or "
                   "words among which NA is a level."});
  declare(all, source.sampleWeights,
          {.key = "fit/sample_weights",
           .flag = "--sample-weights NAME",
           .help = "The column that weighs the rows. A problem file may hold the array sample_weights."});
  declare(
      all, source.foldColumn,
      {.key = "fit/fold_column",
       .flag = "--fold-column NAME",
       .help =
           "Rows with the same value in this column are held out together. A problem file may hold the array folds."});
  return all;
}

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
  declare(
      all, source.blur,
      {.key = "blur", .flag = "--blur KERNEL", .help = "SIGNAL is the original convolved with this array or picture."});
  declare(
      all, source.blurOrigin,
      {.key = "blur_origin",
       .flag = "--blur-origin",
       .name = "the kernel's origin",
       .help = "The entry of the kernel that stands for no shift. By default it is the middle, unless the kernel is "
               "causal or lies in a corner. A note then says what was taken.",
       .acts = source.blur.has_value(),
       .isFor = "--blur"});
  declare(all, source.blurBackground,
          {.key = "blur_background",
           .flag = "--blur-background V",
           .name = "the kernel's background",
           .help = "Subtract this from every entry of the kernel, as for a camera's offset. By default, a flat "
                   "background is found and subtracted.",
           .least = -1e150,
           .most = 1e150,
           .acts = source.blur.has_value(),
           .isFor = "--blur"});
  declare(all, source.blurShape, {.key = "blur_shape", .flag = "--blur-shape", .help = "In place of a KERNEL."});
  declare(all, source.blurSize,
          {.key = "blur_size",
           .flag = "--blur-size N",
           .name = "the size of the blur",
           .help = "In samples: the Gaussian's width at half its height, the disc's diameter, or the motion's length.",
           .least = 1,
           .most = 1000,
           .acts = source.blurShape.has_value(),
           .isFor = "--blur-shape"});
  declare(all, source.blurAngle,
          {.key = "blur_angle",
           .flag = "--blur-angle DEGREES",
           .name = "the angle of the blur",
           .help = "Of the motion, anticlockwise from the right.",
           .least = -360,
           .most = 360,
           .acts = source.blurShape == BlurShape::Motion,
           .isFor = "--blur-shape motion"});
  declare(all, source.blursFirst,
          {.key = "blurs_first",
           .flag = "--blur-first",
           .help = "As an experiment, SIGNAL is sharp, and is blurred here.",
           .acts = source.isBlurred(),
           .isFor = "--blur and --blur-shape"});
  declare(
      all, source.fourier,
      {.key = "fourier",
       .flag = "--fourier",
       .help = "SIGNAL is k-space, with zero or NaN where it was not sampled. A note says how its axes were read."});
  declare(all, source.kSpaceAxes,
          {.key = "k_axes",
           .flag = "--k-axes LETTERS",
           .help = "One for each axis, such as sckk: k for a frequency, c for the coils, s for slices, and p for the "
                   "real and imaginary parts. By default the data tells.",
           .acts = source.fourier,
           .isFor = "--fourier"});
  declare(all, source.kSpaceShifts,
          {.key = "k_shifts",
           .flag = "--k-shifts",
           .help = "Which shifts of fftshift(fft(ifftshift(x))) made k-space: before or after the transform, both, or "
                   "none. By default the data tells, and an echo off centre is moved to the middle.",
           .acts = source.fourier,
           .isFor = "--fourier"});
  declare(all, source.coilMaps,
          {.key = "coil_maps",
           .flag = "--coil-maps FILE",
           .help = "With the sides and the coils of k-space. Without them, they are estimated from its centre.",
           .acts = source.fourier,
           .isFor = "--fourier"});
  declare(all, source.real,
          {.key = "real",
           .flag = "--real",
           .help = "The signal behind k-space is real.",
           .acts = source.fourier,
           .isFor = "--fourier"});
  declare(all, source.pattern,
          {.key = "pattern",
           .flag = "--pattern",
           .help = "As an experiment, sample SIGNAL's k-space in this pattern: a share of --keep, by default 0.25, or "
                   "--lines."});
  declare(all, source.lines,
          {.key = "lines",
           .flag = "--lines N",
           .name = "the number of lines",
           .help = "Through the centre of k-space.",
           .least = 1,
           .most = 10'000,
           .acts = source.pattern == SamplingPattern::Radial,
           .isFor = "--pattern radial"});
  // Their flags are those of the settings.
  declare(all, source.prior, {.key = "prior"});
  declare(all, source.denoises, {.key = "denoises"});
  declare(all, source.seed, {.key = "seed"});  // its flag is the solver's
  std::ranges::move(parametersOf(source.table), std::back_inserter(all));
  return all;
}

}  // namespace pdscope
