#include "ui/figures/convergence_plot.h"

#include "ui/figures/reconstruction.h"
#include "ui/text.h"

namespace pdscope {
namespace {

QString formulaOf(const LoadedProblem* loaded, const Curve& curve) {
  constexpr Presenter::Formulas kUsual{"‖%1 − x*‖ / ‖x*‖", "‖Aᵀ(A%1 − b)‖",      "max |A%1 − b|",
                                       "Objective at %1",  "dist(−Aᵀy, ∂g(%1))", "Non-zeros of %1"};
  const auto index = static_cast<std::size_t>(curve.quantity);
  const char* own = loaded == nullptr ? nullptr : loaded->presenter->formulas()[index];
  return QString(own != nullptr ? own : kUsual[index]).replace("%1", curve.ofAverage ? "s" : "x");
}

std::vector<Mark> marksOf(const Run& run, const Views& views) {
  std::vector<Mark> marks;
  const History& history = run.state.history;
  if (history.records().empty()) return marks;
  // Beyond this many, the marks would hide the curve. The newest are the ones being looked for.
  constexpr std::size_t kMostMarks = 60;
  const std::span events(run.state.report.events);
  for (const Event& event : events.last(std::min(events.size(), kMostMarks))) {
    marks.push_back({history.placeOf(event.epoch, views.abscissa), toQString(labelOf(event.kind)), run.look.color});
  }
  if (const auto shown = snapshotAt(run.state, views.epoch); shown != run.state.newest) {
    marks.push_back({history.placeOf(shown->epoch, views.abscissa), QString("epoch %1").arg(shown->epoch), {}});
  }
  return marks;
}

}  // namespace

Quantity shownQuantity(const LoadedProblem* loaded, Quantity wanted) {
  return wanted == Quantity::SignalError && loaded != nullptr && !loaded->problem.truth ? Quantity::Objective : wanted;
}

Plot convergencePlot(const LoadedProblem* loaded, std::span<const Run> runs, const Run* current, Curve curve,
                     const Views& views) {
  const Quantity quantity = curve.quantity = shownQuantity(loaded, curve.quantity);
  Plot plot;
  plot.title = toQString(labelOf(quantity)) + (curve.ofAverage ? " of the average" : "");
  plot.x = {.label = toQString(labelOf(views.abscissa)),
            .logarithmic = views.logarithmicX,
            .wholeNumbers = views.abscissa != Abscissa::Seconds};
  plot.y = {.label = formulaOf(loaded, curve),
            .logarithmic = quantity != Quantity::Objective && quantity != Quantity::Nonzeros,
            .wholeNumbers = quantity == Quantity::Nonzeros};

  const auto lineOf = [&](const History& history, const QString& name, const QColor& color) {
    return Series{name, color, Series::Style::Line, history.places(views.abscissa), history.values(curve)};
  };
  std::optional<Series> ghost;
  for (const Run& run : runs) {
    if (!run.look.visible) continue;
    plot.series.push_back(lineOf(run.state.history, run.labelAmong(runs), run.look.color));
    plot.series.back().emphasized = &run == current;
    if (run.before.records().empty()) {
      plot.growing |= run.going();
    } else {
      // The curve before stays, faintly, which also holds the axes still.
      ghost = lineOf(run.before, {}, run.look.color);
      ghost->color.setAlphaF(0.3F);
    }
  }
  plot.placeholder = runs.empty()          ? "No run yet"
                     : plot.series.empty() ? "Every run is hidden"
                     : curve.ofAverage     ? "These runs have no such measure of the average s"
                                           : "Nothing to draw yet";
  if (ghost) plot.series.push_back(*ghost);
  if (current != nullptr && current->look.visible) plot.marks = marksOf(*current, views);
  return plot;
}

}  // namespace pdscope
