#pragma once

#include "core/studies/draws.h"
#include "core/studies/geometry.h"
#include "core/studies/phase_transition.h"
#include "core/studies/step_plane.h"
#include "core/studies/sweep.h"
#include "core/studies/width_sweep.h"
#include "ui/session/run.h"

namespace pdscope {

/// What a study's plots mark of the work in hand. Any of it may be missing.
struct StudyContext {
  const Problem* problem = nullptr;  ///< a path needs it
  const Settings* settings = nullptr;
  std::optional<StepScale> scale = {};  ///< of those settings
  Curve drawsCurve = {};
  const Result* result = nullptr;  ///< of those settings
};

/// One or more, of any kind of study.
std::vector<Plot> plotsOfStudy(const Study& study, const StudyContext& context);

Plot sweepPlot(const SigmaSweep& sweep, const StudyContext& context);
Plot planePlot(const StepPlane& plane, const StudyContext& context);
/// The epochs, and the times.
std::vector<Plot> widthPlots(const WidthSweep& sweep, const StudyContext& context);
Plot drawsPlot(const ManyDraws& draws, Curve curve);
Plot phasePlot(const PhaseTransition& phase, const StudyContext& context);

/// Its last two series are the handles of the first and the second point.
Plot geometryPlot(const Geometry& geometry);
/// Moves a point, without changing its depth, to where it is drawn at `place`.
Geometry::Point movedTo(const Geometry& geometry, Geometry::Point point, QPointF place);

}  // namespace pdscope
