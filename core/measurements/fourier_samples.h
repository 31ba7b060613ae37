#pragma once

#include "core/measurements/measurement.h"
#include "core/signals/k_space.h"

namespace pdscope {

/// Some points of k-space. What the base class calls measured is the image with zeros for all the others.
class FourierSamples final : public Measurement {
 public:
  static constexpr const char* kSpectrumMember = "sample_k_space";

  struct Data {
    KSpace space;             ///< zero where it was not sampled
    ComplexVector maps = {};  ///< like its values; empty for one coil that sees all alike
    bool isReal = false;      ///< x is
  };

  /// `form` gives the medium and the shape that the answer is written in. Throws an InputError that names the cause.
  static std::shared_ptr<FourierSamples> of(Data data, Signal form, std::optional<Signal> original);
  static std::shared_ptr<Measurement> stored(const Dataset& dataset, Signal form, std::optional<Signal> original,
                                             Progress& progress);
  /// Prefer of(), which makes the zero-filled image.
  FourierSamples(Data data, std::shared_ptr<const Operator> a, Signal zeroFilled, std::optional<Signal> original);

  std::vector<Array> arrays() const override;
  std::string description() const override;
  bool isDirect() const override { return false; }
  std::string caption() const override { return fmt::format("k-space, {:.3g}%", 100 * knownShare()); }
  Matrix spectrum(Index frame) const override;
  PriorTrial priorTrial(Progress& progress) const override;
  /// Slices are its channels: each is an image of its own.
  Domain domain() const override;
  std::shared_ptr<const LinearSystem> system(Progress& progress) const override;
  std::shared_ptr<const Vector> estimate(const LinearSystem& system, Progress& progress) const override;
  const char* plainMethod() const override { return "Zero filling"; }
  const char* plainMethodInWords() const override { return "zero filling"; }
  double noiseOfData() const override { return noise() / std::sqrt(2.0); }
  const char* causesOfMisfit() const override {
    return "The coil maps may not belong to this scan, the axes may have been misread (--k-axes, --k-shifts), or the "
           "image may not be real (--real).";
  }
  Vector unknownsOf(const Signal& signal) const override;
  Vector samplesOf(Vector x) const override;
  Signal signalOf(Vector x, bool noisy) const override;

 private:
  std::vector<HeldOut> folds(Progress& progress) const;
  /// About the deviation of a complex sample's noise: the level far from the centre, where little signal is left.
  double noise() const;

  Data data_;
  std::shared_ptr<const Operator> a_;
};

/// All of k-space for a real signal of one channel, as an experiment.
KSpace kSpaceOf(const Signal& signal);

}  // namespace pdscope
