#include "ui/figures/regression_plots.h"

#include <numeric>

#include "core/algorithms/common/active_set.h"
#include "core/models/regression/regression_criterion.h"
#include "ui/figures/presenters.h"
#include "ui/plots/colors.h"
#include "ui/text.h"

namespace pdscope {
namespace {

Plot plotOverAlpha(const QString& title, const QString& quantity) {
  Plot plot;
  plot.title = title;
  plot.x = {.label = "α", .logarithmic = true};
  plot.y.label = quantity;
  plot.placeholder = "No point yet";
  return plot;
}

// In the order of rising α.
template <class Value>
Samples alongPath(const CrossValidation& study, Value value) {
  std::vector<double> values(study.points.size());
  std::ranges::transform(study.points, values.rbegin(),
                         [&](const auto& point) { return static_cast<double>(std::invoke(value, *point)); });
  return samplesOf(std::move(values));
}

Plot validationPlot(const Regression& regression, const CrossValidation& study, const FitInView* fit) {
  Plot plot = plotOverAlpha("Cross-validation",
                            regression.problem().family == Family::Gaussian ? "Mean squared error" : "Mean deviance");
  if (fit == nullptr) return plot;
  Series bars{.name = {}, .color = {}, .style = Series::Style::Outline, .x = nullptr, .y = nullptr, .isGuide = true};
  Span range{kInfinity, study.null->error};
  for (const auto& point : study.points) {
    const double low = std::max(point->error - point->standardError, point->error / 100);
    const double high = point->error + point->standardError;
    bars.paths << (QPolygonF() << QPointF(point->alpha, low) << QPointF(point->alpha, high));
    range = {std::min(range.low, low), std::max(range.high, high)};
  }
  // An overfitted end must not flatten the part that matters.
  range.high = std::min(range.high, 3 * study.null->error);
  const double margin = 0.04 * (range.high - range.low);
  const double least = study.chosenBy(AlphaRule::LeastError).error;
  plot.y.logarithmic = least > 0 && 10 * least < study.null->error;
  plot.yRange = plot.y.logarithmic ? Span{std::max(range.low, least / 4) / 1.2, 1.2 * range.high}
                                   : Span{std::max(range.low - margin, 0.0), range.high + margin};
  Series curve{"Held-out", runColor(0), Series::Style::Line, alongPath(study, &CrossValidation::Point::alpha),
               alongPath(study, &CrossValidation::Point::error)};
  curve.explanation = "The error on rows that the fit had not seen. A bar is one standard error to each side.";
  Series handle{
      "In use", runColor(1), Series::Style::Dots, samplesOf({fit->point->alpha}), samplesOf({fit->point->error}), true};
  handle.explanation = "The α of the model that is shown. Drag it.";
  handle.draggable = true;
  plot.series = {std::move(bars), std::move(curve), std::move(handle)};
  plot.marks = {{study.chosenBy(AlphaRule::OneStandardError).alpha,
                 "1 SE",
                 {},
                 "The largest α whose error is within one standard error of the least."},
                {study.chosenBy(AlphaRule::LeastError).alpha, "least", {}, "The α of least error."}};
  return plot;
}

Plot namedPathPlot(const Regression& regression, const CrossValidation& study, const FitInView* fit) {
  constexpr Index kMostLines = 60;

  Plot plot = plotOverAlpha("Path", "Effect of 1 SD");
  if (fit == nullptr) return plot;
  std::vector<Eigen::SparseVector<double>> effects(study.points.size());
  std::ranges::transform(study.points, effects.begin(),
                         [&](const auto& point) { return regression.effectsOf(point->coefficients); });
  const Samples alphas = alongPath(study, &CrossValidation::Point::alpha);
  for (int line = 0; const Index k : predictorsOfPath(regression, study, kMostLines)) {
    std::vector<double> values(effects.size());
    std::ranges::transform(effects, values.rbegin(), [k](const auto& each) { return each.coeff(k); });
    const bool isNamed = line < kRunColors;
    plot.series.push_back({isNamed ? toQString(regression.table().predictors[k].name) : QString(),
                           isNamed ? runColor(line) : QColor(kFaintColor), Series::Style::Line, alphas,
                           samplesOf(std::move(values)), isNamed});
    ++line;
  }
  plot.marks = {{fit->point->alpha, "in use", runColor(1), "The α of the model that is shown."}};
  return plot;
}

Series diagonalBetween(double low, double high) {
  return {.name = {},
          .color = {},
          .style = Series::Style::Outline,
          .x = nullptr,
          .y = nullptr,
          .paths = {QPolygonF() << QPointF(low, low) << QPointF(high, high)},
          .isGuide = true};
}

Plot rowsPlot(const Regression& regression, const CrossValidation* study, const FitInView* fit) {
  const bool isHeldOut = study != nullptr;
  const Vector eta = fit == nullptr ? Vector()
                     : isHeldOut    ? fit->point->heldOut
                                    : linearPredictorOf(regression.problem(), fit->coefficients);
  const RegressionTable& table = regression.table();
  Plot plot;
  plot.title = isHeldOut ? "Held-out rows" : "Fitted rows";
  plot.placeholder = "No point yet";
  if (table.family == Family::Binomial) {
    plot.title += ": ROC";
    plot.x.label = "False positive rate";
    plot.y.label = "True positive rate";
    if (fit == nullptr) return plot;
    const RocCurve roc =
        isHeldOut ? RocCurve::of(regression.problem(), *study, *fit->point) : RocCurve::of(regression.problem(), eta);
    plot.xRange = plot.yRange = {-0.02, 1.02};
    plot.series = {diagonalBetween(0, 1),
                   {QString("AUC %1").arg(roc.area, 0, 'f', 3), runColor(0), Series::Style::Line,
                    samplesOf(roc.falsePositives), samplesOf(roc.truePositives), true}};
    plot.series.back().explanation =
        toQString("A positive is the class " + table.classes[1] +
                  ". The area under the curve is ½ for guessing, and 1 for a perfect ranking.");
    return plot;
  }
  plot.x.label = "Measured " + toQString(table.responseName);
  plot.y.label = "Predicted";
  if (fit == nullptr) return plot;
  Indices order(eta.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](Index i) { return table.response[i]; });
  const Vector predicted = regression.problem().expectation(eta).array() + regression.problem().level;
  const double low = std::min(table.response.minCoeff(), predicted.minCoeff());
  const double high = std::max(table.response.maxCoeff(), predicted.maxCoeff());
  plot.xRange = plot.yRange = {low - 0.04 * (high - low), high + 0.04 * (high - low)};
  plot.series = {
      diagonalBetween(plot.xRange.low, plot.xRange.high),
      {{}, runColor(0), Series::Style::Cloud, samplesFrom(table.response(order)), samplesFrom(predicted(order))}};
  return plot;
}

}  // namespace

Indices predictorsOfPath(const Regression& regression, const CrossValidation& study, Index count) {
  const Vector inModel = regression.effectsOf(study.chosenBy(AlphaRule::OneStandardError).coefficients).cwiseAbs();
  Vector overPath = Vector::Zero(inModel.size());
  for (const auto& point : study.points) overPath += regression.effectsOf(point->coefficients).cwiseAbs();
  return highestScores((inModel.array() > 0).select(inModel.array() + maxAbs(overPath), overPath), count);
}

FitInView FitInView::of(const Regression& regression, const CrossValidation& study, const ModelOptions& options,
                        const Result* result) {
  const CrossValidation::Point& point = options.alpha ? study.nearest(*options.alpha) : study.chosenBy(options.rule);
  const bool takesResult = options.alpha && result != nullptr && result->report.status == Status::Optimal;
  const Coefficients coefficients = takesResult ? regression.problem().coefficientsOf(result->x) : point.coefficients;
  return {coefficients, regression.inTableUnits(coefficients, takesResult ? *options.alpha : point.alpha), &point,
          takesResult};
}

std::vector<Plot> regressionPlots(const Regression& regression, const CrossValidation* study, const FitInView* fit) {
  Plot coefficients = coefficientPlot(regression, fit != nullptr ? &fit->model : nullptr, {}, runColor(0));
  if (study == nullptr) return {rowsPlot(regression, study, fit), std::move(coefficients)};
  return {validationPlot(regression, *study, fit), namedPathPlot(regression, *study, fit),
          rowsPlot(regression, study, fit), std::move(coefficients)};
}

Plot predictionPlot(const Forecaster& model, const Vector& predictions) {
  const Indices rows = supportOf(predictions.array().isFinite().cast<double>());
  const Vector numbers = Vector::LinSpaced(predictions.size(), 1, static_cast<double>(predictions.size()));
  Plot plot;
  plot.title = toQString("Prediction of " + model.predicted());
  plot.x.label = "Row";
  plot.y.label = "Predicted";
  plot.placeholder = "No row could be predicted";
  plot.series = {{{}, runColor(0), Series::Style::Cloud, samplesFrom(numbers(rows)), samplesFrom(predictions(rows))}};
  return plot;
}

}  // namespace pdscope
