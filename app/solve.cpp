#include "app/json.h"
#include "app/outputs.h"
#include "app/run_flags.h"
#include "app/terminal.h"
#include "core/solver/solver.h"
#include "ui/workspace/run_figure.h"

namespace pdscope {
namespace {

void printReport(const Report& report) {
  fmt::print("{}\n", summaryOf(report));
  const auto row = [](std::string_view label, const auto& value) { fmt::print("  {:<17}{}\n", label, value); };
  row("Method", labelOf(report.method));
  if (!std::isnan(report.sigma))
    row("σ", fmt::format("{:.4g} (suggested {:.4g})", report.sigma, report.suggestedSigma));
  for (const auto& quantity : kNames<Quantity>) {
    const double value = report.measures[quantity.value];
    const bool inFull = quantity.value == Quantity::Objective || quantity.value == Quantity::Nonzeros;
    if (!std::isnan(value)) row(quantity.label, fmt::format("{:.{}g}", value, inFull ? 12 : 3));
  }
  row("Seconds", fmt::format("{:.3g}", report.seconds));
  constexpr std::size_t kMostEvents = 12;
  if (report.events.size() > kMostEvents)
    row("…", fmt::format("{} earlier events", report.events.size() - kMostEvents));
  for (const Event& event : std::span(report.events).last(std::min(kMostEvents, report.events.size()))) {
    row(fmt::format("Epoch {}", event.epoch), event.text);
  }
  if (!report.advice.empty()) fmt::print("{}\n", report.advice);
}

void warnOfSteps(const Solver& solver, const SolverOptions& options) {
  const Steps& steps = options.steps;
  if (solver.status() != Status::Running) return;
  if (options.method == Method::Auto) {
    if (!steps.tau && steps.factor == Steps().factor) return;
    printMessage("warning: auto chooses its own τ; --tau and --step-factor are for the other methods");
  } else if (const double condition = solver.stepScale().condition(steps); condition >= 1) {
    printMessage(fmt::format("warning: τσ‖Aᵢ‖² = {:.3g} is not under 1, so the run may diverge", condition));
  }
}

class Solve final : public Command {
 public:
  Help help() const override {
    return {"solve", "Solve one problem",
            "Examples:\n"
            "  pdscope solve problem.npz -o result.npz --plot run.pdf\n"
            "  pdscope solve -A A.csv -b b.csv --method block --sigma-exponent 11 --json\n"
            "  pdscope solve spectra.csv --response octane -o x.csv\n\n"
            "Exits with 0 when solved, 1 when not, and 2 on bad input. Ctrl+C keeps what was reached."};
  }

  void declare(Flags& flags) override {
    run_.declare(flags, true);
    flags.group("Output");
    flags.text("-o,--output", "FILE", output_, "the result: x and y in .npz; x in .npy or .csv");
    flags.text("--history", "FILE", history_, "one row an epoch (.csv, .npy)");
    flags.text("--plot", "FILE", plot_, "a figure of the run (.png, .svg, .pdf)");
    flags.flag("--json", json_, "print the report as one JSON object");
  }

  ExitCode run(Progress& progress) override {
    for (const auto& path : {output_, history_}) {
      if (!path.empty()) capacityOf(path);
    }
    if (!plot_.empty()) requireFigureFormat(plot_);
    requireSafeOutputs({output_, history_, plot_}, run_.inputs());

    std::optional<ProgressLine> line(std::in_place, progress);
    const Problem problem = run_.load(progress);
    const Result result = solve(basisPursuit(problem, run_.settings.model), run_.settings.solver, progress,
                                [this, &shown = *line](Solver& solver) { observe(solver, shown); });
    line.reset();

    Progress writing;  // not the user's: after Ctrl+C, what was reached is still written
    if (!output_.empty()) writeResult(output_, problem, result, writing);
    if (!history_.empty()) writeFile(history_, {historyTable(records_)}, writing);
    if (!plot_.empty()) writeFigure(plot_, figureOfRun(problem, records_, result));
    json_ ? printJson(toJson(result.report)) : printReport(result.report);
    return isSolved(result.report.status) ? kSolved : kUnsolved;
  }

 private:
  void observe(Solver& solver, ProgressLine& line) {
    if (solver.epoch() == 0) warnOfSteps(solver, run_.settings.solver);
    if (!history_.empty() || !plot_.empty()) {
      // An epoch that was cut short leaves the iterate as it was.
      if (!records_.empty() && records_.back().epoch == solver.epoch()) records_.pop_back();
      records_.push_back(solver.record());
    }
    if (!line.wantsText()) return;
    line.show(fmt::format("Epoch {} · residual {:.2e} · {} non-zeros", withThousands(solver.epoch()),
                          maxAbs(solver.iterate().residual), withThousands(countNonzeros(solver.iterate().x))));
  }

  RunFlags run_;
  std::filesystem::path output_;
  std::filesystem::path history_;
  std::filesystem::path plot_;
  bool json_ = false;
  std::vector<Record> records_;
};

}  // namespace

std::unique_ptr<Command> makeSolveCommand() { return std::make_unique<Solve>(); }

}  // namespace pdscope
