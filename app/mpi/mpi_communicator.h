#pragma once

#include "core/cluster/communicator.h"

namespace pdscope {

/// All the ranks of an MPI job. A program makes one, and may make no other.
class MpiCommunicator final : public Communicator {
 public:
  MpiCommunicator();
  MpiCommunicator(const MpiCommunicator&) = delete;
  MpiCommunicator& operator=(const MpiCommunicator&) = delete;
  ~MpiCommunicator() override;

  Index rank() const override { return rank_; }
  Index size() const override { return size_; }
  void allReduce(View values) const override;
  void allToAll(const Matrix& sent, Matrix& received) const override;
  std::string broadcast(std::string text, Index from) const override;

  /// Ends the whole job, for a fault that the other ranks cannot be told of.
  static void abort(int exitCode);

 private:
  int rank_ = 0;
  int size_ = 1;
};

}  // namespace pdscope
