#pragma once

#include "app/cli/command.h"
#include "core/cluster/communicator.h"

namespace pdscope {

/// `communicator` is not called until the command runs.
std::unique_ptr<Command> makeDistributedSolveCommand(std::function<const Communicator&()> communicator);

}  // namespace pdscope
