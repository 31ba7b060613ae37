#pragma once

#include "core/measurements/measurement_kind.h"

namespace pdscope {

/// The signal that a source names, with its mask and its original. Any measurement of samples starts from these.
struct GivenSignal {
  /// An array of many channels is taken for a volume if it `mayBeVolume`, and the source says nothing else.
  GivenSignal(const SignalSource& source, SignalReader& reader, bool mayBeVolume);

  /// Applies the mask, sorts the rows by their times, and then makes the gaps and the noise of an experiment.
  void takeGaps(const SignalSource& source, SignalReader& reader, bool isItsOwnOriginal);

  Signal measured;
  std::optional<Signal> mask;
  std::optional<Signal> original;
};

/// Makes missing what the source's mask, which has been read, does not mark as known.
void takeMask(Signal& signal, const Signal& mask, const SignalSource& source, SignalReader& reader);

/// Subtracts the signal's level where the source's prior and the gaps call for that.
void subtractLevels(Measurement& measurement, const SignalSource& source);

}  // namespace pdscope
