#pragma once

#include "core/studies/study.h"

namespace pdscope {

/// The study over σ and τ together. Both grow by √2 from cell to cell, around the suggested steps, so τσ‖Aᵢ‖² is the
/// same along each diagonal. With several blocks, τ is that of the largest, and the others keep their ratios to it.
struct StepPlane final : StudyOf<StepPlane> {
  static constexpr StudyKind kKind{"steps", "σ and τ"};
  struct Cell {
    Index column = 0;  ///< of σ, from the least
    Index row = 0;     ///< of τ, likewise
    Outcome outcome = {};
  };

  void forget() override { cells.clear(); }
  void run(const Problem& problem, Progress& progress, const std::function<void()>& advanced) override;
  Parameters parameters() override;
  void validate() const override;
  std::string activity() const override { return "Mapping σ and τ"; }
  Index solvesDone() const override { return std::ssize(cells); }
  Index solvesPlanned() const override { return side() * side(); }
  Array table() const override;

  Index middle() const { return 2 * reach; }
  Index side() const { return 2 * middle() + 1; }
  /// These take fractions too, for the edges of cells.
  double sigmaAt(double column) const { return middleSigma * std::exp2((column - static_cast<double>(middle())) / 2); }
  double tauAt(double row) const { return middleTau * std::exp2((row - static_cast<double>(middle())) / 2); }
  /// τσ‖Aᵢ‖²
  double conditionAt(Index column, Index row) const {
    return Steps().factor * std::exp2(static_cast<double>(column + row - 2 * middle()) / 2);
  }
  Settings settingsAt(Index column, Index row) const;
  /// With the fewest epochs; null while none is solved.
  const Cell* best() const;

  Settings settings;
  Index reach = 3;  ///< doublings to each side
  /// A run is given up after this many times the epochs of the suggested steps. Zero leaves the settings' own limit.
  Index patience = 5;
  /// The epochs of the suggested steps are limited too, unless the patience is zero.
  static constexpr Index kMostEpochs = 5000;

  double middleSigma = 1;
  double middleTau = 1;
  Index epochLimit = 0;     ///< as the runs had it
  std::vector<Cell> cells;  ///< row by row
};

}  // namespace pdscope
