#pragma once

#include "core/measurements/signal_source.h"
#include "core/signals/sinogram.h"

namespace pdscope {

/// A scan as line integrals, with its angles and its axis. An experiment also has the image that it projected.
struct Scan {
  Sinogram sinogram;
  std::optional<Signal> original;
  double shareOfViews = 1;  ///< that was kept
};

/// Throws an InputError that names the cause, for data that would give a wrong picture too.
Scan readScan(const SignalSource& source, SignalReader& reader);

/// Throws an InputError for a geometry that no scanner has.
void requireSoundScan(const ScanGeometry& scan);

void declareScan(Parameters& all, SignalSource& source);

}  // namespace pdscope
