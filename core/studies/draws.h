#pragma once

#include "core/generate/generator.h"
#include "core/studies/study.h"

namespace pdscope {

/// The median of some numbers, and the range of their middle half.
struct Quartiles {
  /// NaN counts as the largest. Between two numbers, each takes its share, as in NumPy.
  static Quartiles of(std::vector<double> values);

  double lower = kNaN;
  double median = kNaN;
  double upper = kNaN;
};

/// The study over seeds: some runs, repeated on fresh draws of the problem and of the order of the blocks.
struct ManyDraws final : StudyOf<ManyDraws> {
  static constexpr StudyKind kKind{"seed", "Many draws"};
  struct Entrant {
    std::string name;
    Settings settings;
    Index color = 0;  ///< as 0xRRGGBB
  };
  /// One entrant on one draw.
  struct Trial {
    Index draw = 0;
    Index entrant = 0;
    Outcome outcome = {};
    // At the epochs of recordedEpochs(), and last at its end.
    std::vector<double> signalError = {};
    std::vector<double> gap = {};
    std::vector<double> gapOfAverage = {};
    std::vector<double> passes = {};  ///< empty in older workspaces
  };
  using Measure = std::vector<double> Trial::*;

  void forget() override { trials.clear(); }
  void run(const Problem& problem, Progress& progress, const std::function<void()>& advanced) override;
  Parameters parameters() override;
  void validate() const override;
  std::string activity() const override { return "Repeating the runs"; }
  Index solvesDone() const override { return std::ssize(trials); }
  Index solvesPlanned() const override { return count * std::ssize(entrants); }
  Array table() const override;
  /// An archive also gets the `names` of the runs, and the bands of each.
  std::vector<Array> arraysFor(Capacity capacity, const Problem& problem) const override;

  /// The first of the epochs at which a trial is measured.
  static Indices recordedEpochs(Index count);
  /// At those epochs, until three quarters of the trials have ended. One that has ended keeps its last value.
  std::vector<Quartiles> band(Index entrant, Measure measure) const;

  struct Summary {
    Index trials = 0;
    Index solved = 0;
    Quartiles epochs;
    Quartiles seconds;
    Quartiles passes;
  };
  Summary summary(Index entrant) const;
  /// Whether the epochs of some run are not passes, so that only passes compare the runs fairly.
  bool needsPasses() const;

  std::vector<Entrant> entrants;
  /// Its seed is that of the first draw. Without it the problem stays, and only the order of the blocks is drawn.
  std::optional<GeneratorSpec> generator;
  Index count = 10;
  Index mostEpochs = 5000;  ///< beside each run's own limit

  std::vector<Trial> trials;  ///< draw by draw
};

}  // namespace pdscope
