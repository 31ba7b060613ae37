#include "app/run_flags.h"

#include <fmt/format.h>

#include "app/terminal.h"
#include "core/base/parallel.h"

namespace pdscope {
namespace {

void declareMethod(Flags& flags, SolverOptions& options, bool withSigma) {
  flags.group("Method");
  flags.choice<Method>("--method", options.method, "all but auto are the paper's iterations, with nothing added");
  flags.count("--block-width", "W", options.blockWidth, "columns in a block (default 50)");
  flags.choice<Order>("--order", options.order, "of the blocks (default shuffle)");
  flags.count("--seed", "S", options.seed, "the same seed gives the same run (default 0)");
  if (withSigma) {
    flags.number("--sigma", "V", options.steps.sigma, "the dual step (default: from the data); auto only starts there");
    flags.number("--sigma-exponent", "J", options.steps.sigmaExponent, "sigma = 1/(2^J p), or 1/(2^J |A|) for pda");
  }
  flags.number("--step-factor", "F", options.steps.factor, "tau_i = F/(sigma |A_i|^2) (default 0.99)");
  flags.number("--tau", "V", options.steps.tau, "one primal step for all blocks, in place of the factor");
}

void declareStopping(Flags& flags, SolverOptions& options) {
  flags.group("Stopping");
  flags.number("--tol", "T", options.tolerance,
               fmt::format("relative and free of scale (default {:g})", options.tolerance));
  flags.flag("--paper-stop", options.paperStop, "the paper's absolute rule at 1e-6, in place of --tol");
  flags.flag("--early-stop", options.earlyStop, "for noisy data: stop before x fits the noise, and refit");
  flags.count("--run-on", "N", options.runOnEpochs, "epochs to go on for after an early stop, for the history");
  flags.count("--max-epochs", "N", options.maxEpochs, "default 100000; what was reached is still written");
  flags.number("--time-limit", "SECONDS", options.timeLimit, "of solver time");
}

}  // namespace

void ProblemFlags::declare(Flags& flags) {
  flags.text("FILE", "", source.file, "a problem file with the arrays A, b and perhaps x_true and weights; or a table");
  flags.group("Problem");
  declareLocation(flags, "-A", source.a, "the matrix");
  declareLocation(flags, "-b", source.b, "the measurements");
  declareLocation(flags, "--truth", source.truth, "the true x, for the signal error");
  declareLocation(flags, "--weights", source.weights, "a weight for each |x_j|; 0 leaves it unpenalised");
  flags.count("--column", "K", source.column, "which of several right-hand sides, counted from 1");
  flags.text("--response", "NAME", source.response, "take b from this column of the table, and A from the others");
  flags.flag("--transpose", source.transpose, "A is stored with a row for each unknown");
  flags.flag("--centre,--center", source.centre, "subtract the mean from b and from each column of A");
  flags.flag("--scale", source.scale, "as if each column had a root mean square of 1; x keeps the file's units");
  flags.option("--model", "bp", "basis pursuit: the least weighted l1 norm among least-squares solutions",
               [](const std::string& name) {
                 if (name != "bp") Flags::refuse("--model", "bp", name);
               });
  flags.flag("--nonnegative", model.nonnegative, "require x >= 0");
}

Problem ProblemFlags::load(Progress& progress) const {
  return loadProblem([&] { return readProblem(source, progress); }, progress);
}

std::vector<std::filesystem::path> ProblemFlags::inputs() const {
  return pathsOf({ArrayLocation{source.file, {}}, source.a, source.b, source.truth, source.weights});
}

void SolverFlags::declare(Flags& flags, bool withSigma) {
  declareMethod(flags, options, withSigma);
  flags.count("--threads", "N", threads, "at most this many (default: one a core); the result is the same");
  declareStopping(flags, options);
}

void SolverFlags::apply() const {
  options.validate();
  setThreadLimit(static_cast<int>(std::min<Index>(threads, std::numeric_limits<int>::max())));
}

void declareLocation(Flags& flags, const char* name, std::optional<ArrayLocation>& target, const char* help) {
  flags.option(name, "FILE[:NAME]", help, [&target](const std::string& text) { target = ArrayLocation::parse(text); });
}

std::vector<std::filesystem::path> pathsOf(std::initializer_list<std::optional<ArrayLocation>> locations) {
  std::vector<std::filesystem::path> paths;
  for (const auto& location : locations) {
    if (location) paths.push_back(location->path);
  }
  return paths;
}

Problem loadProblem(const std::function<ProblemArrays()>& read, Progress& progress) {
  const ProgressLine line(progress);
  Problem problem = Problem::of(read(), progress);
  for (const std::string& note : problem.arrays.notes) printMessage(note);
  return problem;
}

}  // namespace pdscope
