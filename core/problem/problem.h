#pragma once

#include "core/arrays/array.h"
#include "core/lowering/inverse_problem.h"
#include "core/measurements/measurement.h"
#include "core/measurements/tuning.h"
#include "core/problem/formulation.h"

namespace pdscope {

/// The arrays of a problem, as they were found or made.
struct ProblemArrays {
  std::string name;  ///< for titles and messages: a file's name, or what was generated
  Array a;           ///< without numbers where one of the extras states the operator
  Array b;
  std::optional<Array> truth = {};
  std::optional<Array> weights = {};
  bool smoothSignal = false;            ///< x holds the coefficients of a signal w = Φx
  std::vector<std::string> notes = {};  ///< each choice that was made in reading it
  /// Set where b is a signal and there is no A, in place of the four arrays.
  std::shared_ptr<const Measurement> measurement = nullptr;
  /// Set for a model other than the inverse ones, likewise.
  std::shared_ptr<const Formulation> formulation = nullptr;
  /// Further members, under their names in a file: bounds, groups, the frame of x, and what centring took away.
  Dataset extras = {};
  /// The inverse model and the prior that it was made or opened for. An empty prior is the model's own.
  ModelKind kind = ModelKind::BasisPursuit;
  std::optional<std::string> prior = {};
  /// For a signal to restore. Its runs end when they settle, and its choice stands in for `kind` and `prior`.
  std::shared_ptr<const Tuning> tuning = nullptr;
  double choiceSeconds = 0;  ///< that the choice took
};

// The names of some of those extras.
inline constexpr const char* kPrecisionMember =
    "relative_precision";  ///< of A and b, once their digits no longer tell it
inline constexpr const char* kColumnMeansMember = "column_means";
inline constexpr const char* kMeansOfBMember = "b_means";
inline constexpr const char* kSmoothMatrixMember = "smooth_A";
inline constexpr const char* kSmoothTargetMember = "smooth_b";

Precision precisionOf(const ProblemArrays& arrays, Progress& progress);

/// A checked real A with a given b, as an operator. Throws an InputError that names a faulty entry.
std::shared_ptr<const LinearSystem> systemOf(const Array& a, Vector b, Progress& progress, std::string_view role = "A");

/// The checked data of a problem, ready for any number of runs. Cheap to copy, and safe to share between threads.
struct Problem {
  /// Throws an InputError that names the array, the place and the cause. Makes one pass over A.
  static Problem of(ProblemArrays arrays, Progress& progress);

  Index rows() const { return system->rows(); }
  /// The length of a result's x.
  Index cols() const { return system->cols() - slack; }
  bool isComplex() const { return domain.unit == 2; }

  /// x or y as the user would have it: complex where the data is, and with a column for each right-hand side.
  Array unknownsAsArray(std::string name, const ConstView& x) const;
  Array multipliersAsArray(std::string name, const ConstView& y) const;
  /// The inverse of the first. Throws an InputError that begins with `role`.
  Vector unknownsIn(const Array& given, std::string_view role, Progress& progress) const;
  /// After centring, the constant that goes with x: one for each right-hand side. Otherwise nothing.
  std::optional<Array> interceptOf(const ConstView& x) const;

  /// Φx for a smooth signal, and otherwise x.
  Vector signalOf(Vector x) const;

  ProblemArrays arrays;
  std::shared_ptr<const LinearSystem> system;
  std::shared_ptr<const Vector> truth;    ///< null when unknown
  std::shared_ptr<const Vector> weights;  ///< null for all ones
  double setupSeconds = 0;
  Index slack = 0;  ///< columns at the end of the system that are no part of x

  // These are as in InverseProblem.
  std::shared_ptr<const LinearSystem> single = nullptr;
  Domain domain = {};
  std::shared_ptr<const Bounds> bounds = nullptr;
  std::shared_ptr<const SmoothTerm> h = nullptr;
  std::shared_ptr<Cache> cache = std::make_shared<Cache>();
};

}  // namespace pdscope
