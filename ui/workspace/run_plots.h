#pragma once

#include "ui/plots/figure.h"
#include "ui/workspace/run.h"
#include "ui/workspace/subject.h"

namespace pdscope {

/// What the convergence plots show.
struct PlotChoices {
  Quantity left = Quantity::SignalError;  ///< gives way to the objective when there is no truth
  Quantity right = Quantity::FeasibilityGap;
  bool againstSeconds = false;  ///< solver time in place of epochs

  bool operator==(const PlotChoices&) const = default;
};

struct RunPlots {
  FigurePanel left;
  FigurePanel right;
  FigurePanel reconstruction;
};

/// Overlays the runs, and shows the signal of `current`. The subject and `current` may be null.
RunPlots plotsOf(const Subject* subject, std::span<const Run> runs, const Run* current, const PlotChoices& choices);

/// Laid out as in the window.
Figure figureOf(RunPlots plots);

}  // namespace pdscope
