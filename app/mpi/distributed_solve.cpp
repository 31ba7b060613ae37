#include "app/mpi/distributed_solve.h"

#include "app/cli/common_flags.h"
#include "app/cli/json.h"
#include "app/cli/report_text.h"
#include "app/cli/safe_outputs.h"
#include "app/cli/terminal.h"
#include "core/cluster/distributed_run.h"
#include "core/cluster/sliced_problem.h"
#include "core/loading/problem_source.h"
#include "core/problem/history.h"

namespace pdscope {
namespace {

constexpr double kSecondsBetweenNews = 30;

class DistributedSolve final : public Command {
 public:
  explicit DistributedSolve(std::function<const Communicator&()> communicator)
      : communicator_(std::move(communicator)) {}

  Help help() const override {
    return {"solve", "Solve basis pursuit with the columns of A spread over the ranks",
            "Examples:\n"
            "  mpirun -n 8 pdscope-mpi solve -A A.npy -b b.npy -o result.npz --checkpoint job.npz\n"
            "  pdscope result.npz\n\n"
            "Exits with 0 when solved, 1 when not, and 2 on bad input. Start one rank for each core."};
  }

  void declare(Flags& flags) override {
    flags.option("FILE", "", "Not taken: A comes from a .npy file of its own.", [](const std::string& file) {
      throw InputError(
          "give the arrays with -A and -b. For {0}: pdscope convert {0}:A A.npy, and then -A A.npy -b {0}:b", file);
    });
    flags.group("Problem");
    flags.option("-A", "FILE.npy", "The matrix, best in Fortran order.", [this](const std::string& path) {
      source_.a = ArrayLocation{path, {}};
    });
    flags.declare(parametersOf(source_), given_,
                  only({"b", "truth", "weights", "transpose", "table/skip_rows", "table/take_rows", "table/columns",
                        "table/exclude", "table/missing", "table/decimal"}));
    flags.declare(modelParameters(settings_.model), given_, only({"nonnegative"}));
    flags.option("--model", "bp", "Basis pursuit is the only one.", [](const std::string& model) {
      if (model != nameOf(ModelKind::BasisPursuit)) Flags::refuse("--model", "bp in pdscope-mpi", model);
    });
    flags.group("Method");
    flags.option("--method", "pda|block", "The paper's iterations (default block).", [this](const std::string& method) {
      if (method != "pda" && method != "block") Flags::refuse("--method", "pda or block in pdscope-mpi", method);
      given_.insert("--method");
      settings_.solver.method = method == "pda" ? Method::Pda : Method::Block;
    });
    flags.declare(methodParameters(settings_.solver), given_,
                  allBut({"method", "algorithm", "accelerate", "never_restarts", "subsets", "steps/adapt"}));
    flags.group("Stopping");
    flags.declare(stoppingParameters(settings_.solver), given_, allBut({"early_stop", "run_on_epochs"}));
    flags.group("Output");
    flags.text("-o,--output", "FILE", output_,
               "The result: .npz or .mat, which the window opens; or x alone in .npy, .csv or .mtx.");
    flags.text("--history", "FILE", history_, "One row an epoch (.csv, .npy); each costs a pass over A.");
    flags.text("--checkpoint", "FILE.npz", persistence_.checkpoint,
               "Resume from this if it exists, and keep it up to date.");
    flags.number("--checkpoint-every", "SECONDS", persistence_.checkpointSeconds, "Default 60.");
    flags.flag("--json", json_, "Print the report as one JSON object.");
  }

  ExitCode run(Progress& progress) override {
    const Communicator& communicator = communicator_();
    communicator.attempt([&] { checkFlags(); });
    communicator.attemptOnRoot([&] {
      requireSafeOutputs({output_, history_, persistence_.checkpoint}, pathsOf(parametersOf(source_)));
    });
    const Problem problem = readSlicedProblem(communicator, source_);
    chooseBlocksPerStep(problem);
    if (communicator.isRoot()) printNotes(problem, communicator.size());
    const bool keepsRun = writesArchive() || !persistence_.checkpoint.empty();
    persistence_.history = !history_.empty() ? Persistence::History::EveryEpoch
                           : keepsRun        ? Persistence::History::Thinned
                                             : Persistence::History::None;
    persistence_.rescue = [this](const RunFile& run) {
      write(run);
      printMessage(fmt::format("stopping; what was reached at epoch {} is written", run.result.report.epochs));
    };
    const RunFile run =
        solveDistributed(communicator, problem, settings_, persistence_, progress, [&](const Solver& solver) {
          if (communicator.isRoot()) tell(solver, problem);
        });
    communicator.attemptOnRoot([&] { conclude(run); });
    return isSolved(run.result.report.status) ? kSolved : kUnsolved;
  }

 private:
  bool writesArchive() const { return !output_.empty() && capacityOf(output_) == Capacity::Archive; }

  // Each step sums over all ranks, so a large problem takes several blocks in one. A method that the user has set stays
  // as it is.
  void chooseBlocksPerStep(const Problem& problem) {
    constexpr Index kMost = 16;
    constexpr Index kFewestSteps = 40;
    if (given_.contains("--method") || given_.contains("--block-width") || given_.contains("--blocks-per-step") ||
        given_.contains("--sigma") || given_.contains("--tau"))
      return;
    settings_.solver.blocksPerStep =
        std::clamp<Index>(problem.cols() / settings_.solver.blockWidth / kFewestSteps, 1, kMost);
  }

  void checkFlags() const {
    settings_.solver.validate();
    if (!(persistence_.checkpointSeconds >= 0)) throw InputError("--checkpoint-every must be 0 or more seconds");
    for (const auto& path : {output_, history_}) {
      if (!path.empty()) capacityOf(path);
    }
  }

  void printNotes(const Problem& problem, Index ranks) {
    noteIdleFlags(parametersOf(settings_), given_);
    for (const std::string& note : problem.arrays.notes) printNote(note);
    if (settings_.solver.method == Method::Block && settings_.solver.blockWidth < ranks)
      printNote(
          "warning: a block has fewer columns than there are ranks, so some wait in each step; raise --block-width");
  }

  void tell(const Solver& solver, const Problem& problem) {
    if (!firstEpoch_) {
      firstEpoch_ = solver.epoch();
      warnOfSteps(solver, settings_.solver);
      if (solver.epoch() > 0)
        printMessage(
            fmt::format("resuming {} at epoch {}", persistence_.checkpoint.string(), withThousands(solver.epoch())));
    }
    if (sinceNews_.seconds() < kSecondsBetweenNews) return;
    printMessage(progressText(solver, problem.cols()));
    sinceNews_ = {};
  }

  void write(const RunFile& run) const {
    Progress writing;
    if (!output_.empty())
      writeFile(output_, writesArchive() ? run.arrays() : std::vector{Array::ofVector("x", run.result.x)}, writing);
    if (!history_.empty()) writeFile(history_, {historyTable(run.records)}, writing);
  }

  void conclude(const RunFile& run) const {
    write(run);
    if (!json_) return printReport(run.result.report, {}, settings_.model);
    QJsonObject object = toJson(run.result.report);
    object["ranks"] = qint64{run.ranks};
    object["blocks_per_step"] = qint64{settings_.solver.blocksPerStep};
    object["first_epoch"] = qint64{firstEpoch_.value_or(0)};
    printJson(object);
  }

  std::function<const Communicator&()> communicator_;
  ProblemSource source_;
  GivenFlags given_;
  Settings settings_{.solver = {.method = Method::Block}};
  Persistence persistence_;
  std::filesystem::path output_;
  std::filesystem::path history_;
  bool json_ = false;
  std::optional<Index> firstEpoch_;
  Stopwatch sinceNews_;
};

}  // namespace

std::unique_ptr<Command> makeDistributedSolveCommand(std::function<const Communicator&()> communicator) {
  return std::make_unique<DistributedSolve>(std::move(communicator));
}

}  // namespace pdscope
