#include "ui/workspace/run_plots.h"

#include "ui/workspace/text.h"

namespace pdscope {
namespace {

constexpr const char* kNothingYet = "No run yet";

QString formulaOf(Quantity quantity) {
  switch (quantity) {
    case Quantity::SignalError:
      return "‖x − x*‖ / ‖x*‖";
    case Quantity::FeasibilityGap:
      return "‖Aᵀ(Ax − b)‖";
    case Quantity::Residual:
      return "max |Ax − b|";
    case Quantity::Objective:
      return "g(x)";
    case Quantity::Stationarity:
      return "dist(−Aᵀy, ∂g(x))";
    case Quantity::Nonzeros:
      break;
  }
  return "Count";
}

template <class Value>
Samples column(const std::vector<Record>& history, Value value) {
  std::vector<double> values(history.size());
  std::ranges::transform(history, values.begin(), value);
  return std::make_shared<const std::vector<double>>(std::move(values));
}

// The history is thinned, so the epoch may lie between two records.
double secondsAt(const std::vector<Record>& history, Index epoch) {
  const auto after = std::ranges::lower_bound(history, epoch, {}, &Record::epoch);
  if (after == history.end()) return history.back().seconds;
  if (after == history.begin()) return after->seconds;
  const Record& before = *std::prev(after);
  const double part = static_cast<double>(epoch - before.epoch) / static_cast<double>(after->epoch - before.epoch);
  return std::lerp(before.seconds, after->seconds, part);
}

std::vector<Mark> marksOf(const Run& run, bool againstSeconds) {
  std::vector<Mark> marks;
  if (run.state.history.empty()) return marks;
  // Beyond this many, the marks would hide the curve. The newest are the ones being looked for.
  constexpr std::size_t kMostMarks = 60;
  const std::span events(run.state.report.events);
  for (const Event& event : events.last(std::min(events.size(), kMostMarks))) {
    const double x = againstSeconds ? secondsAt(run.state.history, event.epoch) : static_cast<double>(event.epoch);
    marks.push_back({x, toQString(labelOf(event.kind)), run.color});
  }
  return marks;
}

Plot convergencePlot(std::span<const Run> runs, const Run* current, Quantity quantity, bool againstSeconds) {
  Plot plot;
  plot.title = toQString(labelOf(quantity));
  plot.x = {.label = againstSeconds ? "Solver time (s)" : "Epoch", .wholeNumbers = !againstSeconds};
  plot.y = {.label = formulaOf(quantity),
            .logarithmic = quantity != Quantity::Objective && quantity != Quantity::Nonzeros,
            .wholeNumbers = quantity == Quantity::Nonzeros};
  plot.placeholder = kNothingYet;
  const auto place = [&](const Record& record) {
    return againstSeconds ? record.seconds : static_cast<double>(record.epoch);
  };
  for (const Run& run : runs) {
    const auto& history = run.state.history;
    plot.series.push_back({.name = run.label(),
                           .color = run.color,
                           .x = column(history, place),
                           .y = column(history, [&](const Record& record) { return record.x[quantity]; }),
                           .emphasized = &run == current});
    plot.growing |= run.state.report.status == Status::Running;
  }
  if (current != nullptr) plot.marks = marksOf(*current, againstSeconds);
  return plot;
}

Plot reconstructionPlot(const Subject* subject, const Run* run) {
  using Style = Series::Style;
  const bool smooth = subject != nullptr && subject->problem.arrays.smoothSignal;
  Plot plot;
  plot.title = "Reconstruction";
  plot.x = {.label = smooth ? "Sample" : "Entry", .wholeNumbers = true};
  plot.y = {.label = smooth ? "w = Φx" : "x"};
  plot.placeholder = kNothingYet;
  if (subject != nullptr && subject->trueSignal) {
    plot.series.push_back({"Truth", {}, smooth ? Style::Line : Style::Rings, nullptr, subject->trueSignal});
  }
  if (run != nullptr && run->state.signal) {
    plot.series.push_back({run->label(), run->color, smooth ? Style::Line : Style::Stems, nullptr, run->state.signal});
    // A truth holds the axes still by itself.
    plot.growing = plot.series.size() == 1 && run->state.report.status == Status::Running;
  }
  return plot;
}

}  // namespace

RunPlots plotsOf(const Subject* subject, std::span<const Run> runs, const Run* current, const PlotChoices& choices) {
  const auto convergence = [&](Quantity quantity) {
    if (quantity == Quantity::SignalError && subject != nullptr && !subject->trueSignal) quantity = Quantity::Objective;
    return convergencePlot(runs, current, quantity, choices.againstSeconds);
  };
  return {{convergence(choices.left)}, {convergence(choices.right)}, {reconstructionPlot(subject, current)}};
}

Figure figureOf(RunPlots plots) {
  return {.rows = {{std::move(plots.left), std::move(plots.right)}, {std::move(plots.reconstruction)}}};
}

}  // namespace pdscope
