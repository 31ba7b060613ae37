#include "app/mpi/mpi_communicator.h"

#include <cstdio>
#include <mpi.h>

#include "core/base/parallel.h"

namespace pdscope {

MpiCommunicator::MpiCommunicator() {
  // Other threads compute and draw the progress line, but only this one calls MPI.
  int provided = MPI_THREAD_SINGLE;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  if (provided < MPI_THREAD_FUNNELED) setThreadLimit(1);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
  MPI_Comm_size(MPI_COMM_WORLD, &size_);
}

// The launcher kills the rest as soon as one rank exits with a fault, so all wait until everything has been said.
MpiCommunicator::~MpiCommunicator() {
  std::fflush(nullptr);
  MPI_Barrier(MPI_COMM_WORLD);
  MPI_Finalize();
}

void MpiCommunicator::allReduce(View values) const {
  constexpr Index kMostAtOnce = 1 << 27;  // MPI counts in an int
  for (Index first = 0; first < values.size(); first += kMostAtOnce) {
    const auto count = static_cast<int>(std::min(kMostAtOnce, values.size() - first));
    MPI_Allreduce(MPI_IN_PLACE, &values[first], count, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
  }
}

void MpiCommunicator::allToAll(const Matrix& sent, Matrix& received) const {
  if (sent.rows() > std::numeric_limits<int>::max()) throw InputError("A has too many rows for blocks of this width");
  const auto count = static_cast<int>(sent.rows());
  received.resizeLike(sent);
  MPI_Alltoall(sent.data(), count, MPI_DOUBLE, received.data(), count, MPI_DOUBLE, MPI_COMM_WORLD);
}

std::string MpiCommunicator::broadcast(std::string text, Index from) const {
  auto length = static_cast<int>(text.size());
  MPI_Bcast(&length, 1, MPI_INT, static_cast<int>(from), MPI_COMM_WORLD);
  text.resize(length);
  MPI_Bcast(text.data(), length, MPI_CHAR, static_cast<int>(from), MPI_COMM_WORLD);
  return text;
}

void MpiCommunicator::abort(int exitCode) { MPI_Abort(MPI_COMM_WORLD, exitCode); }

}  // namespace pdscope
