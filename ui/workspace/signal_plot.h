#pragma once

#include "core/signals/sampling.h"
#include "ui/plots/plot.h"

/// A signal with gaps: the original, what was measured, and a run's reconstruction.
namespace pdscope {

/// All but the reconstruction. Slow for a large signal.
Plot signalBackdrop(const std::shared_ptr<const Sampling>& sampling);

/// Adds the samples of an iterate to that, and returns their SNR or PSNR; or nothing, where the original is not known.
/// Unless they are `noisy`, the known samples count as they were measured, which is how they are exported.
QString addRecoveredSignal(Plot& plot, const Sampling& sampling, const Samples& samples, bool noisy, Series look);

}  // namespace pdscope
