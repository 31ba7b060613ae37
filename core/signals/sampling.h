#pragma once

#include <optional>

#include "core/signals/signal.h"

namespace pdscope {

/// The tolerance that suits a signal: further digits change nothing that can be seen or heard.
inline constexpr double kSignalTolerance = 1e-4;

/// A signal with gaps, as a sparse recovery problem: A takes coefficients in a basis to the known samples.
class Sampling {
 public:
  /// Throws an InputError when nothing is known, a sample is infinite, or the original does not match.
  Sampling(Signal measured, std::optional<Signal> original, BasisKind basis);
  /// From the members that arrays() gave; null when the dataset holds none.
  static std::shared_ptr<const Sampling> find(const Dataset& dataset, Progress& progress);
  std::vector<Array> arrays() const;

  const Signal& measured() const { return measured_; }
  const std::optional<Signal>& original() const { return original_; }

  const std::shared_ptr<const Operator>& a() const { return a_; }
  const Vector& b() const { return b_; }
  /// Of the channels that are solved for.
  double knownShare() const { return static_cast<double>(a_->rows()) / static_cast<double>(a_->cols()); }
  /// The coefficients of a constant at each channel's mean, if one is over ten times its spread; otherwise empty.
  Vector largeMeans() const;

  /// The original's coefficients; null when it is not known.
  std::shared_ptr<const Vector> truth() const;

  /// All the samples that these coefficients stand for.
  Vector samplesOf(Vector x) const;
  /// Those samples as a signal. Unless they are `noisy`, the known ones stay exactly as they were.
  Signal filledIn(const ConstView& samples, bool noisy) const;

 private:
  Vector withGapsOnly(const Signal& signal) const;

  Signal measured_;
  std::optional<Signal> original_;
  BasisKind kind_;
  Indices channels_;  ///< those to be solved for; a complete one, such as a column of times, is left as it is
  std::shared_ptr<const Basis> basis_;
  std::shared_ptr<const Operator> a_;
  Vector b_;
};

}  // namespace pdscope
