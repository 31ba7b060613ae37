#pragma once

#include "core/studies/optimum.h"
#include "ui/session/views.h"

namespace pdscope {

/// The objective replaces the signal error when the true signal is unknown.
Quantity shownQuantity(const LoadedProblem* loaded, Quantity wanted);

/// Overlays the visible runs, and marks the events of `current`. `loaded` and `current` may be null. The distance to
/// the optimum and the objective's excess are drawn for the runs whose model is among `optima`.
Plot convergencePlot(const LoadedProblem* loaded, std::span<const Run> runs, const Run* current, Curve curve,
                     const Views& views, std::span<const Optimum> optima = {});

}  // namespace pdscope
