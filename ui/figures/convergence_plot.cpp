#include "ui/figures/convergence_plot.h"

#include "core/algorithms/iterative_thresholding.h"
#include "core/algorithms/methods/method.h"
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
    if (curve.quantity == Quantity::Stationarity)
      formula = curve.ofAverage ? "Optimality error at s" : "Optimality error";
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
      .arg(withPowersOfTen(toQString(event.text)), kMeanings[static_cast<std::size_t>(event.kind)]);
}

std::vector<Mark> marksOf(const Run& run, const Views& views, Abscissa abscissa) {
  std::vector<Mark> marks;
  const History& history = run.state.history;
  if (history.records().empty()) return marks;
  // Beyond this many, the marks would hide the curve. The newest are the ones being looked for.
  constexpr std::size_t kMostMarks = 60;
  const std::span events(run.state.report.events);
  for (const Event& event : events.last(std::min(events.size(), kMostMarks))) {
    if (event.kind == Event::Kind::Finish && history.refit() != nullptr) continue;  // the refit has a point instead
    marks.push_back(
        {history.placeOf(event.epoch, abscissa), toQString(labelOf(event.kind)), run.look.color, explanationOf(event)});
  }
  if (const auto shown = snapshotAt(run.state, views.epoch); shown != run.state.newest) {
    marks.push_back({history.placeOf(shown->epoch, abscissa),
                     QString("epoch %1").arg(shown->epoch),
                     {},
                     "The reconstruction shows this epoch.",
                     true});
  }
  return marks;
}

Axis ordinateOf(const LoadedProblem* loaded, const Run* current, const Curve& curve) {
  if (curve.reading == Reading::Sigma) return {.label = "σ", .logarithmic = true};
  if (curve.reading == Reading::Distance) return {.label = "‖x − x°‖ / ‖x°‖", .logarithmic = true};
  if (curve.reading == Reading::Excess) return {.label = "|F(x) − F(x°)| / F(x°)", .logarithmic = true};
  return {.label = formulaOf(loaded, current, curve),
          .logarithmic = curve.quantity != Quantity::Objective && curve.quantity != Quantity::Nonzeros,
          .wholeNumbers = curve.quantity == Quantity::Nonzeros};
}

QString titleOfCurve(const Curve& curve) {
  if (curve.reading == Reading::Distance) return "Distance to the optimum x°";
  if (curve.reading == Reading::Excess) return "Excess of the objective F";
  if (curve.reading == Reading::Sigma) return "Step σ";
  return toQString(labelOf(curve.quantity)) + (curve.ofAverage ? " of the averaged iterate" : "");
}

// The optimum may be found after the run has ended, so the distance comes from the iterates that the replay keeps.
void measureFrom(const Optimum& optimum, const RunState& state, Reading reading, Abscissa abscissa, Series& line) {
  std::vector<double> values;
  if (reading == Reading::Excess) {
    for (const double value : *state.history.values({Quantity::Objective})) values.push_back(optimum.excessOf(value));
  } else {
    std::vector<double> places;
    const auto add = [&](Index epoch, const Vector& x) {
      places.push_back(state.history.placeOf(epoch, abscissa));
      values.push_back(optimum.distanceOf(x));
    };
    for (const auto& frame : state.replay.frames()) {
      if (frame->epoch < state.report.epochs) add(frame->epoch, frame->dense(optimum.x->size()));
    }
    if (state.result) add(state.report.epochs, state.result->x);
    line.x = samplesOf(std::move(places));
  }
  line.y = samplesOf(std::move(values));
}

}  // namespace

Quantity shownQuantity(const LoadedProblem* loaded, Quantity wanted) {
  return wanted == Quantity::SignalError && loaded != nullptr && !loaded->problem.truth ? Quantity::Objective : wanted;
}

Plot convergencePlot(const LoadedProblem* loaded, std::span<const Run> runs, const Run* current, Curve curve,
                     const Views& views, std::span<const Optimum> optima) {
  const Quantity quantity = curve.quantity = shownQuantity(loaded, curve.quantity);
  const Abscissa abscissa = shownAbscissa(runs, views.abscissa);
  const bool isMeasure = curve.reading == Reading::Measure;
  Plot plot;
  plot.title = titleOfCurve(curve);
  plot.x = {.label = toQString(labelOf(abscissa)),
            .logarithmic = views.logarithmicX,
            .wholeNumbers = abscissa != Abscissa::Seconds};
  plot.y = ordinateOf(loaded, current, curve);

  const auto lineOf = [&](const History& history, const QString& name, const QColor& color) {
    return Series{name, color, Series::Style::Line, history.places(abscissa), history.values(curve)};
  };
  std::vector<Series> extras;  // these follow the runs' curves, also in the legend
  const auto addRefit = [&](const History& history, const QString& name, const QColor& color) {
    const Record* refit = history.refit();
    if (refit == nullptr || curve.ofAverage || !isMeasure) return;
    extras.push_back({name, color, Series::Style::Dots, samplesOf({history.placeOf(refit->epoch, abscissa)}),
                      samplesOf({refit->x[quantity]})});
    extras.back().explanation = "The answer: a least-squares fit on the entries of the chosen epoch. It is no iterate.";
  };
  for (const Run& run : runs) {
    if (!run.look.visible) continue;
    const std::vector<Record>& records = run.state.history.records();
    // An overlay has only some of the columns, and Auto's runs in older workspaces have no passes.
    if (!records.empty() && std::isnan(run.state.history.placeOf(records.back().epoch, abscissa))) continue;
    Series line = lineOf(run.state.history, run.labelAmong(runs), run.look.color);
    if (curve.needsOptimum()) {
      const auto optimum = std::ranges::find_if(
          optima, [&](const Optimum& each) { return run.isOverlay() || each.model == run.settings.model; });
      if (optimum == optima.end() || !optimum->x || records.empty()) continue;
      measureFrom(*optimum, run.state, curve.reading, abscissa, line);
    }
    if (run.isOverlay() && std::ranges::all_of(*line.y, [](double value) { return std::isnan(value); })) continue;
    plot.series.push_back(std::move(line));
    plot.series.back().emphasized = &run == current;
    addRefit(run.state.history, plot.series.back().name + " refit", run.look.color);
    if (run.before.records().empty() || curve.needsOptimum()) {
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
  plot.placeholder = runs.empty()                                                ? "No run yet"
                     : std::ranges::none_of(runs, &RunLook::visible, &Run::look) ? "Every run is hidden"
                     : curve.needsOptimum()
                         ? (optima.empty() ? "Auto is finding the optimum…" : "Auto proved no optimum to measure from")
                     : curve.ofAverage ? "These runs have no such measure of the averaged iterate"
                     : std::ranges::any_of(runs, &Run::going) ? "Nothing to draw yet"
                                                              : "These runs have no such measure";
  plot.series.insert(plot.series.end(), extras.begin(), extras.end());
  const bool isPapers = std::ranges::any_of(runs, [](const Run& run) {
    return run.look.visible && methodEntry(run.settings.solver.method).isPapers() &&
           run.state.report.model == nameOf(ModelKind::BasisPursuit);
  });
  if (isPapers && isMeasure && quantity == Quantity::FeasibilityGap && views.logarithmicX &&
      (abscissa == Abscissa::Epochs || abscissa == Abscissa::Passes))
    addRateGuide(plot, curve.ofAverage);
  if (current != nullptr && current->look.visible) plot.marks = marksOf(*current, views, abscissa);
  return plot;
}

}  // namespace pdscope
