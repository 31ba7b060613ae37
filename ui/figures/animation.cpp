#include "ui/figures/animation.h"

#include <QRegularExpression>

#include "ui/figures/convergence_plot.h"
#include "ui/figures/dual_plots.h"
#include "ui/figures/reconstruction.h"
#include "ui/plots/fit.h"

namespace pdscope {
namespace {

constexpr Index kMostFrames = 50;

bool isCurvePane(const QString& pane) { return pane == kLeftPane || pane == kRightPane; }

void fixAxes(FigurePanel& panel) {
  if (!panel.plot.rasters.empty()) return;
  panel.plot.growing = false;
  const Fit fit = fitScales(panel.plot, {panel.plot.series.begin(), panel.plot.series.end()}, panel.zoom);
  panel.zoom = {fit.x.span(), fit.y.span()};
}

void cutAfter(double place, Plot& plot) {
  std::erase_if(plot.marks, [&](const Mark& mark) { return mark.x > place; });
  for (Series& series : plot.series) {
    if (series.isGuide) continue;
    const auto count = std::ranges::upper_bound(*series.x, place) - series.x->begin();
    series.x = samplesOf({series.x->begin(), series.x->begin() + count});
    series.y = samplesOf({series.y->begin(), series.y->begin() + count});
  }
}

}  // namespace

Animation::Animation(Document document, Figure layout) : document_(std::move(document)), layout_(std::move(layout)) {
  // A plot that was scrubbed to one epoch must not keep that epoch in its title, or its mark.
  for (auto& row : layout_.rows) {
    for (FigurePanel& panel : row) panel.plot.title.remove(QRegularExpression(R"( at epoch \d+$| \(refit\)$)"));
  }
  document_.views.epoch.reset();

  const RunState& state = run().state;
  const Index count = state.replay.countUpTo(state.report.epochs - 1);
  // The squares favour the start, where most happens. Epoch 0 has nothing to show.
  for (Index k = 1; k < kMostFrames && count > 1; ++k) {
    const Index place = std::min(std::max(k, count * k * k / (kMostFrames * kMostFrames)), count - 1);
    if (const Index epoch = state.replay.frames()[place]->epoch; epochs_.empty() || epoch > epochs_.back())
      epochs_.push_back(epoch);
  }
  epochs_.push_back(state.report.epochs);
  last_ = wholeAt(epochs_.back());
  for (auto& row : last_.rows) std::ranges::for_each(row, fixAxes);
}

std::optional<Plot> Animation::plotAt(const QString& pane, std::optional<Index> epoch) const {
  const LoadedProblem* loaded = document_.loaded.get();
  const Views& views = document_.views;
  if (isCurvePane(pane))
    return convergencePlot(loaded, document_.runs, &run(), pane == kLeftPane ? views.left : views.right, views,
                           document_.optima);
  const std::shared_ptr<const Snapshot> snapshot = snapshotAt(run().state, epoch);
  if (pane == kDualPane) return dualPlot(*loaded, run(), *snapshot);
  if (pane == kSupportPane) {
    Plot plot = supportPlot(*loaded, run(), *snapshot);
    for (Mark& mark : plot.marks) mark.onScreenOnly = false;
    return plot;
  }
  if (pane != kReconstructionPane && pane != kSidePane) return std::nullopt;
  const Reconstruction picture = reconstructionOf(loaded, &run(), run().labelAmong(document_.runs), snapshot.get(),
                                                  views.frame, views.reconstruction);
  return pane == kSidePane ? picture.aside : picture.plot;
}

Figure Animation::wholeAt(Index epoch) const {
  Figure figure = layout_;
  for (auto& row : figure.rows) {
    for (FigurePanel& panel : row) {
      std::optional<Plot> plot = plotAt(panel.pane, epoch);
      if (!plot) continue;
      // "The proof of optimality" is true of the last frame only.
      const bool claimsProof = panel.pane == kDualPane && panel.plot.title.endsWith(": the proof of optimality");
      plot->title = claimsProof ? panel.plot.title.section(':', 0, -2) : panel.plot.title;
      if (panel.pane == kReconstructionPane && !plot->title.isEmpty())
        plot->title += QString(" at epoch %1").arg(epoch);
      plot->x = panel.plot.x;
      plot->y = panel.plot.y;
      plot->xRange = panel.plot.xRange;
      panel.plot = std::move(*plot);
    }
  }
  return figure;
}

Figure Animation::frame(Index place) const {
  if (place + 1 == frames()) return last_;
  Figure figure = wholeAt(epochs_[place]);
  const double reached =
      run().state.history.placeOf(epochs_[place], shownAbscissa(document_.runs, document_.views.abscissa));
  for (std::size_t row = 0; row < figure.rows.size(); ++row) {
    for (std::size_t i = 0; FigurePanel & panel : figure.rows[row]) {
      panel.zoom = last_.rows[row][i++].zoom;
      if (isCurvePane(panel.pane)) cutAfter(reached, panel.plot);
    }
  }
  return figure;
}

}  // namespace pdscope
