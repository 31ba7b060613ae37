#pragma once

#include <optional>

#include "core/operators/linear_system.h"
#include "core/priors/prior.h"
#include "core/signals/signal.h"

namespace pdscope {

/// The tolerance that suits a signal: further digits change nothing that can be seen or heard.
inline constexpr double kSignalTolerance = 1e-4;

/// A signal as a measurement of itself: A picks its known samples. Subclasses put a blur or a Fourier transform
/// between.
class Sampling {
 public:
  /// With a basis, the signal is to be filled in, and that is its default prior; only channels with gaps are solved
  /// for. Without one, it is to be denoised. Throws an InputError when nothing is known, a sample is infinite, or the
  /// original does not match.
  Sampling(Signal measured, std::optional<Signal> original, std::optional<BasisKind> basis,
           bool solvesAllChannels = false);

  virtual ~Sampling() = default;

  /// A signal to fill in, from the members that arrays() gave; null when the dataset holds none.
  static std::shared_ptr<const Sampling> find(const Dataset& dataset, Progress& progress);
  virtual std::vector<Array> arrays() const;

  const Signal& measured() const { return measured_; }
  const std::optional<Signal>& original() const { return original_; }
  const std::optional<BasisKind>& basis() const { return basis_; }

  /// Such as "480×640 pixels, 30% known".
  virtual std::string description() const;
  /// Whether the measured samples are those of the signal itself.
  virtual bool isDirect() const { return true; }
  double knownShare() const { return knownShare_; }

  /// From now on x is the signal less each channel's median, so that no prior pulls it toward zero. Unless `always`,
  /// that holds only for channels whose samples lie far from zero.
  void subtractLevels(bool always);
  /// What each entry of x lacks of the signal; empty for nothing.
  Vector levelOfUnknowns() const;

  /// Of x, which has the channels that are solved for.
  virtual Domain domain() const;
  virtual std::shared_ptr<const LinearSystem> system(Progress& progress) const;
  /// The x that the plain method gives, and that method's name.
  virtual std::shared_ptr<const Vector> estimate(const LinearSystem& system, Progress& progress) const;
  virtual const char* plainMethod() const { return measured_.isImage() ? "Biharmonic" : "Linear"; }
  virtual const char* plainMethodInWords() const {
    return measured_.isImage() ? "biharmonic inpainting" : "linear interpolation";
  }
  /// The deviation of the noise in an entry of b; NaN where it is not measured.
  virtual double noiseOfData() const { return kNaN; }
  /// A sentence on why a result may fail to explain the data, and what to try.
  virtual const char* causesOfMisfit() const { return ""; }

  /// The x of a signal like the original. It is NaN where that does not reach.
  virtual Vector unknownsOf(const Signal& signal) const;
  /// All the samples, with x in its channels; of a complex x, the moduli.
  virtual Vector samplesOf(Vector x) const;
  /// As it is written.
  virtual Signal signalOf(Vector x, bool noisy) const;
  /// Those samples as a signal. Unless they are `noisy`, the known ones stay exactly as they were.
  Signal filledIn(const ConstView& samples, bool noisy) const;

 protected:
  void setKnownShare(double share) { knownShare_ = share; }
  /// What the measurement multiplies a constant signal by.
  virtual double gain() const { return 1; }
  /// Adds that multiple of its level to each channel.
  Vector shifted(Vector channels, double times) const;

 private:
  Signal measured_;
  std::optional<Signal> original_;
  std::optional<BasisKind> basis_;
  Indices channels_;  ///< those to be solved for; a column of times never is
  double knownShare_;
  Vector levels_;  ///< of the measured samples, for each of those channels; empty for none
};

}  // namespace pdscope
