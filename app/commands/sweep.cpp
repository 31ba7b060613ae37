#include "core/studies/sweep.h"

#include <QJsonArray>

#include "app/cli/json.h"
#include "app/cli/terminal.h"
#include "app/commands/commands.h"
#include "app/commands/run_flags.h"
#include "app/commands/study_run.h"
#include "core/base/error.h"
#include "core/studies/draws.h"
#include "core/studies/path.h"
#include "core/studies/race.h"
#include "core/studies/step_plane.h"
#include "core/studies/width_sweep.h"
#include "ui/plots/colors.h"

namespace pdscope {
namespace {

constexpr const char* kSweptNames = "sigma|steps|block-width|seed|lambda|delta";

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

class Sweep final : public Command {
 public:
  Help help() const override {
    return {"sweep", "Solve over a range of steps, block widths, seeds, lambda or delta",
            "Examples:\n  pdscope sweep problem.npz --method block --from 6 --to 16 --max-epochs 3000\n"
            "  pdscope sweep problem.npz --model lasso --over lambda -o path.csv\n"
            "  pdscope sweep problem.npz --over steps --plot plane.pdf\n"
            "  pdscope sweep --over seed --generate gaussian --methods pda,block,coordinate --plot bands.pdf\n\n"
            "The method is block unless given, since auto finds its own steps.\n"
            "Over lambda or delta, the defaults are auto, --tol 1e-5 and --max-epochs 2000.\n"
            "Exits with 1 when no run is solved, or when a value of lambda or delta is not solved."};
  }

  void declare(Flags& flags) override {
    settings_.settings.solver.method = Method::Block;
    // Flags are applied in the order of declaration, so the solver's flags override the defaults set here.
    flags.option("--over", kSweptNames, "What to vary (default sigma). steps is sigma and tau together.",
                 [this](const std::string& name) {
                   if (!toQString(kSweptNames).split('|').contains(toQString(name)))
                     Flags::refuse("--over", std::string("one of ") + kSweptNames, name);
                   over_ = name;
                   if (name != "lambda" && name != "delta") return;
                   settings_.settings.solver = PathOptions().solver;
                   settings_.given.insert("--tol");
                 });
    flags.number("--from", "J", from_, "The first exponent (default: 5 under the suggested one); or the least value.");
    flags.number("--to", "J", to_, "The last exponent (default: 5 over it); or the largest value.");
    flags.number("--by", "D", by_, "The distance between exponents (default 1).");
    flags.count("--count", "N", count_, "How many values of lambda or delta (default 46), or how many seeds (10).");
    flags.declare(plane_.parameters(), planeFlags_);
    flags.text("--methods", "LIST", methods_, "Over seed: the methods to compare, such as pda,block.");
    flags.group("Over seed: a new problem for each, in place of FILE");
    flags.choice<ProblemKind>("--generate", generated_, "The kind of problem.");
    flags.declare(parametersOf(spec_), specFlags_,
                  only({"rows", "cols", "rank", "nonzeros", "noise", "noise_level", "scattered"}));
    flags.group("Options");
    problem_.declare(flags);
    settings_.declare(flags, allBut({"steps/sigma", "steps/sigma_exponent"}));
    run_.declare(flags,
                 "A table with a row for each run (.csv, .npy). An .npz or .mat also gets x along a path, or the bands "
                 "over seeds.");
  }

  ExitCode run(Progress& progress) override {
    settings_.apply();
    if (from_ && to_ && *from_ > *to_) throw InputError("--from {:g} is past --to {:g}", *from_, *to_);
    requireSuitableFlags();
    run_.requireOutputs(problem_.inputs());
    const Problem problem = generated_ ? loadProblem([&] { return generate(firstDraw(), progress); }, progress)
                                       : problem_.load(settings_.settings.model, progress);
    const Settings settings = settings_.settingsFor(problem);
    const bool succeeded = over_ == "sigma"         ? sweepSigma(problem, settings, progress)
                           : over_ == "steps"       ? mapSteps(problem, settings, progress)
                           : over_ == "block-width" ? sweepWidth(problem, settings, progress)
                           : over_ == "seed"        ? repeat(problem, settings, progress)
                                                    : sweepParameter(problem, settings, progress);
    return succeeded && !progress.cancelled() ? kSolved : kUnsolved;
  }

 private:
  static constexpr Index kMostRuns = 10'000;

  void requireSuitableFlags() const {
    const auto require = [this](bool isGiven, std::string_view flags, const char* names) {
      if (isGiven && !toQString(names).split('|').contains(toQString(over_)))
        throw InputError("{} is for --over {}", flags, names);
    };
    require(from_ || to_, "--from or --to", "sigma|lambda|delta");
    require(by_.has_value(), "--by", "sigma");
    require(count_.has_value(), "--count", "lambda|delta|seed");
    require(!planeFlags_.empty(), "--reach or --patience", "steps");
    require(generated_ || !methods_.empty(), "--generate or --methods", "seed");
    if (!generated_ && !specFlags_.empty()) throw InputError("{} is for --generate", *specFlags_.begin());
    if (generated_ && !problem_.given.empty()) throw InputError("give either a problem's files or --generate");
  }

  GeneratorSpec firstDraw() const {
    GeneratorSpec spec = spec_;
    spec.kind = generated_.value_or(ProblemKind::Gaussian);
    if (!specFlags_.contains("--rows")) spec.rows = traitsOf(spec.kind).rows;
    if (!specFlags_.contains("--cols")) spec.cols = traitsOf(spec.kind).cols;
    if (spec.noiseLevel && !spec.noise) spec.noise = Noise::Gaussian;
    spec.seed = settings_.settings.solver.seed;
    spec.nonnegative = settings_.settings.model.nonnegative;
    return spec;
  }

  bool mapSteps(const Problem& problem, const Settings& settings, Progress& progress) const {
    StepPlane study = plane_;
    study.settings = settings;
    study.validate();
    run_.runAndWrite(study, problem, progress);
    const StepPlane::Cell* best = study.best();
    const double sigma = best != nullptr ? study.sigmaAt(static_cast<double>(best->column)) : kNaN;
    const double factor = best != nullptr ? study.conditionAt(best->column, best->row) : kNaN;
    run_.print(study,
               {{"over", "steps"},
                {"epoch_limit", qint64{study.epochLimit}},
                {"best", best != nullptr ? QJsonObject{{"sigma", sigma}, {"step_factor", factor}} : QJsonValue()}},
               best == nullptr
                   ? "No run converged.\n"
                   : fmt::format("Best: --sigma {:g} --step-factor {:g}, with the fewest epochs.{}\n", sigma, factor,
                                 factor < 1 ? "" : " The theorem does not cover a factor over 1."));
    return best != nullptr;
  }

  bool sweepWidth(const Problem& problem, const Settings& settings, Progress& progress) const {
    if (settings.solver.method != Method::Block) throw InputError("--over block-width is for --method block");
    WidthSweep study;
    study.settings = settings;
    if (settings_.given.contains("--max-epochs")) study.mostEpochs = settings.solver.maxEpochs;
    run_.runAndWrite(study, problem, progress);
    const WidthSweep::Point* best = study.best();
    run_.print(study,
               {{"over", "block-width"}, {"best", best != nullptr ? QJsonValue(qint64{best->width}) : QJsonValue()}},
               best == nullptr ? "No run converged.\n"
                               : fmt::format("Best: --block-width {}, with the least time.\n", best->width));
    return best != nullptr;
  }

  bool repeat(const Problem& problem, Settings settings, Progress& progress) const {
    ManyDraws study;
    study.count = count_.value_or(study.count);
    if (generated_) study.generator = firstDraw();
    if (!generated_)
      printNote("the problem stays the same, so only the order of the blocks is drawn; --generate draws problems too");
    if (settings_.given.contains("--max-epochs")) study.mostEpochs = settings.solver.maxEpochs;
    for (const Method method : methodsListed(methods_.empty() ? nameOf(settings.solver.method) : methods_)) {
      settings.solver.method = method;
      study.entrants.push_back(
          {std::string(labelOf(method)), settings, runColor(static_cast<int>(method)).rgb() & RGB_MASK});
    }
    study.validate();
    run_.runAndWrite(study, problem, progress);
    QJsonArray summaries;
    std::string text;
    for (Index i = 0; const ManyDraws::Entrant& entrant : study.entrants) {
      const auto [trials, solved, epochs, seconds, passes] = study.summary(i++);
      summaries.append(QJsonObject{{"method", toQString(nameOf(entrant.settings.solver.method))},
                                   {"solved", qint64{solved}},
                                   {"median_epochs", epochs.median},
                                   {"median_passes", passes.median},
                                   {"median_seconds", seconds.median}});
      text += fmt::format(
          "Run {}, {}: {} of {} solved. Median {:g} epochs ({:g} to {:g} in the middle half) and {:.3g} s.\n", i,
          entrant.name, solved, trials, epochs.median, epochs.lower, epochs.upper, seconds.median);
    }
    run_.print(study, {{"over", "seed"}, {"summary", summaries}}, text);
    return std::ranges::any_of(study.trials,
                               [](const ManyDraws::Trial& trial) { return isSolved(trial.outcome.status); });
  }

  bool sweepSigma(const Problem& problem, const Settings& settings, Progress& progress) const {
    SigmaSweep study;
    study.settings = settings;
    study.range = exponentRange(modelOf(problem, settings), settings.solver, progress);
    run_.runAndWrite(study, problem, progress);
    const std::vector<SweepPoint> points(study.points.rbegin(), study.points.rend());
    const std::optional<double> best = bestExponent(points);
    run_.json ? printJson(sweepJson(points, best)) : printSweep(points, best);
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
    run_.runAndWrite(study, problem, progress);
    std::optional<double> best;
    if (problem.truth && !study.points.empty()) {
      const auto error = [](const PathPoint& point) { return point.measures.signalError; };
      best = std::ranges::min_element(study.points, {}, error)->parameter;
    }
    const bool complete = study.solvesDone() == study.solvesPlanned();
    run_.print(study, {{"over", toQString(over_)}, {"best", best ? QJsonValue(*best) : QJsonValue()}},
               best ? fmt::format("Best: --{} {:g}, with the least signal error.\n", over_, *best) : "");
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
  StepPlane plane_;
  GivenFlags planeFlags_;
  std::string methods_;
  std::optional<ProblemKind> generated_;
  GeneratorSpec spec_;
  GivenFlags specFlags_;
  StudyRun run_;
};

}  // namespace

std::unique_ptr<Command> makeSweepCommand() { return std::make_unique<Sweep>(); }

}  // namespace pdscope
