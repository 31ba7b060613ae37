#pragma once

#include "core/problem/formulation.h"
#include "core/signals/signal.h"

namespace pdscope {

/// Minimise ½‖Ax − b‖² + λΣ|xⱼ₊₁ − xⱼ|, with an image's differences taken both down and across, and each channel apart.
/// Without an A it denoises b, and fills in where b is NaN.
class TotalVariation final : public Formulation {
 public:
  /// From b, and A, x_true and frame_size where they are there. Throws an InputError that names the cause.
  TotalVariation(Dataset members, std::vector<std::string>& notes, Progress& progress);

  Model model(const Settings& settings) const override;
  Capabilities capabilities() const override;
  std::string description() const override;
  std::vector<Array> arrays() const override;
  std::vector<Array> answer(const Result& result, const ModelOptions& options) const override;

  /// b itself; or, with an A, zeros in the shape of x.
  const Signal* signal() const override { return &signal_; }
  bool hasMatrix() const { return data_.measured != nullptr; }
  /// A column of times stays as it is.
  Signal signalOf(const ConstView& x) const override;

  struct Data {
    std::shared_ptr<const LinearSystem> measured;     ///< A and b; null without an A
    std::shared_ptr<const LinearSystem> differences;  ///< D and 0
    std::shared_ptr<const Vector> samples;            ///< b, without an A
  };

 private:
  void takeSignal(std::vector<std::string>& notes, Progress& progress);
  void takeMatrix(const Array& a, Progress& progress);
  double usualLambda() const;

  Dataset members_;
  Signal signal_;
  Extent extent_;  ///< of x
  Data data_;
  std::shared_ptr<const LinearSystem> stacked_;  ///< [A; sD] and (b, 0)
  double factor_ = 1;                            ///< that s
  std::shared_ptr<const Vector> truth_;
  double lambda_ = 1;
  double setupSeconds_ = 0;
};

}  // namespace pdscope
