#include "core/studies/sweep.h"

#include <QJsonArray>

#include "app/cli/json.h"
#include "app/cli/safe_outputs.h"
#include "app/cli/terminal.h"
#include "app/commands/commands.h"
#include "app/commands/run_flags.h"
#include "core/base/error.h"
#include "core/io/files.h"
#include "core/studies/path.h"

namespace pdscope {
namespace {

void printSweep(const std::vector<SweepPoint>& points, std::optional<double> best) {
  fmt::print("{:>7}  {:>9}  {:>8}  {:>8}  {:>11}  {}\n", "j", "σ", "Epochs", "Seconds", "Least error", "Status");
  for (const auto& [exponent, report] : points) {
    fmt::print("{:>7g}  {:>9.3g}  {:>8}  {:>8.3f}  {:>11}  {}{}\n", exponent, report.sigma,
               withThousands(report.epochs), report.seconds,
               std::isnan(report.leastError) ? "" : fmt::format("{:.2e}", report.leastError), labelOf(report.status),
               exponent == best ? "  ← best" : "");
  }
  if (!best) return fmt::print("No run converged. Allow more epochs, or try another range.\n");
  fmt::print("Best: --sigma-exponent {:g}, with the {}.\n", *best,
             goalOf(points) == SweepGoal::Epochs ? "fewest epochs" : "least signal error");
  if (points.size() > 1 && (best == points.front().exponent || best == points.back().exponent)) {
    fmt::print("That is the end of the range, so a better one may lie beyond it.\n");
  }
}

QJsonObject sweepJson(const std::vector<SweepPoint>& points, std::optional<double> best) {
  QJsonArray runs;
  for (const auto& [exponent, report] : points) {
    QJsonObject run = toJson(report);
    run["sigma_exponent"] = exponent;
    runs.append(run);
  }
  return {{"runs", runs},
          {"best", best ? QJsonValue(*best) : QJsonValue()},
          {"goal", goalOf(points) == SweepGoal::Epochs ? "epochs" : "least_signal_error"}};
}

void printTable(const Array& table, const Matrix& values) {
  for (const std::string& name : table.columnNames) fmt::print("{:>14}", name);
  for (const auto& row : values.rowwise()) {
    fmt::print("\n");
    for (const double value : row) fmt::print("{:>14}", std::isnan(value) ? "" : fmt::format("{:.6g}", value));
  }
  fmt::print("\n");
}

QJsonArray tableJson(const Array& table, const Matrix& values) {
  QJsonArray rows;
  for (const auto& row : values.rowwise()) {
    QJsonObject object;
    for (Index i = 0; i < row.size(); ++i)
      object[jsonText(table.columnNames[i])] = std::isfinite(row[i]) ? QJsonValue(row[i]) : QJsonValue();
    rows.append(object);
  }
  return rows;
}

class Sweep final : public Command {
 public:
  Help help() const override {
    return {"sweep", "Solve over a range of sigma, lambda or delta, and find the best",
            "Examples:\n  pdscope sweep problem.npz --method block --from 6 --to 16 --max-epochs 3000\n"
            "  pdscope sweep problem.npz --model lasso --over lambda -o path.csv\n\n"
            "Over sigma, the method is block unless given, since auto finds its own sigma.\n"
            "Over lambda or delta, the defaults are auto, --tol 1e-5 and --max-epochs 2000.\n"
            "Exits with 1 when there is no best sigma, or when a value of lambda or delta is not solved."};
  }

  void declare(Flags& flags) override {
    settings_.settings.solver.method = Method::Block;
    // Flags are applied in the order of declaration, so the solver's flags override the defaults set here.
    flags.option("--over", "sigma|lambda|delta", "What to vary (default sigma).", [this](const std::string& name) {
      if (name != "sigma" && name != "lambda" && name != "delta")
        Flags::refuse("--over", "one of sigma|lambda|delta", name);
      over_ = name;
      if (name == "sigma") return;
      settings_.settings.solver = PathOptions().solver;
      settings_.given.insert("--tol");
    });
    flags.number("--from", "J", from_, "The first exponent (default: 5 under the suggested one); or the least value.");
    flags.number("--to", "J", to_, "The last exponent (default: 5 over it); or the largest value.");
    flags.number("--by", "D", by_, "The distance between exponents (default 1).");
    flags.count("--count", "N", count_, "How many values of lambda or delta (default 46).");
    flags.text("-o,--output", "FILE", output_,
               "A table with a row for each run (.csv, .npy). For a path, .npz and .mat also get x and the intercept.");
    flags.flag("--json", json_, "Print the runs and the best one as one JSON object.");
    problem_.declare(flags);
    settings_.declare(flags, allBut({"steps/sigma", "steps/sigma_exponent"}));
  }

  ExitCode run(Progress& progress) override {
    settings_.apply();
    if (from_ && to_ && *from_ > *to_) throw InputError("--from {:g} is past --to {:g}", *from_, *to_);
    if (!output_.empty()) capacityOf(output_);
    requireSafeOutputs({output_}, problem_.inputs());
    const Problem problem = problem_.load(settings_.settings.model, progress);
    const Settings settings = settings_.settingsFor(problem);
    const bool succeeded =
        over_ == "sigma" ? sweepSigma(problem, settings, progress) : sweepParameter(problem, settings, progress);
    return succeeded && !progress.cancelled() ? kSolved : kUnsolved;
  }

 private:
  static constexpr Index kMostRuns = 10'000;

  void runAndWrite(Study& study, const Problem& problem, Progress& progress) const {
    ProgressLine line(progress);
    study.run(problem, progress,
              [&] { line.show(fmt::format("{} of {} runs", study.solvesDone(), study.solvesPlanned())); });
    if (Progress writing; !output_.empty()) writeFile(output_, study.arraysFor(capacityOf(output_), problem), writing);
  }

  bool sweepSigma(const Problem& problem, const Settings& settings, Progress& progress) const {
    if (count_) throw InputError("--count is for --over lambda or delta; use --by");
    SigmaSweep study;
    study.settings = settings;
    study.range = exponentRange(modelOf(problem, settings), settings.solver, progress);
    runAndWrite(study, problem, progress);
    const std::vector<SweepPoint> points(study.points.rbegin(), study.points.rend());
    const std::optional<double> best = bestExponent(points);
    json_ ? printJson(sweepJson(points, best)) : printSweep(points, best);
    return best.has_value();
  }

  ExponentRange exponentRange(const Model& model, const SolverOptions& options, Progress& progress) const {
    const ProgressLine line(progress);
    const std::vector<double> around = exponentsAround(StepScale::of(model, options, progress));
    const double from = from_.value_or(std::min(around.front(), to_.value_or(kInfinity)));
    const double to = to_.value_or(std::max(around.back(), from));
    const double by = by_.value_or(1);
    if (!(by > 0 && (to - from) / by < kMostRuns))
      throw InputError("--by must be positive and leave at most {} runs from {:g} to {:g}", kMostRuns, from, to);
    return {from, to, by};
  }

  RegularizationPath pathFor(const Problem& problem, const Settings& settings) const {
    const std::optional<Regularization> parameter = capabilitiesOf(problem, settings.model).parameter;
    if (!parameter || parameter->name != over_)
      throw InputError("this model has no {}; lasso, lad, tv and rpca have lambda, and bpdn has delta", over_);
    if (settings.model.*parameter->member) throw InputError("--over {0} sets {0} itself; use --from and --to", over_);
    if (by_) throw InputError("--by is for --over sigma; use --count");
    if (!(from_.value_or(1) > 0 && to_.value_or(1) > 0)) throw InputError("--from and --to must be more than 0");
    RegularizationPath study;
    const Index count = count_.value_or(study.count);
    if (count < 2 || count > kMostRuns) throw InputError("--count must be from 2 to {}, not {}", kMostRuns, count);
    study.model = settings.model;
    study.options = {settings.solver, from_, to_};
    study.count = static_cast<int>(count);
    return study;
  }

  bool sweepParameter(const Problem& problem, const Settings& settings, Progress& progress) const {
    RegularizationPath study = pathFor(problem, settings);
    runAndWrite(study, problem, progress);
    std::optional<double> best;
    if (problem.truth && !study.points.empty()) {
      const auto error = [](const PathPoint& point) { return point.measures.signalError; };
      best = std::ranges::min_element(study.points, {}, error)->parameter;
    }
    const bool complete = study.solvesDone() == study.solvesPlanned();
    const Array table = study.table();
    const Matrix& values = *std::get<Array::Dense>(table.content);
    if (json_) {
      printJson({{"over", jsonText(over_)},
                 {"runs", tableJson(table, values)},
                 {"best", best ? QJsonValue(*best) : QJsonValue()},
                 {"complete", complete}});
    } else {
      printTable(table, values);
      if (best) fmt::print("Best: --{} {:g}, with the least signal error.\n", over_, *best);
    }
    if (!complete && !progress.cancelled())
      printMessage(fmt::format("Value {} of {} was not solved. It needs more epochs or time, or else cannot be met.",
                               study.solvesDone() + 1, study.count));
    return complete;
  }

  ProblemFlags problem_;
  SettingsFlags settings_;
  std::string over_ = "sigma";
  std::optional<double> from_;
  std::optional<double> to_;
  std::optional<double> by_;
  std::optional<Index> count_;
  std::filesystem::path output_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> makeSweepCommand() { return std::make_unique<Sweep>(); }

}  // namespace pdscope
