#include "core/studies/geometry.h"

#include <QJsonArray>

#include "app/cli/common_flags.h"
#include "app/cli/json.h"
#include "app/commands/commands.h"
#include "app/commands/study_run.h"

namespace pdscope {
namespace {

class GeometryCommand final : public Command {
 public:
  Help help() const override {
    return {"geometry", "Draw the l1 ball, Ax = b and the methods' paths, for two or three unknowns",
            "Examples:\n  pdscope geometry --plot ball.pdf\n  pdscope geometry --unknowns 3 --through 1,0.5,0 --and "
            "0,1,1 --sigma-ratio 4 -o paths.csv"};
  }

  void declare(Flags& flags) override {
    flags.declare(study_.parameters(), given_);
    run_.declare(flags, "A row for each step: of PDA with one block, and of Coordinate with more (.csv, .npy).");
  }

  ExitCode run(Progress& progress) override {
    study_.validate();
    noteIdleFlags(study_.parameters(), given_);
    run_.requireOutputs();
    run_.runAndWrite(study_, {}, progress);
    QJsonArray optimum;
    std::string numbers;
    for (const double value : study_.optimum()) {
      optimum.append(value);
      numbers += fmt::format("{}{:.6g}", numbers.empty() ? "" : ", ", value);
    }
    run_.print(study_, {{"optimum", optimum}},
               fmt::format("The optimum is ({}). The path of PDA has {}, and that of Coordinate {}.\n", numbers,
                           counted(std::ssize(study_.pda) - 1, "epoch"),
                           (std::ssize(study_.coordinate) - 1) / study_.unknowns));
    return kSolved;
  }

 private:
  Geometry study_;
  GivenFlags given_;
  StudyRun run_;
};

}  // namespace

std::unique_ptr<Command> makeGeometryCommand() { return std::make_unique<GeometryCommand>(); }

}  // namespace pdscope
