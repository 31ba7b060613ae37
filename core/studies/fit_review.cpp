#include "core/studies/fit_review.h"

#include <numeric>

#include "core/linalg/cholesky.h"
#include "core/models/regression/forecaster.h"
#include "core/models/regression/regression_criterion.h"

namespace pdscope {

namespace {

// Without a penalty, nothing makes the answer unique or keeps it finite.
void warnOfPlainRegression(const RegressionProblem& problem, const Coefficients& coefficients,
                           std::vector<std::string>& warnings) {
  constexpr double kCertainLogOdds = 15;
  constexpr Index kMostColumnsToFactor = 3000;
  if (problem.family == Family::Binomial && maxAbs(linearPredictorOf(problem, coefficients)) > kCertainLogOdds)
    warnings.emplace_back(
        "Some rows are fitted with a probability of 0 or 1, so part of the classes may separate perfectly, and then "
        "some coefficients have no finite value. Give an α over 0.");
  const Indices used = supportOf(problem.whole.perScale);
  const Index needed = std::ssize(used) - std::ssize(problem.whole.groups);
  bool isDependent = needed >= problem.y.size();
  if (!isDependent && needed <= kMostColumnsToFactor) {
    const Vector means = problem.whole.means(used);
    const Matrix covariance = problem.design.gram(used, used, problem.weights) - means * means.transpose();
    isDependent = std::ssize(Cholesky().append(Matrix(covariance.rows(), 0), covariance)) < needed;
  }
  if (isDependent)
    warnings.emplace_back(
        "Some columns follow from others, so with α = 0 these coefficients are one of many sets that fit equally "
        "well.");
}

// Series that drift resemble each other by chance, as Granger and Newbold show in "Spurious regressions in
// econometrics". The sign is a misfit that drifts too, from a model that misses the changes between rows.
void warnOfDrift(const Regression& regression, const Coefficients& coefficients, const CrossValidation& study,
                 std::vector<std::string>& warnings) {
  const RegressionProblem& problem = regression.problem();
  const Vector& y = problem.y;
  const bool isDated = !regression.table().datedBy.empty();
  const bool isSorted = std::is_sorted(y.begin(), y.end()) || std::is_sorted(y.begin(), y.end(), std::greater());
  if (problem.family != Family::Gaussian || coefficients.slopes.nonZeros() == 0 || (isSorted && !isDated)) return;
  const auto changes = [](const Vector& v) { return (v.tail(v.size() - 1) - v.head(v.size() - 1)).squaredNorm(); };
  const Vector misfit = y - linearPredictorOf(problem, coefficients);
  if (changes(y) > 0.3 * y.squaredNorm() || changes(misfit) > 1.5 * misfit.squaredNorm()) return;
  if (changes(misfit) > 0.9 * changes(y)) {
    warnings.push_back(fmt::format(
        "The response drifts from row to row, and the model does not predict its changes. Unrelated series that drift "
        "fit each other by chance, so this fit proves no relation. Fit the changes between rows{}.",
        study.areConsecutive ? "" : ", or give --fold-kind consecutive"));
  } else if (!study.areConsecutive && regression.table().folds.empty() && changes(misfit) < misfit.squaredNorm()) {
    warnings.emplace_back(
        "Neighbouring rows are alike, so random folds make the error look too small. Give --fold-kind consecutive.");
  }
}

}  // namespace

RocCurve RocCurve::of(const RegressionProblem& problem, const Vector& scores) {
  Indices order(scores.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, std::greater(), [&](Index i) { return scores[i]; });
  const double ones = problem.weights.dot(problem.y);
  RocCurve curve;
  double across = 0;
  double up = 0;
  for (std::size_t k = 0; k < order.size(); ++k) {
    const Index i = order[k];
    (problem.y[i] > 0 ? up : across) += problem.weights[i] / (problem.y[i] > 0 ? ones : 1 - ones);
    if (k + 1 < order.size() && scores[order[k + 1]] == scores[i]) continue;
    curve.area += (across - curve.falsePositives.back()) * (up + curve.truePositives.back()) / 2;
    curve.falsePositives.push_back(across);
    curve.truePositives.push_back(up);
  }
  return curve;
}

double accuracyOf(const RegressionProblem& problem, const Vector& eta) {
  return ((eta.array() > 0) == (problem.y.array() > 0)).select(problem.weights, 0).sum();
}

double errorOfStraightLines(const RegressionProblem& problem, const CrossValidation& study) {
  if (!study.areConsecutive || problem.family != Family::Gaussian) return kNaN;
  const Vector& y = problem.y;
  double error = 0;
  for (Index first = 0, end = 0; first < y.size(); first = end) {
    while (end < y.size() && study.foldOfRow[end] == study.foldOfRow[first]) ++end;
    const double before = y[first > 0 ? first - 1 : end];
    const double after = end < y.size() ? y[end] : before;
    const Vector line = Vector::LinSpaced(end - first + 2, before, after).segment(1, end - first);
    error += problem.weights.segment(first, end - first).dot((line - y.segment(first, end - first)).cwiseAbs2());
  }
  return error;
}

std::string heldOutSummary(const Regression& regression, const CrossValidation& study,
                           const CrossValidation::Point& point) {
  const RegressionProblem& problem = regression.problem();
  if (problem.family == Family::Gaussian) {
    // A series that drifts is far from its mean, so any other that drifts would beat that.
    const double ofLines = errorOfStraightLines(problem, study);
    const bool drifts = ofLines > 0 && ofLines < study.null->error;
    const double plain = drifts ? ofLines : study.null->error;
    return fmt::format("On held-out rows the error is {:.3g} (root mean square), against {:.3g} for {}: R² = {:.3f}.",
                       std::sqrt(point.error), std::sqrt(plain),
                       drifts ? "a straight line across each fold" : "the mean", 1 - point.error / plain);
  }
  if (problem.family == Family::Poisson)
    return fmt::format(
        "On held-out rows the mean deviance is {:.3g}, against {:.3g} for one rate in all rows: {:.1f}% of it is "
        "explained.",
        point.error, study.null->error, 100 * (1 - point.error / study.null->error));
  const double ones = problem.weights.dot(problem.y);
  return fmt::format(
      "Of held-out rows {:.1f}% are classed right, against {:.1f}% for the commoner class: AUC = {:.3f}.",
      100 * accuracyOf(problem, point.heldOut), 100 * std::max(ones, 1 - ones),
      RocCurve::of(problem, study, point).area);
}

std::vector<std::string> warningsOn(const Regression& regression, const Coefficients& coefficients, double alpha,
                                    const CrossValidation* study) {
  constexpr Index kFewRows = 20;
  const RegressionProblem& problem = regression.problem();
  const Index rows = problem.y.size();
  const char* baseline = problem.family == Family::Binomial ? "the mean, the share of each class" : "the mean";
  const bool isEmpty = coefficients.slopes.nonZeros() == 0;
  std::vector<std::string> warnings;
  if (study != nullptr) {
    const CrossValidation::Point& best = study->chosenBy(AlphaRule::LeastError);
    if (study->wasInterrupted) {
      warnings.push_back(fmt::format("The validation was cut short at α = {:.3g}. A smaller α may predict better.",
                                     study->points.back()->alpha));
    } else if (best.error + best.standardError >= study->null->error) {
      warnings.push_back(
          fmt::format("This model predicts no better than {}: at no α is its error a standard error lower.", baseline));
    } else if (isEmpty || study->nearest(alpha).error >= study->null->error) {
      warnings.push_back(
          fmt::format("At this α the model predicts no better than {}. It does at α = {:.3g}.", baseline, best.alpha));
    }
    if (alpha < 0.99 * study->points.back()->alpha)
      warnings.emplace_back("α is under the range that was validated, so the held-out figures are those of its end.");
    if (rows >= kFewRows) warnOfDrift(regression, coefficients, *study, warnings);
    if (rows < kFewRows)
      warnings.push_back(
          fmt::format("With only {} rows, these are too few for a reliable estimate of the error.", rows));
    if (const auto unsolved = std::ranges::count(study->points, false, &CrossValidation::Point::isSolved); unsolved > 0)
      warnings.push_back(fmt::format("For {} of α, a fold did not reach its optimum, so the error there is rough.",
                                     counted(unsolved, "value")));
  } else if (isEmpty) {
    warnings.push_back(
        fmt::format("At this α no predictor is chosen, so the model predicts no better than {}.", baseline));
  }
  const auto separates = [&](const Coefficients& each) {
    return separatesClasses(problem, linearPredictorOf(problem, each));
  };
  if (problem.family == Family::Binomial && alpha > 0 &&
      (separates(coefficients) ||
       (study != nullptr && rows > problem.design.cols() && separates(study->points.back()->coefficients)))) {
    warnings.push_back(
        fmt::format("The classes separate perfectly on these rows{}, so only α limits the coefficients, and "
                    "probabilities near 0 and 1 say little.",
                    rows <= problem.design.cols() ? ", as is usual with so many columns" : ""));
  }
  if (alpha == 0) warnOfPlainRegression(problem, coefficients, warnings);
  return warnings;
}

Array predictionsOfOwnRows(const Regression& regression, const LinearModel& model, const CrossValidation* study) {
  const RegressionTable& table = regression.table();
  const RegressionProblem& problem = regression.problem();
  Progress uninterrupted;
  Matrix values(table.response.size(), study != nullptr ? 3 : 2);
  values.leftCols(2) << table.response,
      Forecaster{.family = table.family, .slopes = model.slopes, .intercept = model.intercept}.predict(
          table.a, table.offset, uninterrupted);
  if (study != nullptr)
    values.col(2) = problem.expectation(study->nearest(model.alpha).heldOut).array() + problem.level;
  Array rows = Array::ofMatrix("predictions", std::move(values));
  rows.columnNames = {"measured", "fitted", "held_out"};
  rows.columnNames.resize(rows.cols());
  rows.rowNames = table.rowNames();
  return rows;
}

std::vector<ChosenTerm> chosenTerms(const Regression& regression, const LinearModel& model,
                                    const CrossValidation::Point* point) {
  Indices chosen = supportOf(model.effects);
  std::ranges::stable_sort(chosen, std::greater(), [&](Index k) { return std::abs(model.effects[k]); });
  std::vector<ChosenTerm> terms;
  for (const Index k : chosen) {
    const auto& [name, columns, levels] = regression.table().predictors[k];
    for (Index level = levels.empty() ? 0 : 1; level < columns.count; ++level) {
      terms.push_back({levels.empty() ? name : name + '=' + levels[level], model.slopes[columns.first + level],
                       level <= 1 ? model.effects[k] : kNaN, point != nullptr ? point->shares.coeff(k) : kNaN, k});
    }
  }
  return terms;
}

Array tableOfTerms(const std::vector<ChosenTerm>& terms) {
  Array table = tableWith("chosen", {"coefficient", "effect", "share_of_folds"}, std::ssize(terms),
                          [&](Index k) { return std::tuple(terms[k].slope, terms[k].effect, terms[k].share); });
  table.rowNames = {"name"};
  for (const ChosenTerm& term : terms) table.rowNames.push_back(term.name);
  return table;
}

std::vector<Array> arraysOfFit(Capacity capacity, const Problem& problem, const LinearModel& model,
                               const CrossValidation* study) {
  const Regression& regression = *regressionOf(problem);
  if (capacity == Capacity::Table) return {regression.termTable(model)};
  std::vector<Array> arrays = regression.arraysOf(model);
  if (capacity == Capacity::OneArray) return {arrays[0]};
  std::ranges::move(Forecaster::of(regression, model).arrays(), std::back_inserter(arrays));
  if (study != nullptr) std::ranges::move(study->arraysFor(capacity, problem), std::back_inserter(arrays));
  return arrays;
}

}  // namespace pdscope
