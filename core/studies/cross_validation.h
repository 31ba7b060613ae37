#pragma once

#include "core/models/regression/regression.h"
#include "core/studies/study.h"

namespace pdscope {

/// The study over a regression's α: the path of all rows, and how well the path of each fold predicts the rows that it
/// holds out.
struct CrossValidation final : StudyOf<CrossValidation> {
  static constexpr StudyKind kKind{.name = "validation", .label = "Validated model", .followsSettings = true};
  static constexpr Index kAlphas = 100;

  struct Point {
    double alpha = 0;
    Coefficients coefficients = {};           ///< from all rows
    Index chosen = 0;                         ///< the predictors in them
    Eigen::SparseVector<double> shares = {};  ///< for each predictor, of the folds that chose it
    Vector heldOut = {};                      ///< the linear predictor of each row, from the other folds
    double error = kNaN;                      ///< the mean squared error, or the mean deviance, of those
    double standardError = kNaN;              ///< of that mean, from its spread over the folds
    Vector ofFolds = {};                      ///< the error in each fold
    bool isSolved = true;
  };

  void forget() override { points.clear(); }
  /// The problem must be a Regression. Throws an InputError where it has too few rows for folds. An interrupted run
  /// keeps the path so far.
  void run(const Problem& problem, Progress& progress, const std::function<void()>& advanced) override;
  std::string activity() const override { return "Cross-validating"; }
  Index solvesDone() const override { return std::ssize(points); }
  Index solvesPlanned() const override { return planned; }
  Array table() const override;
  /// An archive gets `alphas`, `path` and `intercepts` in the table's units, `cv_mean`, `cv_se`, `cv_folds`
  /// with the error of each fold, and `folds`.
  std::vector<Array> arraysFor(Capacity capacity, const Problem& problem) const override;

  /// Whether it is the study for these settings, whatever their α and their rule.
  bool isFor(const Settings& settings) const {
    return l1Ratio == settings.model.l1Ratio && folds == settings.model.folds && foldKind == settings.model.foldKind &&
           dealsGroups == settings.model.dealsGroups && seed == settings.solver.seed;
  }
  static CrossValidation of(const Settings& settings);
  /// These need a point.
  const Point& chosenBy(AlphaRule rule) const;
  const Point& nearest(double alpha) const;

  double l1Ratio = 1;
  Index folds = 10;                  ///< as asked for; a table's own folds, or its few rows, overrule that
  std::optional<FoldKind> foldKind;  ///< likewise
  bool dealsGroups = false;
  std::uint64_t seed = 0;

  Indices foldOfRow;
  Index foldCount = 0;
  Index planned = kAlphas;
  bool areConsecutive = false;
  bool wasInterrupted = false;
  bool hasFreeColumns = false;                       ///< then no α leaves the model empty
  std::shared_ptr<const Point> null;                 ///< the model without predictors, on the same folds
  std::vector<std::shared_ptr<const Point>> points;  ///< from the largest α down
};

}  // namespace pdscope
