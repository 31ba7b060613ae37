#pragma once

#include "core/studies/cross_validation.h"

/// What a fitted regression is worth, in numbers and in sentences. The command and the window say the same.
namespace pdscope {

/// The true against the false positive rate, as the threshold falls.
struct RocCurve {
  static RocCurve of(const RegressionProblem& problem, const Vector& scores);

  /// Of held-out rows. A fold whose training rows have fewer of a class holds more of it, so its intercept would rank
  /// them backward; that part is taken off.
  static RocCurve of(const RegressionProblem& problem, const CrossValidation& study,
                     const CrossValidation::Point& point) {
    return of(problem, (1e9 * (point.heldOut - study.null->heldOut)).array().round());
  }

  std::vector<double> falsePositives{0.0};
  std::vector<double> truePositives{0.0};
  double area = 0;
};

/// The weighted share of rows on the right side of a probability of ½.
double accuracyOf(const RegressionProblem& problem, const Vector& eta);

/// For a number on consecutive folds: the mean squared error of a straight line across each fold, from the rows to its
/// two sides. That is what a series predicts of itself. Otherwise NaN.
double errorOfStraightLines(const RegressionProblem& problem, const CrossValidation& study);

/// Such as "Held-out rows: error 0.23 (root mean square), R² 0.98."
std::string heldOutSummary(const Regression& regression, const CrossValidation& study,
                           const CrossValidation::Point& point);

/// What should make the user doubt this model. `study` is null where there is none.
std::vector<std::string> warningsOn(const Regression& regression, const Coefficients& coefficients, double alpha,
                                    const CrossValidation* study);

/// A row for each of the table's: its name, what was measured, the model's fit, and the prediction when it was held
/// out.
Array predictionsOfOwnRows(const Regression& regression, const LinearModel& model, const CrossValidation* study);

/// One term that is in a model.
struct ChosenTerm {
  std::string name;
  double slope;
  double effect;  ///< of its predictor, as in LinearModel; NaN for a category's later levels
  double share;   ///< of the folds that chose it; NaN without a point
  Index predictor;
};

/// The largest effect first. `point` may be null.
std::vector<ChosenTerm> chosenTerms(const Regression& regression, const LinearModel& model,
                                    const CrossValidation::Point* point);
Array tableOfTerms(const std::vector<ChosenTerm>& terms);

/// The model for a file: its terms for a table, x for one array, and for an archive the study's arrays too.
std::vector<Array> arraysOfFit(Capacity capacity, const Problem& problem, const LinearModel& model,
                               const CrossValidation* study);

}  // namespace pdscope
