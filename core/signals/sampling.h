#pragma once

#include <optional>

#include "core/signals/signal.h"

namespace pdscope {

/// The tolerance that suits a signal: further digits change nothing that can be seen or heard.
inline constexpr double kSignalTolerance = 1e-4;

/// A signal as a measurement of itself: A picks its known samples.
class Sampling {
 public:
  /// With a basis, the signal is to be filled in, and that is its default prior; only channels with gaps are solved
  /// for. Without one, it is to be denoised. Throws an InputError when nothing is known, a sample is infinite, or the
  /// original does not match.
  Sampling(Signal measured, std::optional<Signal> original, std::optional<BasisKind> basis);

  /// A signal to fill in, from the members that arrays() gave; null when the dataset holds none.
  static std::shared_ptr<const Sampling> find(const Dataset& dataset, Progress& progress);
  std::vector<Array> arrays() const;

  const Signal& measured() const { return measured_; }
  const std::optional<Signal>& original() const { return original_; }
  const std::optional<BasisKind>& basis() const { return basis_; }

  /// Of x, which has the channels that are solved for.
  Extent extent() const { return {measured_.extent.height, measured_.extent.width, std::ssize(channels_)}; }
  /// Those channels of a signal.
  Vector unknownsOf(const Signal& signal) const;
  double knownShare() const { return knownShare_; }

  /// All the samples, with x in its channels.
  Vector samplesOf(Vector x) const;
  /// Those samples as a signal. Unless they are `noisy`, the known ones stay exactly as they were.
  Signal filledIn(const ConstView& samples, bool noisy) const;

 private:
  Signal measured_;
  std::optional<Signal> original_;
  std::optional<BasisKind> basis_;
  Indices channels_;  ///< those to be solved for; a column of times never is
  double knownShare_;
};

}  // namespace pdscope
