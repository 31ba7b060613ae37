#include <QJsonArray>

#include "app/cli/json.h"
#include "app/commands/commands.h"
#include "app/commands/study_run.h"
#include "core/base/parallel.h"
#include "core/studies/phase_transition.h"

namespace pdscope {
namespace {

class Phase final : public Command {
 public:
  Help help() const override {
    return {"phase", "Map where basis pursuit recovers a sparse signal",
            "Examples:\n  pdscope phase --plot phase.pdf\n  pdscope phase --matrix dct --nonnegative --cols 400 --grid "
            "32 --trials 20 -o map.npz"};
  }

  void declare(Flags& flags) override {
    flags.declare(study_.parameters(), given_);
    flags.count("--threads", "N", threads_, "At most this many; by default one a core. The result is the same.");
    run_.declare(flags, "delta, rho, success, trials and theory (.npz, .mat); or a row for each cell (.csv, .npy).");
  }

  ExitCode run(Progress& progress) override {
    study_.validate();
    setThreadLimit(static_cast<int>(std::min<Index>(threads_, std::numeric_limits<int>::max())));
    run_.requireOutputs();
    const Stopwatch clock;
    run_.runAndWrite(study_, {}, progress);
    QJsonArray edge;
    std::string text = fmt::format("The k/m at which half the signals are recovered, from {}:\n{:>8}{:>10}{:>10}\n",
                                   counted(study_.solvesDone(), "trial"), "m/n", "Measured", "Theory");
    for (Index column = 0; column < study_.grid; ++column) {
      const double delta = study_.ratioAt(column);
      const double theory = predictedEdge(delta, study_.nonnegative);
      edge.append(QJsonObject{{"delta", delta}, {"measured", study_.measuredEdge(column)}, {"theory", theory}});
      text += fmt::format("{:>8.3f}{:>10.3f}{:>10.3f}\n", delta, study_.measuredEdge(column), theory);
    }
    run_.print(study_, {{"edge", edge}, {"trials", qint64{study_.solvesDone()}}, {"seconds", clock.seconds()}}, text);
    return progress.cancelled() ? kUnsolved : kSolved;
  }

 private:
  PhaseTransition study_;
  GivenFlags given_;
  Index threads_ = 0;
  StudyRun run_;
};

}  // namespace

std::unique_ptr<Command> makePhaseCommand() { return std::make_unique<Phase>(); }

}  // namespace pdscope
