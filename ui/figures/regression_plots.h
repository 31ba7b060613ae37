#pragma once

#include "core/models/regression/forecaster.h"
#include "core/studies/fit_review.h"
#include "ui/session/presenter.h"

namespace pdscope {

/// The one model of a regression that is being looked at.
struct FitInView {
  /// At the settings' α: from `result` where that is an optimum, and otherwise the
  /// nearest point. Without an α, at the rule's. The study must have a point, and `result` may be null.
  static FitInView of(const Regression& regression, const CrossValidation& study, const ModelOptions& options,
                      const Result* result);

  Coefficients coefficients;
  LinearModel model;
  const CrossValidation::Point* point = nullptr;  ///< the nearest; null without a study
  bool isChecked = true;                          ///< it is a run's optimum
};

/// In the order of their lines and their colours: the largest in the model of one standard error, and then those that
/// are largest along the path. So the order stays while α is dragged.
Indices predictorsOfPath(const Regression& regression, const CrossValidation& study, Index count);

/// Over the spectrum, where the columns are wavelengths. `model` may be null.
Plot coefficientPlot(const Regression& regression, const LinearModel* model, const QString& label, const QColor& color);

/// The error with its bars, the path, the held-out rows and the coefficients. The first plot's last series is the
/// handle of α. Without a study there are only the last two, and the rows are the fitted ones. `fit` is null until the
/// study has a point.
std::vector<Plot> regressionPlots(const Regression& regression, const CrossValidation* study, const FitInView* fit);

/// Of new rows, in their order.
Plot predictionPlot(const Forecaster& model, const Vector& predictions);

}  // namespace pdscope
