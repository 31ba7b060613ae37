#include "ui/figures/convergence_plot.h"

#include "core/algorithms/iterative_thresholding.h"
#include "ui/figures/rate_guide.h"
#include "ui/figures/reconstruction.h"
#include "ui/text.h"

namespace pdscope {
namespace {

QString formulaOf(const LoadedProblem* loaded, const Run* current, const Curve& curve) {
  constexpr Presenter::Formulas kDefault{"‖%1 − x*‖ / ‖x*‖", "‖Aᵀ(A%1 − b)‖",      "max |A%1 − b|",
                                         "Objective at %1",  "dist(−Aᵀy, ∂g(%1))", "Non-zeros of %1"};
  const auto index = static_cast<std::size_t>(curve.quantity);
  const char* own = loaded == nullptr ? nullptr : loaded->presenter->formulas()[index];
  QString formula = own != nullptr ? own : kDefault[index];
  // The prior says what is counted, and the plain optimality condition is that of a prior on x.
  if (own == nullptr && current != nullptr && current->state.report.counted != Report().counted) {
    const QString counted = toQString(current->state.report.counted);
    if (curve.quantity == Quantity::Nonzeros) formula = counted.left(1).toUpper() + counted.mid(1) + "s of %1";
    if (curve.quantity == Quantity::Stationarity) formula = "Optimality error at %1";
  }
  if (current != nullptr && current->state.report.algorithm == kThresholdingName) {
    if (curve.quantity == Quantity::Stationarity) formula = "Change of %1 in an epoch";
    if (curve.quantity == Quantity::Objective) formula = "Cost of %1, not minimised";
  }
  return formula.replace("%1", curve.ofAverage ? "s" : "x");
}

QString explanationOf(const Event& event) {
  constexpr std::array<const char*, kNames<Event::Kind>.size()> kMeanings{
      "You changed the dual step in mid-run.",
      "The method starts afresh from here, and may change σ.",
      "Auto made the rows of A orthonormal, which speeds it up and keeps the answer.",
      "From here Auto changes one entry at a time, exactly.",
      "Auto solved for the non-zero entries directly.",
      "Later epochs fit the noise, so the answer comes from this one.",
      "You changed the primal step in mid-run.",
      "The run ended here, without proof of an optimum.",
      "One algorithm had given no proof, so Auto passed its iterate to another."};
  return QString("Epoch %1: %2. %3")
      .arg(event.epoch)
      .arg(toQString(event.text), kMeanings[static_cast<std::size_t>(event.kind)]);
}

std::vector<Mark> marksOf(const Run& run, const Views& views) {
  std::vector<Mark> marks;
  const History& history = run.state.history;
  if (history.records().empty()) return marks;
  // Beyond this many, the marks would hide the curve. The newest are the ones being looked for.
  constexpr std::size_t kMostMarks = 60;
  const std::span events(run.state.report.events);
  for (const Event& event : events.last(std::min(events.size(), kMostMarks))) {
    if (event.kind == Event::Kind::Finish && history.refit() != nullptr) continue;  // the refit has a point instead
    marks.push_back({history.placeOf(event.epoch, views.abscissa), toQString(labelOf(event.kind)), run.look.color,
                     explanationOf(event)});
  }
  if (const auto shown = snapshotAt(run.state, views.epoch); shown != run.state.newest) {
    marks.push_back({history.placeOf(shown->epoch, views.abscissa),
                     QString("epoch %1").arg(shown->epoch),
                     {},
                     "The reconstruction shows this epoch.",
                     true});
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
  plot.title = toQString(labelOf(quantity)) + (curve.ofAverage ? " of the averaged iterate" : "");
  plot.x = {.label = toQString(labelOf(views.abscissa)),
            .logarithmic = views.logarithmicX,
            .wholeNumbers = views.abscissa != Abscissa::Seconds};
  plot.y = {.label = formulaOf(loaded, current, curve),
            .logarithmic = quantity != Quantity::Objective && quantity != Quantity::Nonzeros,
            .wholeNumbers = quantity == Quantity::Nonzeros};

  const auto lineOf = [&](const History& history, const QString& name, const QColor& color) {
    return Series{name, color, Series::Style::Line, history.places(views.abscissa), history.values(curve)};
  };
  std::vector<Series> extras;  // these follow the runs' curves, also in the legend
  const auto addRefit = [&](const History& history, const QString& name, const QColor& color) {
    const Record* refit = history.refit();
    if (refit == nullptr || curve.ofAverage) return;
    extras.push_back({name, color, Series::Style::Dots, samplesOf({history.placeOf(refit->epoch, views.abscissa)}),
                      samplesOf({refit->x[quantity]})});
    extras.back().explanation = "The answer: a least-squares fit on the entries of the chosen epoch. It is no iterate.";
  };
  for (const Run& run : runs) {
    if (!run.look.visible) continue;
    plot.series.push_back(lineOf(run.state.history, run.labelAmong(runs), run.look.color));
    plot.series.back().emphasized = &run == current;
    addRefit(run.state.history, plot.series.back().name + " refit", run.look.color);
    if (run.before.records().empty()) {
      plot.growing |= run.going();
    } else {
      // The curve before stays, faintly, which also holds the axes still.
      QColor faint = run.look.color;
      faint.setAlphaF(0.3F);
      const std::size_t first = extras.size();
      extras.push_back(lineOf(run.before, {}, faint));
      addRefit(run.before, {}, faint);
      for (Series& series : std::span(extras).subspan(first)) series.onScreenOnly = true;
    }
  }
  plot.placeholder = runs.empty()          ? "No run yet"
                     : plot.series.empty() ? "Every run is hidden"
                     : curve.ofAverage     ? "These runs have no such measure of the averaged iterate"
                                           : "Nothing to draw yet";
  plot.series.insert(plot.series.end(), extras.begin(), extras.end());
  const bool isPapers = std::ranges::any_of(runs, [](const Run& run) {
    return run.look.visible && run.settings.solver.method != Method::Auto &&
           run.state.report.model == nameOf(ModelKind::BasisPursuit);
  });
  if (isPapers && quantity == Quantity::FeasibilityGap && views.logarithmicX && views.abscissa == Abscissa::Epochs)
    addRateGuide(plot, curve.ofAverage);
  if (current != nullptr && current->look.visible) plot.marks = marksOf(*current, views);
  return plot;
}

}  // namespace pdscope
