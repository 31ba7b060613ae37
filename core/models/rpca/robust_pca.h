#pragma once

#include "core/algorithms/rpca/rpca_problem.h"
#include "core/problem/formulation.h"

namespace pdscope {

/// Where an array of a video has its frames.
enum class FrameAxis { First, Last };
template <>
inline constexpr auto kNames<FrameAxis> = std::to_array<Named<FrameAxis>>(
    {{FrameAxis::First, "first", "The first axis"}, {FrameAxis::Last, "last", "The last axis"}});

/// How a matrix holds a video. Each frame runs down its columns first.
struct Frames {
  Index height = 0;
  Index width = 0;
  FrameAxis axis = FrameAxis::Last;

  Index area() const { return height * width; }
  bool operator==(const Frames&) const = default;
};

/// Minimise ‖L‖* + λ‖S‖₁ with L + S = M wherever M is not NaN.
class RobustPca final : public Formulation {
 public:
  static constexpr double kDefaultTolerance = 1e-6;
  static constexpr const char* kLambdaRuleMember = "lambda_counts";

  struct Data {
    Array m;  ///< a matrix or, with `frames`, three axes
    std::optional<Frames> frames = {};
    std::optional<Array> trueLowRank = {};  ///< for the signal error only
    std::optional<Array> trueSparse = {};   ///< only kept
    bool lambdaCountsObserved = true;  ///< false for a workspace that was saved with the default λ = 1/√max(n₁, n₂)
  };

  /// Throws an InputError that names the array, the place and the cause.
  RobustPca(Data data, Progress& progress);

  Model model(const Settings& settings) const override;
  Capabilities capabilities() const override;
  std::string description() const override;
  std::vector<Array> arrays() const override;
  /// L, S and Y in the shape of M. S is zero where M is unobserved, and L fills that in.
  std::vector<Array> answer(const Result& result, const ModelOptions& options) const override;

  /// With the default λ, which is 1/√max(n₁, n₂) where all of M is observed.
  const RpcaProblem& rpca() const { return rpca_; }
  const std::optional<Frames>& frames() const { return data_.frames; }
  Index frameCount() const { return data_.frames ? rpca_.size() / data_.frames->area() : 0; }
  /// Which entry of M, L or S a pixel is.
  Index entryOf(Index frame, Index row, Index column) const;

 private:
  RpcaProblem problemFor(const ModelOptions& options) const;
  Array shapedAsM(std::string name, const ConstView& entries) const;

  Data data_;  ///< M without its numbers, which are in the split
  RpcaProblem rpca_;
  std::shared_ptr<const Vector> truth_;
  double meanSize_ = 0;
  double setupSeconds_ = 0;
};

}  // namespace pdscope
