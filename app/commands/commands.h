#pragma once

#include "app/cli/command.h"

namespace pdscope {

std::unique_ptr<Command> makeGenerateCommand();
std::unique_ptr<Command> makeSolveCommand();
std::unique_ptr<Command> makeRecoverCommand();
std::unique_ptr<Command> makeFitCommand();
std::unique_ptr<Command> makePredictCommand();
std::unique_ptr<Command> makeRaceCommand();
std::unique_ptr<Command> makeSweepCommand();
std::unique_ptr<Command> makePhaseCommand();
std::unique_ptr<Command> makeGeometryCommand();
std::unique_ptr<Command> makeReproduceCommand();
std::unique_ptr<Command> makeInspectCommand();
std::unique_ptr<Command> makeConvertCommand();

}  // namespace pdscope
