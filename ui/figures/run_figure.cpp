#include "ui/figures/run_figure.h"

#include "ui/figures/convergence_plot.h"
#include "ui/figures/dual_plots.h"
#include "ui/figures/reconstruction.h"
#include "ui/plots/colors.h"

namespace pdscope {

Figure figureOfRun(const Problem& problem, std::span<const Record> records, const Result& result,
                   const ModelOptions& options, const Replay* forDualView) {
  const LoadedProblem loaded = LoadedProblem::of(problem);
  const Run run{.look = {.color = runColor(0)},
                .settings = {.model = options, .solver = {.method = result.report.method}},
                .state = RunState::of(loaded, options, {records.begin(), records.end()}, result,
                                      forDualView != nullptr ? *forDualView : Replay())};
  Views views;
  views.adaptTo(capabilitiesOf(problem, options).fitsExactly);
  const auto panel = [&](const Curve& curve) {
    return FigurePanel{convergencePlot(&loaded, {&run, 1}, &run, curve, views)};
  };
  const Reconstruction picture = reconstructionOf(&loaded, &run, run.labelAmong({}), run.state.newest.get());
  Figure figure{.rows = {{panel(views.left), panel(views.right)}, {{picture.plot}}}};
  if (picture.aside) figure.rows.front().push_back({*picture.aside});
  if (forDualView != nullptr)
    figure.rows.push_back({{dualPlot(loaded, run, *run.state.newest)}, {supportPlot(loaded, run, *run.state.newest)}});
  return figure;
}

}  // namespace pdscope
