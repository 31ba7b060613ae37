#include "app/cli/terminal.h"
#include "app/commands/commands.h"
#include "app/commands/paper_figures.h"
#include "core/base/error.h"
#include "core/generate/experiments.h"
#include "core/solver/solver.h"
#include "core/studies/sweep.h"

namespace pdscope {

enum class PaperResult { Table1, Table2, Table3, Figures };
template <>
inline constexpr auto kNames<PaperResult> =
    std::to_array<Named<PaperResult>>({{PaperResult::Table1, "table1", "Table 1"},
                                       {PaperResult::Table2, "table2", "Table 2"},
                                       {PaperResult::Table3, "table3", "Table 3"},
                                       {PaperResult::Figures, "figures", "Figures"}});

namespace {

constexpr Index kMostTableEpochs = 5000;

// The paper tuned PDA's exponent for each problem, and fixed the others'.
Index epochsAsInPaper(const Model& model, SolverOptions options, Progress& progress) {
  options.maxEpochs = kMostTableEpochs;
  const double stated = options.steps.sigmaExponent.value_or(0);
  const auto exponents =
      options.method == Method::Pda ? std::vector{stated - 2, stated - 1, stated, stated + 1} : std::vector{stated};
  Index fewest = kMostTableEpochs;
  for (const SweepPoint& point : sweep(model, options, exponents, progress)) {
    if (point.report.status == Status::Optimal) fewest = std::min(fewest, point.report.epochs);
  }
  progress.checkpoint();
  return fewest;
}

std::string medianAndRange(Indices epochs) {
  std::ranges::sort(epochs);
  const auto text = [](Index count) { return fmt::format("{}{}", count, count == kMostTableEpochs ? "+" : ""); };
  if (epochs.size() == 1) return text(epochs[0]);
  return fmt::format("{} ({}–{})", text(epochs[epochs.size() / 2]), text(epochs.front()), text(epochs.back()));
}

// For each method, the epochs on each draw.
std::vector<Indices> runTableRow(const Experiment& row, Index draws, Progress& progress) {
  ProgressLine line(progress);
  std::vector<Indices> epochs(row.runs.size());
  for (GeneratorSpec spec = row.problem; std::cmp_less(spec.seed, draws); ++spec.seed) {
    const Model model = basisPursuit(Problem::of(generate(spec, progress), progress));
    line.show(fmt::format("{}: draw {} of {}", row.title, spec.seed + 1, draws));
    for (std::size_t i = 0; i < row.runs.size(); ++i)
      epochs[i].push_back(epochsAsInPaper(model, row.runs[i].solver, progress));
  }
  return epochs;
}

void reproduceTable(ProblemKind kind, bool quick, Index draws, Progress& progress) {
  std::vector<Experiment> rows = tableExperiments(kind);
  if (quick) rows.resize(1);
  fmt::print(
      "{} of Luke and Malitsky: epochs to their stopping rule.\nOurs are the median (and range) of {} random "
      "draws; the paper's are one draw.\n\n{:<24}",
      rows[0].group, draws, "");
  for (const Settings& run : rows[0].runs) fmt::print("{:>18} {:>6}", labelOf(run.solver.method), "paper");
  fmt::print("\n");
  for (const Experiment& row : rows) {
    const std::vector<Indices> epochs = runTableRow(row, draws, progress);
    fmt::print("{:<24}", row.title);
    for (std::size_t i = 0; i < epochs.size(); ++i)
      fmt::print("{:>18} {:>6}", medianAndRange(epochs[i]), row.publishedEpochs[i]);
    fmt::print("\n");
    std::fflush(stdout);
  }
}

void reproduceRobustPca(bool quick, Progress& progress) {
  std::vector<Experiment> rows = robustPcaExperiments();
  if (quick) rows.resize(1);
  fmt::print(
      "Table 3 of Luke and Malitsky: iterations to their stopping rule, on one "
      "draw.\n\n{:<32}{:<12}{:>11}{:>7}{:>6}{:>9}{:>12}\n",
      "", "Method", "Iterations", "paper", "SVDs", "Seconds", "Error in L");
  for (const Experiment& row : rows) {
    const Problem problem = Problem::of(generate(row.problem, progress), progress);
    for (std::size_t i = 0; i < row.runs.size(); ++i) {
      const Settings& run = row.runs[i];
      const Report report = solve(modelOf(problem, run), run.solver, progress).report;
      progress.checkpoint();
      const std::string method = fmt::format("{}PDA{}", run.solver.method == Method::Pda ? "" : "Coo-",
                                             run.model.svd == SvdKind::Exact ? "" : "-r");
      fmt::print("{:<32}{:<12}{:>11}{:>7}{:>6}{:>9.1f}{:>12.0e}{}\n", i == 0 ? row.title : "", method,
                 report.epochs * report.blocks, row.publishedEpochs[i], report.svds, report.seconds,
                 report.measures.signalError, isSolved(report.status) ? "" : "  unsolved");
      std::fflush(stdout);
    }
  }
}

class Reproduce final : public Command {
 public:
  Help help() const override {
    return {"reproduce", "Run the paper's experiments, and print our figures beside the published ones",
            "Examples:\n  pdscope reproduce table1 --quick\n  pdscope reproduce figures -o results --format pdf"};
  }

  void declare(Flags& flags) override {
    flags.choice<PaperResult>("WHAT", what_, "The table, or the four figures on noisy data.", true);
    flags.flag("--quick", quick_, "A table's smallest size only; 200 epochs for the figures.");
    flags.count("--draws", "N", draws_, "Random problems for each row of Tables 1 and 2 (default 5).");
    flags.text("-o,--output", "FOLDER", folder_, "For the figures (default: the current one).");
    flags.text("--format", "png|svg|pdf", format_, "The format of the figures (default png).");
    figures_.declare(flags);
  }

  ExitCode run(Progress& progress) override {
    if (draws_ < 1) throw InputError("--draws must be at least 1");
    if (what_ != PaperResult::Figures) figures_.check({});
    if (what_ == PaperResult::Figures) {
      std::error_code ignored;  // a folder that cannot be made is reported when its files are checked
      std::filesystem::create_directories(folder_, ignored);
      reproduceFigures(folder_, format_, figures_, quick_ ? 200 : 1000, progress);
    } else if (what_ == PaperResult::Table3) {
      reproduceRobustPca(quick_, progress);
    } else {
      reproduceTable(what_ == PaperResult::Table1 ? ProblemKind::Gaussian : ProblemKind::Dct, quick_, draws_, progress);
    }
    return kSolved;
  }

 private:
  PaperResult what_ = PaperResult::Table1;
  FigureOutput figures_;
  bool quick_ = false;
  Index draws_ = 5;
  std::filesystem::path folder_ = ".";
  std::string format_ = "png";
};

}  // namespace

std::unique_ptr<Command> makeReproduceCommand() { return std::make_unique<Reproduce>(); }

}  // namespace pdscope
