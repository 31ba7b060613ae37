#include "core/studies/race.h"

#include <QJsonArray>

#include "app/cli/common_flags.h"
#include "app/cli/json.h"
#include "app/cli/report_text.h"
#include "app/cli/safe_outputs.h"
#include "app/cli/terminal.h"
#include "app/commands/commands.h"
#include "app/commands/figure_output.h"
#include "app/commands/run_flags.h"
#include "core/formats/files.h"
#include "core/problem/history.h"
#include "ui/figures/convergence_plot.h"
#include "ui/plots/colors.h"
#include "ui/session/run_worker.h"
#include "ui/session/study_entry.h"
#include "ui/text.h"

namespace pdscope {
namespace {

// Auto has no σ that was chosen for it.
double chosenSigma(const Report& report) { return report.method == Method::Auto ? kNaN : report.sigma; }

// The solved runs by their passes, and then the others.
std::vector<Report> standingsOf(std::span<const Run> runs) {
  std::vector<Report> reports;
  for (const Run& run : runs) reports.push_back(run.state.report);
  std::ranges::stable_sort(reports, {},
                           [](const Report& report) { return isSolved(report.status) ? report.passes : kInfinity; });
  return reports;
}

Array standingsTable(const std::vector<Report>& reports) {
  Array table =
      tableWith("standings", {"solved", "sigma", "epochs", "passes", "seconds", "signal_error", "objective"},
                std::ssize(reports), [&](Index i) {
                  const Report& report = reports[i];
                  return std::tuple(isSolved(report.status), chosenSigma(report), report.epochs, report.passes,
                                    report.seconds, report.measures.signalError, report.measures.objective);
                });
  table.rowNames = {"method"};
  for (const Report& report : reports) table.rowNames.emplace_back(nameOf(report.method));
  return table;
}

void printStandings(const std::vector<Report>& reports, const std::vector<RaceField::Skipped>& skipped) {
  constexpr const char* kRow = "{:<18}{:>9}{:>9}{:>10}{:>10}{:>10}  {}\n";
  const auto number = [](double value) { return std::isnan(value) ? "" : fmt::format("{:.3g}", value); };
  fmt::print(kRow, "Method", "Passes", "Epochs", "Seconds", "σ", "Error", "Status");
  for (const Report& report : reports)
    fmt::print(kRow, labelOf(report.method), passesText(report.passes), withThousands(report.epochs),
               number(report.seconds), number(chosenSigma(report)), number(report.measures.signalError),
               endingOf(report));
  for (const RaceField::Skipped& each : skipped) fmt::print("{}.\n", each.reason);
}

class Race final : public Command {
 public:
  Help help() const override {
    return {"race", "Compare methods on one problem",
            "Examples:\n"
            "  pdscope race problem.npz --tune --plot race.pdf\n"
            "  pdscope race problem.npz --methods pda,coordinate --overlay mine.csv --plot race.svg\n"
            "  pdscope race problem.npz --model lasso --tune --from-optimum --plot race.png\n\n"
            "The methods are ranked by passes: one is the arithmetic of a product with A and one with its transpose.\n"
            "Exits with 1 when no run is solved. Ctrl+C keeps what was reached."};
  }

  void declare(Flags& flags) override {
    flags.text("--methods", "LIST", methods_,
               "Such as pda,coordinate,linesearch. By default, every method that suits the problem.");
    flags.flag("--tune", tunes_, "Give each method its best σ, among the powers of two times its suggested one.");
    flags.texts("--overlay", "FILE", overlays_,
                "A table of your own method's measures, to draw in the figure. Its header names passes, epoch or "
                "seconds, and measures such as signal_error.");
    problem_.declare(flags);
    settings_.declare(flags, allBut({"method", "algorithm"}));
    flags.group("Output");
    flags.text("-o,--output", "FILE", output_,
               "The standings, with a row for each method (.csv, .npy). An .npz or .mat also gets each history.");
    flags.text("--plot", "FILE", plot_, "A figure of the race (.png, .svg, .pdf).");
    flags.flag(
        "--from-optimum", fromOptimum_,
        "Draw the distance to the optimum and the objective's excess. Use it where the optimum is not the truth.");
    flags.flag("--json", json_, "Print the result as one JSON object.");
    figure_.declare(flags);
  }

  ExitCode run(Progress& progress) override {
    settings_.apply();
    const std::vector<Method> methods = methodsListed(methods_);
    const std::vector<Run> overlays = checkedOverlays(progress);
    const auto loaded =
        std::make_shared<const LoadedProblem>(LoadedProblem::of(problem_.load(settings_.settings.model, progress)));
    const RaceField field = fieldOf(loaded->problem, methods, progress);
    if (field.entrants.empty() && !progress.cancelled()) throw InputError("{}", field.skipped.at(0).reason);

    std::vector<Run> runs;
    for (const Settings& settings : field.entrants) {
      if (!progress.cancelled()) runs.push_back(runOf(*loaded, settings, static_cast<int>(runs.size()) + 1, progress));
    }
    const std::vector<Report> standings = standingsOf(runs);
    if (!output_.empty()) writeTables(runs, standings);
    std::vector<Run> drawn = runs;
    drawn.insert(drawn.end(), overlays.begin(), overlays.end());
    if (!plot_.empty()) figure_.write(plot_, figureOf(*loaded, drawn, progress));
    json_ ? printRuns(runs, field.skipped) : printStandings(standings, field.skipped);
    return !standings.empty() && isSolved(standings[0].status) && !progress.cancelled() ? kSolved : kUnsolved;
  }

 private:
  std::vector<Run> checkedOverlays(Progress& progress) {
    for (const char* flag : {"--sigma", "--sigma-exponent", "--tau", "--adapt"}) {
      if (tunes_ && settings_.given.contains(flag))
        throw InputError("--tune chooses the steps itself, so it takes no {}", flag);
    }
    if (!output_.empty()) capacityOf(output_);
    figure_.check(plot_);
    std::vector<std::filesystem::path> inputs = problem_.inputs();
    inputs.insert(inputs.end(), overlays_.begin(), overlays_.end());
    requireSafeOutputs({output_, plot_}, std::move(inputs));
    if (plot_.empty() && (fromOptimum_ || !overlays_.empty()))
      printNote(fmt::format("warning: {} has no effect here; it is for --plot",
                            fromOptimum_ ? "--from-optimum" : "--overlay"));
    std::vector<Run> runs;
    const auto ofMethods = static_cast<int>(namesOf<Method>().size());
    const int spare = kRunColors - ofMethods;
    for (int place = 0; const std::string& path : overlays_) {
      runs.push_back({.id = 1000 + place,
                      .look = {.color = runColor(ofMethods + place % spare).darker(100 + 60 * (place / spare))},
                      .state = RunState::of(Overlay::read(path, progress)),
                      .overlay = path});
      ++place;
    }
    return runs;
  }

  RaceField fieldOf(const Problem& problem, const std::vector<Method>& methods, Progress& progress) {
    // A flag such as --block-width acts on some of the methods, so it is idle only where it acts on none.
    SettingsFlags ofModel = settings_;
    for (const Parameter& parameter : methodParameters(ofModel.settings.solver))
      ofModel.given.erase(parameter.flagName());
    const Settings settings = ofModel.settingsFor(problem);
    std::map<std::string, std::size_t> idle;
    for (const Method method : methods) {
      SolverOptions own = settings.solver;
      own.method = method;
      for (const std::string& warning :
           warningsOnIdle(methodParameters(own, capabilitiesOf(problem, settings.model)), settings_.given)) {
        if (++idle[warning] == methods.size()) printNote(warning);
      }
    }
    if (!tunes_) {
      RaceField field = RaceField::of(problem, settings, methods);
      if (methods_.empty()) field.skipSlow(problem, progress);
      for (Settings& entrant : field.entrants) entrant.solver.steps = settings.solver.steps;
      return field;
    }
    tuning_.settings = settings;
    tuning_.methods = methods;
    tuning_.skipsSlow = methods_.empty();
    if (settings_.given.contains("--max-epochs")) tuning_.mostEpochs = settings.solver.maxEpochs;
    ProgressLine line(progress);
    tuning_.run(problem, progress, [&] {
      if (line.wantsText())
        line.show(fmt::format("{} of {} methods tuned", tuning_.solvesDone(), tuning_.solvesPlanned()));
    });
    return tuning_.field();
  }

  // The runs take turns, so that their times compare.
  Run runOf(const LoadedProblem& loaded, const Settings& settings, int id, Progress& progress) const {
    const Method method = settings.solver.method;
    const bool keepsHistory = !plot_.empty() || (!output_.empty() && capacityOf(output_) == Capacity::Archive);
    std::vector<Record> records;
    Replay replay;
    ProgressLine line(progress);
    Result result = solve(loaded.model(settings), settings.solver, progress, [&](Solver& solver) {
      if (line.wantsText())
        line.show(fmt::format("{}: {}", labelOf(method), progressText(solver, loaded.problem.cols())));
      if (!keepsHistory ||
          (solver.status() == Status::Running && !survivesThinning(solver.epoch(), kRecordsPerDoubling)))
        return;
      solver.recordIn(records);
      if (fromOptimum_) replay.offer(solver.epoch(), solver.iterate().x.head(loaded.problem.cols()), Vector());
    });
    return {.id = id,
            .look = {.color = runColor(static_cast<int>(method))},
            .settings = settings,
            .state = RunState::of(loaded, settings.model, std::move(records), std::move(result), std::move(replay))};
  }

  void writeTables(std::span<const Run> runs, const std::vector<Report>& standings) const {
    std::vector arrays{standingsTable(standings)};
    if (capacityOf(output_) == Capacity::Archive) {
      const std::vector<std::string> names = arrays[0].rowNames;
      arrays.push_back(Array::ofLines("methods", {names.begin() + 1, names.end()}));
      arrays.push_back(Array::ofLines("standings_columns", arrays[0].columnNames));
      for (const Run& run : runs) {
        std::string name = "history_" + std::string(nameOf(run.settings.solver.method));
        std::ranges::replace(name, '-', '_');
        if (std::ranges::count(arrays, name, &Array::name) == 0)
          arrays.push_back(historyTable(run.state.history.records()).renamed(name));
      }
      arrays.push_back(Array::ofLines("history_columns", arrays.back().columnNames));
    }
    Progress writing;  // not the user's: after Ctrl+C, what was reached is still written
    writeFile(output_, arrays, writing);
  }

  static void printRuns(std::span<const Run> runs, const std::vector<RaceField::Skipped>& skipped) {
    QJsonArray reports;
    for (const Run& run : runs) reports.append(toJson(run.state.report));
    QJsonArray leftOut;
    for (const auto& [method, reason] : skipped)
      leftOut.append(QJsonObject{{"method", toQString(nameOf(method))}, {"reason", toQString(reason)}});
    printJson({{"runs", reports}, {"skipped", leftOut}});
  }

  Figure figureOf(const LoadedProblem& loaded, std::span<const Run> runs, Progress& progress) const {
    Views views;
    views.adaptTo(loaded.capabilities(settings_.settings).fitsExactly);
    std::vector<Optimum> optima;
    std::vector<double> passes;
    for (const Run& run : runs) {
      if (run.isOverlay() && !run.state.history.records().empty()) views.suit(run.state.history.records().back());
      passes.push_back(run.state.report.passes);
    }
    views.makeRoomFor(passes);
    if (fromOptimum_ && !progress.cancelled()) {
      optima.push_back(Optimum::of(loaded.problem, runs[0].settings.model, progress));
      if (!optima[0].x) printNote("warning: Auto proved no optimum within a minute, so there is none to measure from");
      views.left = {.reading = Reading::Distance};
      views.right = {.reading = Reading::Excess};
    }
    Figure figure{.rows = {{}}, .sizeMm = {180, tunes_ ? 160.0 : 90.0}};
    for (const Curve& curve : {views.left, views.right})
      figure.rows[0].push_back({convergencePlot(&loaded, runs, nullptr, curve, views, optima)});
    for (const Run& run : runs) {
      const auto shows = [name = run.labelAmong(runs)](const FigurePanel& panel) {
        return std::ranges::count(panel.plot.series, name, &Series::name) > 0;
      };
      if (run.isOverlay() && std::ranges::none_of(figure.rows[0], shows))
        printNote(
            fmt::format("warning: {} is not in the figure, since it lacks the axis or the measures that are drawn{}",
                        run.overlay.string(), fromOptimum_ ? "; --from-optimum needs its objective" : ""));
    }
    if (tunes_) figure.rows.push_back({{plotsOfStudy(tuning_, {})[0]}});
    return figure;
  }

  ProblemFlags problem_;
  SettingsFlags settings_;
  std::string methods_;
  bool tunes_ = false;
  TunedRace tuning_;
  std::vector<std::string> overlays_;
  std::filesystem::path output_;
  std::filesystem::path plot_;
  bool fromOptimum_ = false;
  bool json_ = false;
  FigureOutput figure_;
};

}  // namespace

std::unique_ptr<Command> makeRaceCommand() { return std::make_unique<Race>(); }

}  // namespace pdscope
