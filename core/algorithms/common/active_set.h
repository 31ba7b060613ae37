#pragma once

#include <optional>

#include "core/algorithms/common/work_counter.h"
#include "core/linalg/cholesky.h"

namespace pdscope {

/// A set S of A's columns, with a way to solve systems in their Gram matrix G = A_SᵀA_S.
class ActiveSet {
 public:
  /// An empty set of the kind that is cheaper at about `size` columns.
  static std::unique_ptr<ActiveSet> suitedTo(Index size, const LinearSystem& system, WorkCounter& work);
  /// Roughly the work of one fit on that many columns.
  static double costOfFit(Index size, const LinearSystem& system);

  ActiveSet(const LinearSystem& system, WorkCounter& work) : system_(system), work_(work), members_(system.cols()) {}
  virtual ~ActiveSet() = default;

  const Indices& columns() const { return columns_; }
  Index size() const { return std::ssize(columns_); }
  bool contains(Index j) const { return members_[j]; }

  /// Columns that depend on earlier ones may be left out.
  virtual void add(IndexSpan candidates);
  virtual void remove(Index position);
  /// G⁻¹v, with a relative residual of `accuracy` or better if that can be had.
  virtual Vector solve(const Vector& v, double accuracy) = 0;

  /// A_Sᵀy
  Vector adjoint(const ConstView& y);
  /// A_S t
  Vector product(const ConstView& t);
  /// The ratio test: how far x can go along a direction on these columns before an entry reaches zero, and which.
  struct Step {
    double length;
    Index position = -1;  ///< in the set; −1 when nothing stops the longest step
  };
  /// `signOf(j)` is the sign that entry j must keep, or 0 for a free one.
  template <class Sign>
  Step longestStep(const Vector& x, const Vector& direction, double longest, Sign signOf) const {
    Step step{longest};
    for (Index i = 0; i < size(); ++i) {
      if (signOf(columns_[i]) * direction[i] >= 0) continue;
      if (const double length = std::max(0.0, -x[columns_[i]] / direction[i]); length < step.length) step = {length, i};
    }
    return step;
  }
  /// Takes that step. An entry that stops it becomes exactly zero, and leaves the set.
  void take(const Step& step, const Vector& direction, Vector& x);

  /// Moves x to the least-squares fit of b by these columns, and returns Ax − b.
  /// It is exact to rounding if the residual is then small, or if `precisely`; and otherwise good enough to guess from.
  Vector fit(Vector& x, bool precisely = true);

 protected:
  /// A first fit, from the old coefficients z.
  virtual Vector estimate(const Vector& z);

  const LinearSystem& system_;
  WorkCounter& work_;

 private:
  Indices columns_;
  std::vector<bool> members_;
};

/// By a Cholesky factor: exact, and quick to update, but cubic in the number of columns.
class FactoredActiveSet final : public ActiveSet {
 public:
  static constexpr Index kMaxSize = 5000;

  /// `ridge` is added to the diagonal of G.
  FactoredActiveSet(const LinearSystem& system, WorkCounter& work, double ridge = 0)
      : ActiveSet(system, work), ridge_(ridge) {}

  void add(IndexSpan candidates) override;
  void remove(Index position) override;
  Vector solve(const Vector& v, double accuracy = 0) override;

  /// The least-squares coefficients of each of those columns in these, a column each.
  Matrix express(IndexSpan others);
  /// Adds column j and returns nothing; or, if it depends on the others, returns the h with A_S h = Aⱼ.
  std::optional<Vector> addOrExpress(Index j);

 private:
  Vector estimate(const Vector& /*z*/) override { return solve(system_.correlation()(columns())); }

  Index capacity() const { return ridge_ > 0 ? kMaxSize : std::min(system_.rows(), kMaxSize); }

  double ridge_;
  Cholesky factor_;
};

/// The entries that are largest in |xⱼ|‖Aⱼ‖, largest first: at most `count`, and none at or under `floor`.
Indices largestEntries(const Vector& x, const LinearSystem& system, Index count, double floor = 0);

/// The places of the largest scores above `floor`, largest first, and at most `count` of them.
Indices highestScores(const Vector& scores, Index count, double floor = 0);

}  // namespace pdscope
