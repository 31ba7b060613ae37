#pragma once

#include "core/models/rpca/robust_pca.h"
#include "ui/plots/plot.h"

/// Robust PCA: M, L and S as heat maps or as one frame each, and the singular values of L.
namespace pdscope {

/// M alone: whole, or its first frame.
Plot splitBackdrop(const std::shared_ptr<const RobustPca>& problem);

/// With L and S from x, which may be null.
Plot splitPlot(const std::shared_ptr<const RobustPca>& problem, Plot backdrop, const std::shared_ptr<const Vector>& x,
               Index frame);

/// Slow for a large L of high rank.
Samples spectrumOf(const RobustPca& problem, const Vector& x);
Plot spectrumPlot(const Samples& spectrum, const QColor& color);

}  // namespace pdscope
