#pragma once

#include <functional>

#include "core/base/error.h"
#include "core/base/types.h"

namespace pdscope {

/// Bad input that every rank has learnt of, so that all can end in good order.
class CollectiveError : public InputError {
 public:
  using InputError::InputError;
};

/// The processes that solve one problem together. All of them must make the same calls in the same order.
class Communicator {
 public:
  virtual ~Communicator() = default;

  virtual Index rank() const = 0;
  virtual Index size() const = 0;
  /// Replaces the values with their sums over all ranks, which are the same on each.
  virtual void allReduce(View values) const = 0;
  /// Each has a column for every rank. Sends column k to rank k, and puts what came from rank k in its place.
  virtual void allToAll(const Matrix& sent, Matrix& received) const = 0;
  /// What the rank `from` passed.
  virtual std::string broadcast(std::string text, Index from) const = 0;

  bool isRoot() const { return rank() == 0; }
  /// Runs work that may fail on some ranks, and makes no calls on the communicator. If it does fail, every rank throws
  /// a CollectiveError with the message of the first of those.
  void attempt(const std::function<void()>& work) const;
  /// Likewise, for work that only the first rank does.
  void attemptOnRoot(const std::function<void()>& work) const;
};

}  // namespace pdscope
