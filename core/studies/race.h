#pragma once

#include "core/models/models.h"
#include "core/studies/study.h"

namespace pdscope {

/// From names with commas between, such as "pda,block"; every method for an empty list. Throws an InputError for a name
/// that is no method's.
std::vector<Method> methodsListed(std::string_view list);

/// Why the method of these settings cannot solve the problem; empty if it can.
std::string objectionTo(const Problem& problem, const Settings& settings);

/// Who takes part in a race, and who cannot.
struct RaceField {
  struct Skipped {
    Method method = Method::Auto;
    std::string reason = {};
  };

  /// Each of the methods gets these settings. The steps are kept only for the method that the settings name.
  static RaceField of(const Problem& problem, const Settings& settings, std::span<const Method> methods);

  /// Skips the entrants whose epochs would take many seconds, unless that leaves none. It times a few of their steps.
  void skipSlow(const Problem& problem, Progress& progress);

  std::vector<Settings> entrants = {};
  std::vector<Skipped> skipped = {};
};

/// The study over methods and σ: each method is run with σ a power of two times its suggestion, until its best is
/// found.
struct TunedRace final : StudyOf<TunedRace> {
  static constexpr StudyKind kKind{"race", "Tuned race"};

  struct Attempt {
    double octaves = 0;  ///< σ is 2 to this power times the suggested one
    Outcome outcome = {};
  };
  struct Entrant {
    /// The solved attempt with the fewest passes; null for none.
    const Attempt* best() const;
    /// That or, with none solved, the one at the suggested σ. There must be an attempt.
    const Attempt& result() const;
    double sigmaOf(const Attempt& attempt) const { return suggestedSigma * std::exp2(attempt.octaves); }
    /// With the σ of that attempt.
    Settings settingsAt(const Attempt& attempt) const;
    /// Settings that repeat result().
    Settings tuned() const;

    Settings settings = {};
    double suggestedSigma = kNaN;        ///< NaN for Auto, which is not tuned
    std::vector<Attempt> attempts = {};  ///< by ascending σ
    bool isTuned = false;                ///< its search has ended
  };

  void forget() override;
  void run(const Problem& problem, Progress& progress, const std::function<void()>& advanced) override;
  void validate() const override;
  std::string activity() const override { return "Tuning each method"; }
  Index solvesDone() const override { return std::ranges::count(entrants, true, &Entrant::isTuned); }
  Index solvesPlanned() const override { return std::ssize(entrants); }
  /// A row for each attempt, named by its method.
  Array table() const override;

  /// Each method with the best σ that was found for it.
  RaceField field() const;
  /// Those with an attempt: the solved ones by their passes, and then the others.
  std::vector<const Entrant*> standings() const;

  Settings settings;
  std::vector<Method> methods = methodsListed({});
  /// Of one attempt. Empty for as many as take a few seconds, and at least 2,000.
  std::optional<Index> mostEpochs;
  bool skipsSlow = true;  ///< see RaceField::skipSlow()
  std::vector<Entrant> entrants;
  std::vector<RaceField::Skipped> skipped;
};

}  // namespace pdscope
