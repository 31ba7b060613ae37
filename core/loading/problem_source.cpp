#include "core/loading/problem_source.h"

#include <charconv>
#include <cstring>

#include "core/measurements/measurement_kind.h"

namespace pdscope {
namespace {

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
    if (kind.stated.member == nullptr) continue;
    declare(all, source.measurement,
            {.key = kind.stated.member,
             .flag = fmt::format("--{} FILE[:NAME]", kind.stated.member),
             .help = kind.stated.help});
    // They share the one member.
    all.back().get = [&, get = all.back().get] {
      return source.measurementKind == kind.stated.member ? get() : Parameter::Value();
    };
    all.back().set = [&, set = all.back().set](const Parameter::Value& value) {
      if (value.index() == 0) return;
      source.measurementKind = kind.stated.member;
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
           .help = "Least squares for a number, the logistic loss for two classes, or Poisson regression for counts. A "
                   "response with two values is binomial by default, and the later in sorted order counts as 1."});
  declare(all, source.offset,
          {.key = "fit/offset",
           .flag = "--offset NAME",
           .help = "For counts: the column that is added to the logarithm of the expected count, such as the logarithm "
                   "of an exposure. A problem file may hold the array offset."});
  declare(all, source.unpenalised,
          {.key = "fit/unpenalised",
           .flag = "--unpenalised,--unpenalized A,B",
           .help = "Columns that always stay in the model, free of the ℓ1 penalty. A problem file may hold the array "
                   "weights, with a factor on that penalty for each column."});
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

}  // namespace pdscope
