#pragma once

#include "core/models/regression/spectrum.h"
#include "core/problem/problem.h"

namespace pdscope {

/// A model in the table's own units. A category's first level has the slope 0, and the others are relative to it.
struct LinearModel {
  double alpha = 0;
  Vector slopes;
  double intercept = 0;
  /// For each predictor: how far one standard deviation of it moves the linear predictor. 0 for one that is left out.
  Vector effects;
};

/// The preset for a table: the loss of its family, an intercept, and the elastic net on standardised columns.
class Regression final : public Formulation {
 public:
  /// See RegressionTable::of.
  Regression(const Dataset& members, std::vector<std::string>& notes, Progress& progress);

  Model model(const Settings& settings) const override;
  Capabilities capabilities() const override;
  std::string description() const override;
  std::vector<Array> arrays() const override { return table_.arrays(); }
  std::vector<Array> answer(const Result& result, const ModelOptions& options) const override;

  const RegressionTable& table() const { return table_; }
  const RegressionProblem& problem() const { return *problem_; }
  const std::optional<Spectrum>& spectrum() const { return spectrum_; }
  double setupSeconds() const { return setupSeconds_; }

  /// The model, begun at these coefficients.
  Model startingAt(const Settings& settings, const Coefficients& start) const;
  LinearModel inTableUnits(const Coefficients& coefficients, double alpha) const;
  LinearModel modelOfResult(const Result& result, const ModelOptions& options) const;
  /// As in LinearModel.
  Eigen::SparseVector<double> effectsOf(const Coefficients& coefficients) const;
  /// The predictors that are in the model.
  Indices chosenIn(const Coefficients& coefficients) const;
  /// A row for the intercept and for each term, with its name.
  Array termTable(const LinearModel& model) const;
  /// x, intercept, alpha and names.
  std::vector<Array> arraysOf(const LinearModel& model) const;

 private:
  RegressionTable table_;
  std::optional<Spectrum> spectrum_;
  std::shared_ptr<const RegressionProblem> problem_;
  std::shared_ptr<const LinearSystem> system_;
  std::shared_ptr<Cache> cache_ = std::make_shared<Cache>();
  Indices predictorOf_;  ///< for each column of the design
  double setupSeconds_ = 0;
};

/// Null for any other problem.
inline const Regression* regressionOf(const Problem& problem) {
  return dynamic_cast<const Regression*>(problem.arrays.formulation.get());
}

/// "a, b, c, and 5 more".
std::string someOf(const std::vector<std::string>& names);

}  // namespace pdscope
