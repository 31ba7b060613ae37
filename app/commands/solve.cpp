#include "app/cli/terminal.h"
#include "app/commands/commands.h"
#include "app/commands/run_flags.h"
#include "app/commands/single_run.h"
#include "core/commands/tiles.h"
#include "core/loading/answer_file.h"
#include "core/loading/frame_folder.h"
#include "core/loading/signal_file.h"
#include "ui/media/picture_file.h"

namespace pdscope {
namespace {

class Solve final : public Command {
 public:
  Help help() const override {
    return {"solve", "Solve one problem",
            "Examples:\n"
            "  pdscope solve problem.npz -o result.npz --plot run.pdf\n"
            "  pdscope solve -A A.csv -b b.csv --method block --sigma-exponent 11 --json\n"
            "  pdscope solve spectra.csv --response octane -o x.csv\n"
            "  pdscope solve problem.npz --model lasso --lambda 60\n"
            "  pdscope solve problem.npz --model bpdn --prior tv --nonnegative\n"
            "  pdscope solve photo.png --model tv -o smooth.png\n"
            "  pdscope solve afiro.mps.gz -o x.csv\n"
            "  pdscope solve video.mat --model rpca --frame 130x160 --tol 1e-3 -o parts.frames\n\n"
            "Exits with 0 when solved, 1 when not, and 2 on bad input. Ctrl+C keeps what was reached."};
  }

  void declare(Flags& flags) override {
    problem_.declare(flags);
    settings_.declare(flags);
    run_.declare(flags,
                 "The result: all its arrays in .npz or .mat, or the first in .npy, .csv or .mtx; for tv also a "
                 "picture or a sound; for rpca, pictures in NAME.frames.");
  }

  ExitCode run(Progress& progress) override {
    settings_.apply();
    const bool toFrames = run_.output.extension() == kFramesExtension;
    if (toFrames) requireFreeFolder(run_.output);
    if (!run_.output.empty() && !toFrames && !isMediaName(run_.output)) capacityOf(run_.output);
    run_.requireOutputs(problem_.inputs());
    Problem problem = problem_.load(settings_.settings.model, progress);
    if (!run_.output.empty()) requireAnswerFormat(run_.output, problem);
    if (problem.arrays.extras.find(kColumnMeansMember) != nullptr && !run_.output.empty() &&
        !isMediaName(run_.output) && capacityOf(run_.output) != Capacity::Archive)
      printNote("the intercept is in the report; of the result files, only .npz and .mat hold it");
    const Settings settings = settings_.settingsFor(problem);
    std::vector<std::string> notes;
    solveOtherTiles(problem, settings, notes, progress);
    printNotes(notes);
    const Result result = run_.solve(problem, settings, progress);
    if (Progress writing; !run_.output.empty())
      writeAnswer(run_.output, problem, settings, result, qtPictures(), writing);
    return run_.conclude(problem, result);
  }

 private:
  ProblemFlags problem_;
  SettingsFlags settings_;
  SingleRun run_;
};

}  // namespace

std::unique_ptr<Command> makeSolveCommand() { return std::make_unique<Solve>(); }

}  // namespace pdscope
