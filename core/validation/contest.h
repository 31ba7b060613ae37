#pragma once

#include "core/validation/folds.h"
#include "core/validation/prior_choice.h"

namespace pdscope {

/// Tries priors on a set of folds, and keeps the best form of each.
class Contest {
 public:
  using Candidate = Tuning::Candidate;

  /// No trial goes on past `wishes.seconds` on that clock.
  Contest(std::vector<Fold> folds, const TuningWishes& wishes, const Stopwatch& clock, Progress& progress)
      : folds_(std::move(folds)), wishes_(wishes), clock_(clock), progress_(progress) {}

  const Domain& domain() const { return folds_[0].problem.domain; }
  bool isLate() const { return !best_.empty() && clock_.seconds() > wishes_.seconds; }
  bool wants(std::string_view prior) const { return !isLate() && (!wishes_.prior || wishes_.prior == prior); }
  double leastError() const { return best_.empty() ? kInfinity : std::ranges::min(best_, {}, &Candidate::error).error; }
  const Candidate& bestOf(std::string_view prior) const { return *std::ranges::find(best_, prior, &Candidate::prior); }

  /// The root mean square error over the first `count` folds; infinite when the time ran out.
  double errorOf(const Candidate& candidate, Index epochs, Index count = std::numeric_limits<Index>::max()) const;
  /// That of the plain method, over all folds.
  double plainError() const;

  /// Returns whether it is the best form of its prior so far.
  bool enter(Candidate candidate, Index epochs = 500);
  /// For a prior that is slow, and seldom wins. It is judged in full only if a short run on one fold comes close.
  void enterIfPromising(const Candidate& candidate);
  /// Enters a noisy candidate with the best λ that steps by `factor` from its own λ find.
  void enterWithBestLambda(Candidate candidate, double factor, Index epochs);
  /// Tries the lasso for each prior that is close to the best, and changes its λ for as long as the error falls.
  void tryLambdas();

  /// The best first. With few pieces hidden, the errors are uncertain, and plain interpolation wins a near tie.
  std::vector<Candidate> ranking() const;

 private:
  Index firstLook(std::string_view prior) const;
  bool keep(Candidate candidate);
  Candidate descended(Candidate best, double factor, Index epochs) const;
  void walkAlongLambda(Candidate& exact, Index epochs) const;

  std::vector<Fold> folds_;
  const TuningWishes& wishes_;
  const Stopwatch& clock_;
  Progress& progress_;
  std::vector<Candidate> best_;
  std::optional<double> leaderOnFirstFolds_;  ///< the leader's error on the first folds, over its error on all
};

inline bool isBasis(std::string_view prior) { return fromName<BasisKind>(prior).has_value(); }
inline bool isInterpolation(std::string_view prior) { return prior == "linear" || prior == "spline"; }

}  // namespace pdscope
