#pragma once

#include "core/base/names.h"
#include "core/base/random.h"
#include "core/linalg/singular.h"

namespace pdscope {

enum class SvdKind { Exact, Randomized };
template <>
inline constexpr auto kNames<SvdKind> = std::to_array<Named<SvdKind>>({{SvdKind::Exact, "exact", "Exact"},
                                                                       {SvdKind::Randomized, "randomized", "Random"}});

/// The proximal map of the nuclear norm, for the slowly changing matrices of one run.
///
/// The randomized kind iterates on a subspace that starts from the last call's, with random vectors for the rest. It
/// widens until some of its values lie under the threshold, and gives way to the exact kind when it does not settle or
/// is too wide to pay.
class SingularShrinkage {
 public:
  SingularShrinkage(SvdKind kind, std::uint64_t seed) : kind_(kind), random_(seed, ~1ULL) {}

  /// Lowers every singular value by `threshold`, but not under zero. Returns the sum of those left.
  double apply(MatrixView matrix, double threshold, Progress& progress);
  Index calls() const { return calls_; }

 private:
  struct Leading {
    Vector values;
    Matrix right;  ///< V
    Matrix image;  ///< ZV
  };

  std::optional<Leading> bySubspace(const ConstMatrixView& tall, double threshold, Progress& progress);
  void resizeSubspace(Index size, Index width);

  SvdKind kind_;
  Random random_;
  Matrix subspace_;
  Index rank_ = 0;
  Index calls_ = 0;
};

}  // namespace pdscope
