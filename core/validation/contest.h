#pragma once

#include "core/problem/problem.h"

namespace pdscope {

/// What the user has settled already.
struct TuningWishes {
  std::optional<std::string> prior = {};
  bool denoises = false;       ///< the known samples are to change too, so λ is wanted in any case
  double seconds = kInfinity;  ///< the trials end after this long, with the best prior so far
};

/// Tries priors on a set of folds, and keeps the best form of each.
class Contest {
 public:
  /// No trial goes on past `wishes.seconds` on that clock.
  Contest(const std::vector<HeldOut>& folds, const TuningWishes& wishes, const Stopwatch& clock, Progress& progress);

  const Domain& domain() const { return folds_[0].problem.domain; }
  bool isLate() const { return !best_.empty() && clock_.seconds() > wishes_.seconds; }
  bool wants(std::string_view prior) const { return !isLate() && (!wishes_.prior || wishes_.prior == prior); }
  double leastError() const {
    return best_.empty() ? kInfinity : std::ranges::min(best_, {}, &PriorCandidate::error).error;
  }
  const PriorCandidate& bestOf(std::string_view prior) const {
    return *std::ranges::find(best_, prior, &PriorCandidate::prior);
  }

  /// The root mean square error over the first `count` folds; infinite when the time ran out.
  double errorOf(const PriorCandidate& candidate, Index epochs, Index count = std::numeric_limits<Index>::max()) const;
  /// That of the plain method, over all folds.
  double plainError() const;

  /// Returns whether it is the best form of its prior so far.
  bool enter(PriorCandidate candidate, Index epochs = 500);
  /// For a prior that is slow, and seldom wins. It is judged in full only if a short run on one fold comes close.
  void enterIfPromising(const PriorCandidate& candidate);
  /// Enters a noisy candidate with the best λ that steps by `factor` from its own λ find.
  void enterWithBestLambda(PriorCandidate candidate, double factor, Index epochs);

  /// The best first. With few pieces hidden, the errors are uncertain, and plain interpolation wins a near tie.
  std::vector<PriorCandidate> ranking() const;
  /// The ranking, after the lasso has been tried for each prior that is close to the best.
  Tuning tuning();

 private:
  struct Fold : HeldOut {
    Problem problem;
  };

  void tryLambdas();
  Index firstLook(const PriorCandidate& candidate) const;
  bool keep(PriorCandidate candidate);
  PriorCandidate descended(PriorCandidate best, double factor, Index epochs) const;
  void walkAlongLambda(PriorCandidate& exact, Index epochs) const;

  std::vector<Fold> folds_;
  const TuningWishes& wishes_;
  const Stopwatch& clock_;
  Progress& progress_;
  std::vector<PriorCandidate> best_;
  std::optional<double> leaderOnFirstFolds_;  ///< the leader's error on the first folds, over its error on all
};

inline PriorFamily familyOf(const PriorCandidate& candidate) { return priorNamed(candidate.prior).family; }

}  // namespace pdscope
