#pragma once

#include <optional>

#include "core/io/array.h"
#include "core/operators/linear_system.h"
#include "core/problem/formulation.h"
#include "core/signals/sampling.h"

namespace pdscope {

/// The arrays of a recovery problem, as they were found or made.
struct ProblemArrays {
  std::string name;  ///< for titles and messages: a file's name, or what was generated
  Array a;
  Array b;
  std::optional<Array> truth = {};
  std::optional<Array> weights = {};
  bool smoothSignal = false;            ///< x holds the coefficients of a signal w = Φx
  std::vector<std::string> notes = {};  ///< each choice that was made in reading it
  /// Set for a signal with gaps, in place of the four arrays.
  std::shared_ptr<const Sampling> sampling = nullptr;
  /// Set for a model other than the inverse ones, likewise.
  std::shared_ptr<const Formulation> formulation = nullptr;
  /// Set once A and b have been changed, so that their digits no longer tell it.
  std::optional<Precision> precision = {};
  ModelKind kind = ModelKind::BasisPursuit;  ///< the inverse model that it was made or opened for
};

Precision precisionOf(const ProblemArrays& arrays);

/// A checked real A with a given b, as an operator. Throws an InputError that names a faulty entry.
std::shared_ptr<const LinearSystem> systemOf(const Array& a, Vector b, Progress& progress);

/// A checked problem, ready for any number of runs. Cheap to copy, and safe to share between threads.
struct Problem {
  /// Throws an InputError that names the array, the place and the cause. Makes one pass over A.
  static Problem of(ProblemArrays arrays, Progress& progress);

  Index rows() const { return system->rows(); }
  /// The length of a result's x.
  Index cols() const { return system->cols() - slack; }
  bool isComplex() const { return unit == 2; }
  /// A result's x or y as the user would have it: complex where the data is, and with a column for each side.
  Array unknownsAsArray(std::string name, const ConstView& x) const;
  Array multipliersAsArray(std::string name, const ConstView& y) const;
  /// What a user thinks of as the signal: all its samples, Φx for a smooth signal, and otherwise x.
  Vector signalOf(Vector x) const;

  ProblemArrays arrays;
  std::shared_ptr<const LinearSystem> system;
  std::shared_ptr<const Vector> truth;    ///< null when unknown
  std::shared_ptr<const Vector> weights;  ///< null for all ones
  double setupSeconds = 0;
  Index slack = 0;  ///< columns at the end of the system that are no part of x
  /// With several right-hand sides, `system` is a RepeatedOperator of this one's A; otherwise the two are the same.
  std::shared_ptr<const LinearSystem> single = nullptr;
  Index rhsCount = 1;
  Index unit = 1;  ///< numbers in an entry of x: two for complex data
};

}  // namespace pdscope
