#include "ui/figures/presenters.h"
#include "ui/figures/regression_plots.h"
#include "ui/text.h"

namespace pdscope {
namespace {

class RegressionPresenter final : public Presenter {
 public:
  explicit RegressionPresenter(std::shared_ptr<const Regression> regression) : regression_(std::move(regression)) {}

  Reconstruction picture(const IterateView* iterate, Index /*frame*/) const override {
    if (iterate == nullptr) return {coefficientPlot(*regression_, nullptr, {}, {})};
    const LinearModel model = regression_->inTableUnits(regression_->problem().coefficientsOf(*iterate->x), 0);
    return {coefficientPlot(*regression_, &model, iterate->label, iterate->color),
            toQString(counted(countNonzeros(model.effects), "predictor"))};
  }

  Formulas formulas() const override {
    return {nullptr,
            "‖Gradient of the loss‖",
            "Largest misfit of a row",
            "Mean loss and penalty",
            "Optimality error at %1",
            "Predictors in %1"};
  }
  QStringList answerFilters() const override { return {kCsvFilter, "NumPy archive (*.npz)", "MATLAB file (*.mat)"}; }

 private:
  std::shared_ptr<const Regression> regression_;
};

void drawOverSpectrum(Plot& plot, const Regression& regression, const LinearModel* model) {
  const Spectrum& spectrum = *regression.spectrum();
  const Samples places = samplesFrom(spectrum.places);
  const Vector slopes = model != nullptr ? Vector(model->slopes(spectrum.columns)) : Vector();
  const double reach = maxAbs(slopes) > 0 ? maxAbs(slopes) : 1;
  const Eigen::ArrayXd means =
      (regression.problem().design.shifts() + regression.problem().whole.means)(spectrum.columns);
  plot.x = {.label = spectrum.unit.empty()
                         ? "Wavelength"
                         : toQString((spectrum.unit == "nm" ? "Wavelength, " : "Wavenumber, ") + spectrum.unit)};
  plot.y.label = "Coefficient";
  plot.series.back().x = places;
  plot.series.back().y = samplesFrom(slopes);
  if (model == nullptr) plot.series.clear();
  plot.series.insert(plot.series.begin(),
                     {"Mean spectrum", QColor(kFaintColor), Series::Style::Line, places,
                      samplesFrom(reach * (means - means.minCoeff()) / (means.maxCoeff() - means.minCoeff()))});
  plot.series.front().explanation = "The mean of the rows, scaled to the size of the coefficients.";
}

}  // namespace

Plot coefficientPlot(const Regression& regression, const LinearModel* model, const QString& label,
                     const QColor& color) {
  Plot plot;
  plot.title = "Coefficients";
  plot.placeholder = model != nullptr ? "No predictor is chosen" : "No model yet";
  plot.series = {
      {label, color, Series::Style::Stems, nullptr, samplesFrom(model != nullptr ? model->effects : Vector())}};
  if (regression.spectrum()) {
    drawOverSpectrum(plot, regression, model);
    return plot;
  }
  plot.x = {.label = "Predictor", .wholeNumbers = true};
  plot.y.label = "Effect of 1 SD";
  if (!regression.table().hasNames) return plot;
  for (const Predictor& predictor : regression.table().predictors) plot.x.names << toQString(predictor.name);
  return plot;
}

std::shared_ptr<const Presenter> makeRegressionPresenter(const Problem& problem) {
  return std::make_shared<RegressionPresenter>(std::static_pointer_cast<const Regression>(problem.arrays.formulation));
}

}  // namespace pdscope
