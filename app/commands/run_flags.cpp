#include "app/commands/run_flags.h"

#include <fmt/format.h>

#include "app/cli/terminal.h"
#include "core/base/parallel.h"
#include "core/models/models.h"
#include "ui/session/loaded_problem.h"

namespace pdscope {

void ProblemFlags::declare(Flags& flags) {
  flags.text("FILE", "", source.file,
             "a problem file; an MPS file; a table, an image or a sound; or a folder of frames");
  flags.group("Model");
  flags.choice<ModelKind>("--model", source.model, "default: from the arrays, and bp for A and b");
  flags.number("--lambda", "V", model.lambda,
               "the weight of the penalty in lasso, tv and rpca (default: from the data)");
  flags.number("--delta", "V", model.delta, "the length of residual that bpdn allows (default |b|/30)");
  flags.number("--l2", "MU", model.l2, "add MU/2 |x|^2 to bp, lasso or bpdn");
  flags.flag("--nonnegative", model.nonnegative, "require x >= 0");
  flags.flag("--joint", model.joint, "several right-hand sides share one support");
  flags.flag("--relax", source.relax, "take a linear program's integer variables as continuous");
  flags.choice<SvdKind>("--svd", model.svd, "for rpca: default randomized for auto, and otherwise exact");
  flags.group("Arrays from files of their own");
  for (const SourceArray& array : kSourceArrays)
    declareLocation(flags, array.flag, source.*array.location, array.meaning);
  flags.group("How to read them");
  flags.count("--column", "K", source.column, "only this one of several right-hand sides, counted from 1");
  flags.text("--response", "NAME", source.response, "take b from this column of the table, and A from the others");
  flags.flag("--transpose", source.transpose, "A is stored with a row for each unknown");
  flags.flag("--centre,--center", source.centre, "subtract the mean from b and from each column of A");
  flags.flag("--scale", source.scale, "as if each column had a root mean square of 1; x keeps the file's units");
  flags.choice<Signal::Layout>("--layout", source.layout, "for tv: what a b with two axes is");
  flags.option("--frame", "HxW", "M's columns are frames of this size; for tv with an A, x is such an image",
               [this](const std::string& text) {
                 const QStringList sides = QString::fromStdString(text).replace(u'×', u'x').split(u'x');
                 source.frameHeight = sides[0].toInt();
                 source.frameWidth = sides.value(1).toInt();
                 if (sides.size() > 2 || source.frameHeight < 1 || (sides.size() == 2 && source.frameWidth < 1))
                   Flags::refuse("--frame", "a size such as 130x160", text);
               });
  flags.choice<FrameAxis>("--frame-axis", source.frameAxis,
                          "which counts the frames (default last; first in a 3-D NumPy array)");
}

Problem ProblemFlags::load(Progress& progress) const {
  ProblemSource meant = source;
  if (!meant.file.has_filename()) meant.file = meant.file.parent_path();  // a folder, as the shell completes it
  if (const ArrayLocation named = ArrayLocation::parse(meant.file.string()); !named.name.empty()) {
    (meant.b ? meant.a : meant.model == ModelKind::TotalVariation ? meant.b : meant.m) = named;
    meant.file.clear();
  }
  return loadProblem([&] { return arraysFrom(meant, progress); }, progress);
}

std::vector<std::filesystem::path> ProblemFlags::inputs() const {
  std::vector<std::filesystem::path> paths{ArrayLocation::parse(source.file.string()).path};
  for (const SourceArray& array : kSourceArrays) {
    if (const auto& location = source.*array.location) paths.push_back(location->path);
  }
  return paths;
}

void SolverFlags::declare(Flags& flags, bool withSigma) {
  flags.group("Method");
  flags.choice<Method>("--method", options.method, "all but auto are the paper's iterations, with nothing added");
  declareSteps(flags, options, withSigma);
  flags.count("--threads", "N", threads, "at most this many (default: one a core); the result is the same");
  flags.group("Stopping");
  flags.number("--tol", "T", tolerance,
               "relative and free of scale (default 1e-8; 1e-6 for rpca, lp and transport; 1e-4 for recover)");
  declareLimits(flags, options);
  flags.flag("--early-stop", options.earlyStop, "for noisy data: stop before x fits the noise, and refit");
  flags.count("--run-on", "N", options.runOnEpochs, "epochs to go on for after an early stop, for the history");
}

SolverOptions SolverFlags::optionsFor(const Problem& problem) const {
  SolverOptions suited = options;
  suited.tolerance = tolerance.value_or(capabilitiesOf(problem, {}).tolerance);
  return suited;
}

void SolverFlags::apply() const {
  SolverOptions given = options;
  given.tolerance = tolerance.value_or(given.tolerance);
  given.validate();
  setThreadLimit(static_cast<int>(std::min<Index>(threads, std::numeric_limits<int>::max())));
}

Problem loadProblem(const std::function<ProblemArrays()>& read, Progress& progress) {
  const ProgressLine line(progress);
  Problem problem = Problem::of(read(), progress);
  for (const std::string& note : problem.arrays.notes) printNote(note);
  return problem;
}

}  // namespace pdscope
