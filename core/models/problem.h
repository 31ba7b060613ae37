#pragma once

#include <optional>

#include "core/io/array.h"
#include "core/linear/linear_system.h"
#include "core/models/formulation.h"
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
  /// Set for a model other than basis pursuit, likewise.
  std::shared_ptr<const Formulation> formulation = nullptr;
};

/// Throws an InputError that begins with `role`.
void requireRealNumbers(const Array& array, std::string_view role);
/// Likewise, where squares of numbers of this size would leave the range of a double.
void requireOrdinaryScale(double size, std::string_view role);

/// A checked problem, ready for any number of runs. Cheap to copy, and safe to share between threads.
struct Problem {
  /// Throws an InputError that names the array, the place and the cause. Makes one pass over A.
  static Problem of(ProblemArrays arrays, Progress& progress);

  Index rows() const { return system->rows(); }
  Index cols() const { return system->cols(); }
  double usualTolerance() const;
  /// What a user thinks of as the signal: all its samples, Φx for a smooth signal, and otherwise x.
  Vector signalOf(Vector x) const;

  ProblemArrays arrays;
  std::shared_ptr<const LinearSystem> system;
  std::shared_ptr<const Vector> truth;    ///< null when unknown
  std::shared_ptr<const Vector> weights;  ///< null for all ones
  double setupSeconds = 0;
};

}  // namespace pdscope
