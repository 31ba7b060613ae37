#pragma once

#include <functional>
#include <memory>
#include <tuple>

#include "core/base/parameter.h"
#include "core/problem/problem.h"

namespace pdscope {

/// Each study has one, as its constant kKind.
struct StudyKind {
  std::string_view name;  ///< in a workspace
  std::string_view label;
  bool isOfOneProblem = true;    ///< otherwise it makes problems of its own
  bool followsSettings = false;  ///< it is made again whenever they change, and so is not saved

  bool operator==(const StudyKind&) const = default;
};

/// Many solves, over a range of some setting. An object holds both what to solve and the results so far. The window
/// runs it as a job and a command runs it directly; both export its table.
class Study {
 public:
  virtual ~Study() = default;

  virtual StudyKind kind() const = 0;
  /// Drops the results.
  virtual void forget() = 0;
  /// Starts afresh, and calls `advanced` at the start and after each solve, one thread at a time. Cancelling keeps the
  /// results so far.
  virtual void run(const Problem& problem, Progress& progress, const std::function<void()>& advanced) = 0;
  /// A copy, which another thread can read while this one goes on.
  virtual std::unique_ptr<Study> clone() const = 0;

  /// What users set of it, beside the settings of its runs.
  virtual Parameters parameters() { return {}; }
  /// Throws an InputError for a value out of range, or for results that do not fit it.
  virtual void validate() const {
    const std::unique_ptr<Study> copy = clone();
    for (const Parameter& parameter : copy->parameters()) parameter.validate();
  }

  /// Such as "Sweeping σ".
  virtual std::string activity() const = 0;
  /// It is so quick that it needs no thread of its own.
  virtual bool isInstant() const { return false; }
  virtual Index solvesDone() const = 0;
  /// Known from the first call of `advanced`, unless the results decide it.
  virtual Index solvesPlanned() const = 0;

  /// A row for each solve, with named columns.
  virtual Array table() const = 0;
  /// The table, and for an archive whatever else the study has found.
  virtual std::vector<Array> arraysFor(Capacity /*capacity*/, const Problem& /*problem*/) const { return {table()}; }
};

template <class Self>
struct StudyOf : Study {
  StudyKind kind() const override { return Self::kKind; }
  std::unique_ptr<Study> clone() const override { return std::make_unique<Self>(static_cast<const Self&>(*this)); }
};

/// How one run of a study ended.
struct Outcome {
  static Outcome of(const Report& report) {
    return {report.status, report.epochs, report.seconds, report.measures.signalError, report.passes};
  }

  Status status = Status::Running;
  Index epochs = 0;
  double seconds = 0;
  double signalError = kNaN;
  double passes = kNaN;
};

/// A table of `count` rows under these names. `row` gives the numbers of each.
template <class Row>
Array tableWith(std::string name, std::vector<std::string> columns, Index count, Row row) {
  Matrix cells(count, std::ssize(columns));
  for (Index i = 0; i < count; ++i)
    std::apply([&, j = 0](auto... values) mutable { ((cells(i, j++) = static_cast<double>(values)), ...); }, row(i));
  Array table = Array::ofMatrix(std::move(name), std::move(cells));
  table.columnNames = std::move(columns);
  return table;
}

}  // namespace pdscope
