#pragma once

#include "core/algorithms/regression/regression_problem.h"

namespace pdscope {

/// One column of the user's table. A category has a column of the design for each of its levels.
struct Predictor {
  std::string name;
  Columns columns;
  std::vector<std::string> levels = {};  ///< in sorted order; empty for numbers
};

/// The checked rows of a regression, in the table's own units.
struct RegressionTable {
  /// From the members of a problem file, which are A, b and any of regressionMemberNames(). Rows with a missing cell
  /// or without weight are left out. Throws an InputError that names the cause.
  static RegressionTable of(const Dataset& members, std::vector<std::string>& notes, Progress& progress);
  /// Members from which of() makes the same again.
  std::vector<Array> arrays() const;

  /// For each column of the design, such as "dose" or "site=west".
  std::vector<std::string> termNames() const;
  /// A table's own names, or else the lines of its file; under a heading, as in Array::rowNames.
  const std::vector<std::string>& rowNames() const { return a.rowNames; }

  Array a;
  std::vector<Predictor> predictors = {};
  bool hasNames = false;  ///< otherwise they are x1, x2 and so on
  std::string responseName = {};
  Family family = Family::Gaussian;
  std::vector<std::string> classes = {};  ///< for Binomial: what 0 and 1 stand for
  Vector response = {};
  Vector weights = {};
  Indices folds = {};           ///< the user's own, counted from 0; empty for none
  Vector alphas = {};           ///< the values of α to validate, falling; empty for the usual range
  bool standardizes = true;     ///< otherwise the penalty is on the coefficients in the table's own units
  std::string datedBy = {};     ///< the column of dates that the rows are in order of; empty for none
  Vector factors = {};          ///< on the ℓ1 penalty of each column of the design; empty for ones
  Vector offset = {};           ///< added to the logarithm of each row's expected count; empty for none
  std::string offsetName = {};  ///< of its column; empty where there is no offset
};

/// Of a design with `count` columns. Neighbouring columns with one name and with levels are one category. Without
/// names, they are x1, x2 and so on.
std::vector<Predictor> predictorsOf(const std::vector<std::string>& names, const std::vector<std::string>& levels,
                                    Index count);
/// The inverse, as the members column_names and column_levels.
std::array<Array, 2> arraysOfPredictors(const std::vector<Predictor>& predictors);

std::vector<std::string_view> regressionMemberNames();

}  // namespace pdscope
