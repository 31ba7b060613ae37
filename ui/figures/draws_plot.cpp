#include "ui/figures/rate_guide.h"
#include "ui/figures/study_plots.h"
#include "ui/text.h"

namespace pdscope {

Plot drawsPlot(const ManyDraws& draws, Curve curve) {
  using Trial = ManyDraws::Trial;
  const bool hasTruth = draws.trials.empty() || !std::isnan(draws.trials[0].signalError[0]);
  const bool showsError = curve.quantity == Quantity::SignalError && hasTruth;
  const ManyDraws::Measure measure = showsError        ? &Trial::signalError
                                     : curve.ofAverage ? &Trial::gapOfAverage
                                                       : &Trial::gap;
  Plot plot;
  plot.title = QString("Median of %1 draws").arg(draws.count);
  plot.x = {.label = "Epoch", .logarithmic = true};
  plot.y = {.label = showsError        ? "Signal error"
                     : curve.ofAverage ? "Feasibility gap of s"
                                       : "Feasibility gap",
            .logarithmic = true};
  plot.placeholder = "No run has ended yet";
  std::vector<Series> bands;
  for (Index i = 0; const ManyDraws::Entrant& entrant : draws.entrants) {
    const std::vector<Quartiles> band = draws.band(i++, measure);
    const Indices epochs = ManyDraws::recordedEpochs(std::ssize(band));
    std::vector<double> medians;
    QPolygonF outline;
    for (std::size_t k = 0; k < band.size(); ++k) {
      medians.push_back(band[k].median);
      outline.prepend({static_cast<double>(epochs[k]), band[k].lower});
      outline.append({static_cast<double>(epochs[k]), band[k].upper});
    }
    const QColor color = QColor::fromRgb(static_cast<QRgb>(entrant.color));
    plot.series.push_back({toQString(entrant.name), color, Series::Style::Line,
                           samplesOf({epochs.begin(), epochs.end()}), samplesOf(std::move(medians))});
    plot.series.back().explanation = "The median over the draws. The band holds their middle half.";
    bands.push_back(
        {.name = {}, .color = color, .style = Series::Style::Area, .x = nullptr, .y = nullptr, .paths = {outline}});
  }
  if (!showsError) addRateGuide(plot, curve.ofAverage);
  plot.series.insert(plot.series.end(), bands.begin(), bands.end());
  return plot;
}

}  // namespace pdscope
