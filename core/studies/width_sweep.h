#pragma once

#include "core/studies/study.h"

namespace pdscope {

/// The study over the block width: 1, 2, 5, 10, … up to all of A, each with its suggested steps. The runs take turns,
/// so that their times compare.
struct WidthSweep final : StudyOf<WidthSweep> {
  static constexpr StudyKind kKind{"block-width", "Block width"};
  struct Point {
    Index width = 1;
    Outcome outcome = {};
  };

  void forget() override { points.clear(); }
  void run(const Problem& problem, Progress& progress, const std::function<void()>& advanced) override;
  void validate() const override;
  std::string activity() const override { return "Sweeping the block width"; }
  Index solvesDone() const override { return std::ssize(points); }
  Index solvesPlanned() const override { return planned; }
  Array table() const override;

  Settings settingsAt(Index width) const;
  /// With the least time; null while none is solved.
  const Point* best() const;

  Settings settings;
  Index mostEpochs = 5000;  ///< beside the settings' own limit

  Index planned = 0;
  std::vector<Point> points;  ///< by ascending width
};

}  // namespace pdscope
