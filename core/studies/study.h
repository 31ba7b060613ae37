#pragma once

#include <functional>

#include "core/io/files.h"
#include "core/problem/problem.h"

namespace pdscope {

/// Many solves of one problem, over a range of some setting. An object holds both what to solve and the results so
/// far. The window runs it as a job and `pdscope sweep` runs it directly; both export its table.
class Study {
 public:
  virtual ~Study() = default;

  /// Calls `advanced` at the start and after each solve, one thread at a time. Cancelling keeps the results so far.
  virtual void run(const Problem& problem, Progress& progress, const std::function<void()>& advanced) = 0;
  /// A copy, which another thread can read while this one goes on.
  virtual std::unique_ptr<Study> clone() const = 0;

  /// Such as "Sweeping σ".
  virtual std::string activity() const = 0;
  virtual Index solvesDone() const = 0;
  /// Known from the first call of `advanced`.
  virtual Index solvesPlanned() const = 0;
  /// A row for each solve, with named columns.
  virtual Array table() const = 0;
  /// The table, and for an archive whatever else the study has found.
  virtual std::vector<Array> arraysFor(Capacity /*capacity*/, const Problem& /*problem*/) const { return {table()}; }
};

}  // namespace pdscope
