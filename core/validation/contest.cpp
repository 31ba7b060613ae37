#include "core/validation/contest.h"

#include "core/base/parallel.h"
#include "core/models/models.h"
#include "core/solver/solver.h"

namespace pdscope {
namespace {

struct ContestConstants {
  /// A λ must lower the mean square error by this share for the data to count as noisy.
  double gainOfLambda = 0.03;
  /// A prior whose error is within this factor of the best gets a second look: more folds, more epochs, or a λ.
  double contention = 1.25;
  /// The first look at a slow prior gets epochs for about this many samples in all.
  Index workOfFirstLook = 1'200'000;
  /// An error under this share of the signal's range leaves no noise for a λ to remove.
  double exactness = 1e-4;
  /// A prior whose first look has under this share of the leader's error needs no second.
  double clearWin = 0.01;
};
constexpr ContestConstants kContest;

}  // namespace

Contest::Contest(const std::vector<HeldOut>& folds, const TuningWishes& wishes, const Stopwatch& clock,
                 Progress& progress)
    : wishes_(wishes), clock_(clock), progress_(progress) {
  for (const HeldOut& fold : folds)
    folds_.push_back(
        {fold,
         Problem::of({.name = {}, .a = {}, .b = {}, .measurement = fold.rest, .tuning = std::make_shared<Tuning>()},
                     progress)});
}

Tuning Contest::tuning() {
  tryLambdas();
  std::vector<PriorCandidate> ranked = ranking();
  const double error = std::isfinite(ranked[0].error) ? ranked[0].error : 0;
  return {std::move(ranked), error, wishes_.denoises, plainError()};
}

double Contest::errorOf(const PriorCandidate& candidate, Index epochs, Index count) const {
  progress_.report("Choosing the prior", 0);
  Vector errors(std::min(count, std::ssize(folds_)));
  parallelFor(errors.size(), 1, [&](Index i, Index) {
    Problem problem = folds_[i].problem;
    problem.arrays.tuning = std::make_shared<Tuning>(Tuning{{candidate}});
    problem.cache = std::make_shared<Cache>();
    Model model = inverseModel(problem, {});
    model.review = nullptr;  // a prior is judged as it is
    const double seconds = std::max(wishes_.seconds - clock_.seconds(), 1e-9);
    Progress own(&progress_);
    Solver solver(std::move(model), {.tolerance = kSignalTolerance, .maxEpochs = epochs, .timeLimit = seconds}, own);
    while (solver.step()) continue;
    progress_.checkpoint();
    errors[i] = solver.status() == Status::TimeLimit
                    ? kNaN
                    : folds_[i].errorOf(unknownsOf(problem, {}, solver.resultSoFar().x));
  });

  return std::isnan(errors.sum()) ? kInfinity : std::sqrt(errors.mean());
}

double Contest::plainError() const {
  double sum = 0;
  for (const Fold& fold : folds_) sum += fold.errorOf(*fold.problem.domain.estimate);
  return std::sqrt(sum / static_cast<double>(folds_.size()));
}

bool Contest::enter(PriorCandidate candidate, Index epochs) {
  candidate.error = errorOf(candidate, epochs);
  return keep(std::move(candidate));
}

void Contest::enterIfPromising(const PriorCandidate& candidate) {
  if (isLate()) return;
  const Index epochs = firstLook(candidate);
  if (best_.empty()) return static_cast<void>(enter(candidate, 2 * epochs));
  const PriorCandidate leader = std::ranges::min(best_, {}, &PriorCandidate::error);
  const Index count = std::min(1 + 30 / folds_[0].pieces, std::ssize(folds_));
  if (!leaderOnFirstFolds_)
    leaderOnFirstFolds_ = count == std::ssize(folds_) ? 1 : errorOf(leader, 500, count) / leader.error;
  const double leaders = *leaderOnFirstFolds_ * leader.error;
  double ratio = errorOf(candidate, epochs, count) / leaders;
  // Where all are near the truth already, a sparse signal may need more epochs to show itself.
  const Vector& estimate = *domain().estimate;
  if (ratio >= 1.1 && familyOf(candidate) == PriorFamily::Basis &&
      ratio * leader.error < 0.003 * (estimate.maxCoeff() - estimate.minCoeff()))
    ratio = errorOf(candidate, 4 * epochs, 1) / errorOf(leader, 500, 1);
  if (ratio < 1.1 && ratio > kContest.clearWin)
    return static_cast<void>(enter(candidate, (familyOf(candidate) == PriorFamily::Basis ? 4 : 1) * epochs));
  PriorCandidate judged = candidate;
  judged.error = std::isnan(ratio) ? kInfinity : ratio * leader.error;
  keep(judged);
}

void Contest::enterWithBestLambda(PriorCandidate candidate, double factor, Index epochs) {
  candidate.error = errorOf(candidate, epochs);
  keep(candidate.error < 2 * leastError() ? descended(candidate, factor, epochs) : candidate);
}

void Contest::tryLambdas() {
  const Vector& estimate = *domain().estimate;
  if (!wishes_.denoises && leastError() < kContest.exactness * (estimate.maxCoeff() - estimate.minCoeff())) return;
  const double bar = kContest.contention * leastError();
  for (PriorCandidate& candidate : best_) {
    if (std::isinf(candidate.error)) {
      candidate.isNoisy = wishes_.denoises;
      continue;
    }
    const bool isSlow = familyOf(candidate) != PriorFamily::Windows &&
                        (domain().extent.width > 1 || familyOf(candidate) != PriorFamily::Interpolation);
    if ((isLate() && !wishes_.denoises) || candidate.error > (isSlow && !wishes_.denoises ? leastError() : bar) ||
        !(candidate.error > 0) || (isSlow && familyOf(candidate) == PriorFamily::Interpolation && !wishes_.prior))
      continue;
    walkAlongLambda(candidate, isSlow ? firstLook(candidate) : 500);
  }
}

std::vector<PriorCandidate> Contest::ranking() const {
  Index pieces = 0;
  for (const Fold& fold : folds_) pieces += fold.pieces;
  const double doubt = domain().extent.width > 1 ? 0.97 : 1 + 0.7 / std::sqrt(pieces);
  std::vector<PriorCandidate> ranked = best_;
  std::ranges::stable_sort(ranked, {}, [&](const PriorCandidate& candidate) {
    if (wishes_.denoises && !candidate.isNoisy) return kInfinity;
    return candidate.error * (familyOf(candidate) == PriorFamily::Interpolation ? 1
                              : familyOf(candidate) == PriorFamily::Windows     ? doubt
                                                                                : std::max(doubt, 1.02));
  });
  for (PriorCandidate& candidate : ranked) {
    if (std::isinf(candidate.error)) candidate.error = kNaN;
  }
  return ranked;
}

Index Contest::firstLook(const PriorCandidate& candidate) const {
  const Index epochs = kContest.workOfFirstLook / domain().extent.size();
  return familyOf(candidate) == PriorFamily::Windows
             ? 500
             : std::clamp<Index>(familyOf(candidate) == PriorFamily::Edges ? epochs / 2 : epochs, 12, 50);
}

bool Contest::keep(PriorCandidate candidate) {
  const auto rival = std::ranges::find(best_, candidate.prior, &PriorCandidate::prior);
  if (rival != best_.end() && !(candidate.error < rival->error)) return false;
  (rival != best_.end() ? *rival : best_.emplace_back()) = std::move(candidate);
  return true;
}

PriorCandidate Contest::descended(PriorCandidate best, double factor, Index epochs) const {
  for (const double step : {factor, 1 / factor}) {
    const double before = best.lambda;
    for (int steps = 0; steps < 12 && !isLate(); ++steps) {
      PriorCandidate next = best;
      next.lambda *= step;
      next.error = errorOf(next, epochs);
      if (!(next.error < 0.999 * best.error)) break;
      best = next;
    }
    if (best.lambda != before) break;
  }
  return best;
}

void Contest::walkAlongLambda(PriorCandidate& exact, Index epochs) const {
  const bool isSquared = familyOf(exact) == PriorFamily::Interpolation;
  const double factor = isSquared ? 2.0 * static_cast<double>(exact.shape.order) : 1.6;
  PriorCandidate best = exact;
  best.isNoisy = true;
  best.lambda = isSquared ? 0.5 : exact.error / 2;
  best.error = errorOf(best, epochs);
  if (best.error > exact.error && !wishes_.denoises) return;
  best = descended(best, factor, epochs);
  exact.lambda = best.lambda;
  if (wishes_.denoises || std::pow(best.error / exact.error, 2) < 1 - kContest.gainOfLambda) exact = best;
}

}  // namespace pdscope
