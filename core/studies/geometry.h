#pragma once

#include "core/studies/study.h"

namespace pdscope {

/// Basis pursuit in two or three unknowns, small enough to draw. The solutions of Ax = b are the line through two
/// points, and the paths of PDA and Coordinate are kept step by step.
struct Geometry final : StudyOf<Geometry> {
  static constexpr StudyKind kKind{.name = "geometry", .label = "Geometry", .isOfOneProblem = false};
  using Point = std::array<double, 3>;  ///< the last is ignored with two unknowns

  void forget() override { pda = coordinate = {}; }
  void run(const Problem& problem, Progress& progress, const std::function<void()>& advanced) override;
  Parameters parameters() override;
  void validate() const override;
  std::string activity() const override { return "Following the paths"; }
  bool isInstant() const override { return true; }
  Index solvesDone() const override { return pda.empty() ? 0 : 2; }
  Index solvesPlanned() const override { return 2; }
  Array table() const override;

  Vector vectorOf(const Point& point) const { return Vector::Map(point.data(), unknowns); }
  /// A has orthonormal rows.
  std::pair<Matrix, Vector> constraint() const;
  /// The point of the line with the least ℓ1 norm, which is where it crosses a coordinate plane.
  Vector optimum() const;

  Index unknowns = 2;
  Point first = {-0.5, 1.4, 0.6};
  Point second = {1.5, -0.2, 0.1};
  double sigmaRatio = 1;  ///< to a σ at which the paths take some dozens of steps
  double turn = 25;       ///< of the view about the third axis, in degrees

  std::vector<Point> pda;
  std::vector<Point> coordinate;  ///< after each single entry's step
};

}  // namespace pdscope
