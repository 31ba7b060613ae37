#include "ui/figures/animation.h"

#include "ui/figures/convergence_plot.h"
#include "ui/figures/reconstruction.h"
#include "ui/plots/figure_options.h"
#include "ui/plots/fit.h"

namespace pdscope {
namespace {

constexpr Index kMostFrames = 50;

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

Animation::Animation(Document document) : document_(std::move(document)) {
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

Figure Animation::wholeAt(Index epoch) const {
  const LoadedProblem* loaded = document_.loaded.get();
  const Views& views = document_.views;
  const auto curves = [&](const Curve& curve, const Zoom& zoom) {
    return FigurePanel{convergencePlot(loaded, document_.runs, &run(), curve, views, document_.optima), zoom};
  };
  const Reconstruction picture =
      reconstructionOf(loaded, &run(), run().labelAmong(document_.runs), snapshotAt(run().state, epoch).get(),
                       views.frame, views.reconstruction);
  return FigureOptions{.preset = PagePreset::Slide, .fontPoints = 14, .dpi = 100}.appliedTo(
      {{{curves(views.left, views.zoom(kLeftZoom)), curves(views.right, views.zoom(kRightZoom))},
        {{picture.plot, views.zoom(kReconstructionZoom)}}}});
}

Figure Animation::frame(Index place) const {
  if (place + 1 == frames()) return last_;
  Figure figure = wholeAt(epochs_[place]);
  for (std::size_t row = 0; row < figure.rows.size(); ++row) {
    for (std::size_t i = 0; i < figure.rows[row].size(); ++i) figure.rows[row][i].zoom = last_.rows[row][i].zoom;
  }
  for (FigurePanel& panel : figure.rows[0])
    cutAfter(run().state.history.placeOf(epochs_[place], shownAbscissa(document_.runs, document_.views.abscissa)),
             panel.plot);
  return figure;
}

}  // namespace pdscope
