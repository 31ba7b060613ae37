#pragma once

#include <functional>
#include <optional>

#include "core/arrays/signal.h"
#include "core/functions/bounds.h"
#include "core/measurements/tuning.h"
#include "core/operators/linear_system.h"
#include "core/priors/prior.h"

namespace pdscope {

/// The tolerance that suits a signal: further digits change nothing that can be seen or heard.
inline constexpr double kSignalTolerance = 1e-4;

/// About what a run needs for each sample that it solves for.
inline constexpr double kBytesPerSample = 400;

class Measurement;

/// A measurement with some of its data hidden, and how well an x predicts that data.
struct HeldOut {
  std::shared_ptr<const Measurement> rest;
  std::function<double(const Vector& x)> errorOf;  ///< the mean square
  Index pieces = 1;                                ///< how many separate runs or patches are hidden
};

/// With the error on all the data of `hidden`, which has the same x as `rest`.
HeldOut heldOutData(std::shared_ptr<const Measurement> rest, const Measurement& hidden, Index pieces,
                    Progress& progress);

/// The priors that suit a measurement. With folds, these decide among them; without, the first is taken.
struct PriorTrial {
  std::vector<PriorCandidate> candidates;
  double expectedError = 0;  ///< of the answer, as a root mean square; 0 where the folds tell it
  std::vector<HeldOut> folds = {};
  Index epochsForLambda = 250;  ///< of each trial of a λ
};

/// What was measured of a signal, and the operator A that gives that from it. Here A picks the known samples. Each
/// further kind of measurement is a subclass that only its own file knows; see measurement_kind.h.
class Measurement {
 public:
  /// With a basis, the signal is to be filled in, and that is its default prior; only channels with gaps are solved
  /// for. Without one, it is to be denoised. Throws an InputError when nothing is known, a sample is infinite, or the
  /// original does not match.
  Measurement(Signal measured, std::optional<Signal> original, std::optional<BasisKind> basis,
              bool solvesAllChannels = false, double bytesPerSample = kBytesPerSample);

  virtual ~Measurement() = default;

  /// The members from which storedMeasurement() makes it again.
  virtual std::vector<Array> arrays() const;

  const Signal& measured() const { return measured_; }
  const std::optional<Signal>& original() const { return original_; }
  const std::optional<BasisKind>& basis() const { return basis_; }

  /// Such as "480×640 pixels, 30% known".
  virtual std::string description() const;
  /// Whether the measured samples are those of the signal itself.
  virtual bool isDirect() const { return true; }
  /// Over a picture of what was measured, such as "Measured, 30%".
  virtual std::string caption() const;
  /// The data behind one frame as a picture of its size, where that data is no samples of a signal; otherwise empty.
  virtual Matrix spectrum(Index /*frame*/) const { return {}; }
  /// Whether those sizes span so much that only their logarithms can be seen.
  virtual bool hasSteepSpectrum() const { return true; }
  /// Numbers that were found from the data, under their keys in a report.
  virtual std::map<std::string, double> findings() const { return {}; }
  double knownShare() const { return knownShare_; }

  /// From now on x is the signal less each channel's median, so that no prior pulls it toward zero. Unless `always`,
  /// that holds only for channels whose samples lie far from zero.
  void subtractLevels(bool always);
  /// The same with this level, for each channel that is solved for.
  void subtractLevels(Vector levels) { levels_ = gain() != 0 ? std::move(levels) : Vector(); }
  void takeStoredLevels(const Dataset& dataset, Progress& progress);
  /// b as it was before those levels were subtracted.
  Vector givenData() const;
  /// What must be added to x to give the signal; empty where no level was subtracted.
  Vector levelOfUnknowns() const;

  /// For a picture that is solved in tiles: the tile that x stands for, as a measurement of its own. Otherwise null.
  virtual std::shared_ptr<const Measurement> typicalTile() const { return nullptr; }

  /// Of x, which has the channels that are solved for.
  virtual Domain domain() const;
  virtual std::shared_ptr<const LinearSystem> system(Progress& progress) const;
  /// What the measurement itself says of the range of x; null for nothing.
  virtual std::shared_ptr<const Bounds> bounds() const { return nullptr; }
  /// The x that the plain method gives, and that method's name.
  virtual std::shared_ptr<const Vector> estimate(const LinearSystem& system, Progress& progress) const;
  virtual const char* plainMethod() const {
    return knownShare_ == 1 ? "Untreated" : measured_.isImage() ? "Biharmonic" : "Linear";
  }
  virtual const char* plainMethodInWords() const {
    return measured_.isImage() ? "biharmonic inpainting" : "linear interpolation";
  }
  /// Empty for a direct measurement, for which each prior says itself whether it is worth trying.
  virtual PriorTrial priorTrial(Progress& /*progress*/) const { return {}; }
  /// The deviation of the noise in an entry of b; NaN where it is not measured.
  virtual double noiseOfData() const { return kNaN; }
  /// A sentence on why a result may fail to explain the data, and what to try.
  virtual const char* causesOfMisfit() const { return ""; }

  /// The x of a signal like the original. It is NaN where that does not reach.
  virtual Vector unknownsOf(const Signal& signal) const;
  /// All the samples, with x in its channels; of a complex x, the moduli.
  virtual Vector samplesOf(Vector x) const;
  /// The same for the estimate.
  virtual Vector plainSamplesOf(const Vector& estimate) const { return samplesOf(estimate); }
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
