#include "app/cli/terminal.h"
#include "app/mpi/distributed_solve.h"
#include "app/mpi/mpi_communicator.h"

namespace pdscope {
namespace {

int run(int argc, char** argv, std::optional<MpiCommunicator>& communicator) {
  // Started when first needed, so that --help works where MPI cannot start.
  const auto world = [&]() -> const Communicator& { return communicator ? *communicator : communicator.emplace(); };
  const auto refuse = [&](const InputError& error) {
    if (world().isRoot()) printMessage(error.what());
    return kBadInput;
  };
  std::array commands{makeDistributedSolveCommand(world)};
  const ProgramHelp help{"pdscope-mpi", "Basis pursuit for matrices that outgrow one machine. Start it with mpirun.",
                         "pdscope-mpi solve --help explains the flags."};
  Request request;
  try {
    request = parseArguments(argc, argv, help, commands);
  } catch (const InputError& error) {
    return refuse(error);
  }
  if (request.reply) {
    fmt::print("{}", *request.reply);
    return kSolved;
  }
  try {
    return request.command->run(progressCancelledByUser());
  } catch (const CollectiveError& error) {
    return refuse(error);
  }
}

}  // namespace
}  // namespace pdscope

int main(int argc, char** argv) {
  using namespace pdscope;
  std::optional<MpiCommunicator> communicator;
  try {
    const int exitCode = run(argc, argv, communicator);
    requireOutputWritten();
    return exitCode;
  } catch (const std::bad_alloc&) {
    printMessage("out of memory");
  } catch (const std::exception& error) {
    printMessage(error.what());
  }
  if (communicator) MpiCommunicator::abort(kBadInput);
  return kBadInput;
}
