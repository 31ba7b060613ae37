#include "app/run_flags.h"

#include "app/terminal.h"
#include "core/base/parallel.h"

namespace pdscope {
namespace {

void declareProblem(Flags& flags, ProblemSource& source, ModelOptions& model) {
  const auto location = [&](const char* name, std::optional<ArrayLocation>& target, const char* help) {
    flags.option(name, "FILE[:NAME]", help,
                 [&target](const std::string& text) { target = ArrayLocation::parse(text); });
  };
  flags.text("FILE", "", source.file, "a problem file with the arrays A, b and perhaps x_true and weights; or a table");
  flags.group("Problem");
  location("-A", source.a, "the matrix");
  location("-b", source.b, "the measurements");
  location("--truth", source.truth, "the true x, for the signal error");
  location("--weights", source.weights, "a weight for each |x_j|; 0 leaves it unpenalised");
  flags.count("--column", "K", source.column, "which of several right-hand sides, counted from 1");
  flags.text("--response", "NAME", source.response, "take b from this column of the table, and A from the others");
  flags.option("--model", "bp", "basis pursuit: the least weighted l1 norm among least-squares solutions",
               [](const std::string& name) {
                 if (name != "bp") Flags::refuse("--model", "bp", name);
               });
  flags.flag("--nonnegative", model.nonnegative, "require x >= 0");
}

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
  flags.number("--tol", "T", options.tolerance, "relative and free of scale (default 1e-8)");
  flags.flag("--paper-stop", options.paperStop, "the paper's absolute rule at 1e-6, in place of --tol");
  flags.flag("--early-stop", options.earlyStop, "for noisy data: stop before x fits the noise, and refit");
  flags.count("--run-on", "N", options.runOnEpochs, "epochs to go on for after an early stop, for the history");
  flags.count("--max-epochs", "N", options.maxEpochs, "default 100000; what was reached is still written");
  flags.number("--time-limit", "SECONDS", options.timeLimit, "of solver time");
}

}  // namespace

void RunFlags::declare(Flags& flags, bool withSigma) {
  declareProblem(flags, source, settings.model);
  declareMethod(flags, settings.solver, withSigma);
  flags.count("--threads", "N", threads, "at most this many (default: one a core); the result is the same");
  declareStopping(flags, settings.solver);
}

Problem RunFlags::load(Progress& progress) const {
  settings.solver.validate();
  setThreadLimit(static_cast<int>(std::min<Index>(threads, std::numeric_limits<int>::max())));
  ProblemArrays arrays = readProblem(source, progress);
  Problem problem = Problem::of(std::move(arrays), progress);
  for (const std::string& note : problem.arrays.notes) printMessage(note);
  return problem;
}

std::vector<std::filesystem::path> RunFlags::inputs() const {
  std::vector<std::filesystem::path> paths{source.file};
  for (const auto& location : {source.a, source.b, source.truth, source.weights}) {
    if (location) paths.push_back(location->path);
  }
  return paths;
}

}  // namespace pdscope
