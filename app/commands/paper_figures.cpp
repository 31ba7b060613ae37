#include "app/commands/paper_figures.h"

#include "app/cli/safe_outputs.h"
#include "app/cli/terminal.h"
#include "core/generate/experiments.h"
#include "core/solver/solver.h"
#include "ui/plots/colors.h"
#include "ui/session/loaded_problem.h"
#include "ui/text.h"

namespace pdscope {
namespace {

constexpr Index kPicturedEpoch = 30;

struct NoisyRun {
  Problem problem;
  std::vector<Record> records;
  Vector pictured;  ///< x at the epoch that Figure 4 shows
  Result result;
};

NoisyRun runNoisy(ProblemKind kind, Noise noise, Index epochs, Progress& progress) {
  const Experiment experiment = noisyExperiment(kind, noise);
  NoisyRun run;
  {
    ProgressLine line(progress);
    run.problem = Problem::of(generate(experiment.problem, progress), progress);
    SolverOptions options = experiment.runs[0].solver;
    options.maxEpochs = epochs;
    run.result = solve(basisPursuit(run.problem), options, progress, [&](Solver& solver) {
      run.records.push_back(solver.record());
      if (solver.epoch() == kPicturedEpoch) run.pictured = solver.iterate().x;
      if (line.wantsText()) line.show(fmt::format("{}: epoch {}", experiment.title, solver.epoch()));
    });
  }
  progress.checkpoint();
  const Report& report = run.result.report;
  fmt::print("{:<16} {:<35} {:>11.2e} {:>9} {:>11.2e}\n", experiment.group, experiment.title, report.leastError,
             report.leastErrorEpoch, report.measures.signalError);
  return run;
}

FigurePanel curveOf(const NoisyRun& run, Quantity quantity, const QString& detail, int color) {
  std::vector<double> epochs;
  std::vector<double> values;
  for (const Record& record : run.records) {
    epochs.push_back(static_cast<double>(record.epoch));
    values.push_back(record.x[quantity]);
  }
  const auto shared = [](std::vector<double>& numbers) {
    return std::make_shared<const std::vector<double>>(std::move(numbers));
  };
  return {{.title = toQString(labelOf(quantity)) + detail,
           .x = {"Epoch", false, true},
           .y = {quantity == Quantity::SignalError ? "‖x − x*‖ / ‖x*‖" : "‖Aᵀ(Ax − b)‖", true},
           .series = {{.name = {}, .color = runColor(color), .x = shared(epochs), .y = shared(values)}},
           .marks = {},
           .placeholder = {}}};
}

Figure bothNoises(ProblemKind kind, Index epochs, Progress& progress) {
  Figure figure{{{}, {}}};
  for (const Noise noise : {Noise::Gaussian, Noise::Round}) {
    const NoisyRun run = runNoisy(kind, noise, epochs, progress);
    const bool rounded = noise == Noise::Round;
    const QString detail = rounded ? ", b rounded" : ", Gaussian noise";
    figure.rows[0].push_back(curveOf(run, Quantity::SignalError, detail, rounded ? 2 : 0));
    figure.rows[1].push_back(curveOf(run, Quantity::FeasibilityGap, detail, rounded ? 2 : 0));
  }
  return figure;
}

FigurePanel waveOf(const Problem& problem, const Vector& x, const QString& title, int color) {
  return {{.title = title,
           .x = {"Sample", false, true},
           .y = {"w"},
           .series = {{.name = {}, .color = runColor(color), .x = nullptr, .y = samplesFrom(problem.signalOf(x))}},
           .marks = {},
           .placeholder = {}}};
}

double waveError(const Problem& problem, const Vector& x) {
  return problem.signalOf(x - *problem.truth).norm() / problem.signalOf(*problem.truth).norm();
}

}  // namespace

void reproduceFigures(const std::filesystem::path& folder, const std::string& extension, const FigureOutput& output,
                      Index epochs, Progress& progress) {
  std::vector<std::filesystem::path> paths;
  for (int number = 1; number <= 4; ++number) paths.push_back(folder / fmt::format("figure{}.{}", number, extension));
  output.check(paths[0]);
  requireSafeOutputs(paths, {});

  fmt::print("{:<52} {:>11} {:>9} {:>11}\n", "Signal error of Block", "least", "at epoch",
             fmt::format("at {}", epochs));
  std::vector<Figure> figures{bothNoises(ProblemKind::Gaussian, epochs, progress),
                              bothNoises(ProblemKind::LowRank, epochs, progress)};
  const NoisyRun smooth = runNoisy(ProblemKind::SmoothSignal, Noise::Gaussian, epochs, progress);
  const Problem& problem = smooth.problem;
  figures.push_back(
      {{{curveOf(smooth, Quantity::SignalError, {}, 0), curveOf(smooth, Quantity::FeasibilityGap, {}, 0)}}, {180, 65}});
  figures.push_back(
      {{{waveOf(problem, *problem.truth, "Original signal", 0)},
        {waveOf(problem, smooth.pictured, QString("Reconstruction after %1 epochs").arg(kPicturedEpoch), 2)}}});

  fmt::print(
      "\nThe paper finds the least error within 100 epochs. Error of the smooth signal w:\n"
      "  after {} epochs: {:.2g} (paper 0.0036)\n  after {} epochs: {:.2g} (paper 0.016 after 1000)\n\n",
      kPicturedEpoch, waveError(problem, smooth.pictured), epochs, waveError(problem, smooth.result.x));
  for (std::size_t i = 0; i < figures.size(); ++i) {
    output.write(paths[i], figures[i]);
    fmt::print("Wrote {}\n", printable(paths[i].string()));
  }
}

}  // namespace pdscope
