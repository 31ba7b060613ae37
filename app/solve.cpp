#include "app/run_flags.h"
#include "app/single_run.h"

namespace pdscope {
namespace {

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
    problem_.declare(flags);
    solver_.declare(flags, true);
    run_.declare(flags, "the result: x and y in .npz or .mat; x in .npy, .csv or .mtx");
  }

  ExitCode run(Progress& progress) override {
    solver_.apply();
    if (!run_.output.empty()) capacityOf(run_.output);
    run_.requireOutputs(problem_.inputs());
    const Problem problem = problem_.load(progress);
    const Result result = run_.solve(problem, {problem_.model, solver_.options}, progress);
    if (Progress writing; !run_.output.empty()) writeResult(run_.output, problem, result, writing);
    return run_.conclude(problem, result);
  }

 private:
  ProblemFlags problem_;
  SolverFlags solver_;
  SingleRun run_;
};

}  // namespace

std::unique_ptr<Command> makeSolveCommand() { return std::make_unique<Solve>(); }

}  // namespace pdscope
