#include "core/studies/race.h"

#include <mutex>

#include "core/algorithms/catalog.h"
#include "core/algorithms/methods/method.h"
#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/solver/solver.h"
#include "core/studies/epoch_time.h"

namespace pdscope {
namespace {

struct TuningConstants {
  /// The limit of the first attempts. While none is solved, it grows by the next factor.
  Index firstEpochs = 2000;
  Index growth = 5;
  /// The multiply-adds that the longest attempt may take, unless the user sets its epochs.
  double mostWork = 8e9;
  /// Where the suggested σ fails, these octaves are tried in turn.
  std::array<double, 5> wide{3, -3, 6, -6, 9};
  /// The search in one direction ends after this many steps that are no better than the best.
  int patience = 2;
  /// An attempt gives up at this many times the epochs of the best. Where that is quick, there is time to see more.
  double allowance = 1.5;
  double allowanceIfQuick = 4;
  double farthest = 30;  ///< in octaves
};
constexpr TuningConstants kTuning;

// The search for one method's σ. Several go on at once, and each writes to its own entrant under the lock.
class SigmaSearch {
 public:
  SigmaSearch(const Problem& problem, TunedRace::Entrant& entrant, std::optional<Index> mostEpochs, Progress& progress,
              std::function<void(const std::function<void()>&)> change)
      : model_(modelOf(problem, entrant.settings)), entrant_(entrant), progress_(progress), change_(std::move(change)) {
    const double affordable = std::min(kTuning.mostWork / model_.system->a().passCost(), 1e9);
    mostEpochs_ = std::min(entrant.settings.solver.maxEpochs,
                           mostEpochs.value_or(std::max(kTuning.firstEpochs, static_cast<Index>(affordable))));
  }

  void begin() {
    const SolverOptions& options = entrant_.settings.solver;
    if (options.method == Method::Auto) return attempt(0, mostEpochs_);
    const double suggested = StepScale::of(model_, options, progress_).suggestedSigma;
    change_([&] { entrant_.suggestedSigma = suggested; });
    attempt(0, kTuning.firstEpochs);
  }

  void finish() {
    if (entrant_.settings.solver.method != Method::Auto && findsSolved()) {
      const double start = entrant_.best()->octaves;
      for (const double direction : {1, -1}) walk(start, direction);
    }
    change_([&] { entrant_.isTuned = true; });
  }

 private:
  bool findsSolved() {
    for (Index limit = kTuning.firstEpochs; entrant_.best() == nullptr; limit *= kTuning.growth) {
      if (limit > kTuning.firstEpochs) attempt(0, limit);
      for (const double octaves : kTuning.wide) {
        if (entrant_.best() == nullptr) attempt(octaves, limit);
      }
      if (limit >= mostEpochs_) break;
    }
    return entrant_.best() != nullptr;
  }

  void walk(double octaves, double direction) {
    for (int misses = 0; misses < kTuning.patience && std::abs(octaves) < kTuning.farthest;) {
      octaves += direction;
      const auto epochs = static_cast<double>(entrant_.best()->outcome.epochs);
      const bool isQuick = epochs * model_.system->a().passCost() < kTuning.mostWork / 25;
      attempt(octaves, static_cast<Index>((isQuick ? kTuning.allowanceIfQuick : kTuning.allowance) * epochs) + 10);
      misses = entrant_.best()->octaves == octaves ? 0 : misses + 1;
    }
  }

  void attempt(double octaves, Index limit) {
    using Attempt = TunedRace::Attempt;
    limit = std::min(limit, mostEpochs_);
    std::vector<Attempt>& attempts = entrant_.attempts;
    const auto place = std::ranges::lower_bound(attempts, octaves, {}, &Attempt::octaves);
    const bool isKnown = place != attempts.end() && place->octaves == octaves;
    if (isKnown && (place->outcome.status != Status::EpochLimit || place->outcome.epochs >= limit)) return;
    SolverOptions options = entrant_.settingsAt({octaves}).solver;
    options.maxEpochs = limit;
    options.runOnEpochs = 0;
    const Attempt made{octaves, Outcome::of(solve(model_, options, progress_).report)};
    progress_.checkpoint();
    change_([&] { isKnown ? void(*place = made) : void(attempts.insert(place, made)); });
  }

  Model model_;
  TunedRace::Entrant& entrant_;
  Progress& progress_;
  std::function<void(const std::function<void()>&)> change_;
  Index mostEpochs_ = 0;
};

double passesIfSolved(const Outcome& outcome) { return isSolved(outcome.status) ? outcome.passes : kInfinity; }

}  // namespace

std::vector<Method> methodsListed(std::string_view list) {
  std::vector<Method> listed;
  for (std::size_t start = 0; !list.empty() && start <= list.size();) {
    const std::size_t end = std::min(list.find(',', start), list.size());
    listed.push_back(methodNamed(withoutOuterSpace(list.substr(start, end - start))));
    start = end + 1;
  }
  if (list.empty()) std::ranges::transform(namesOf<Method>(), std::back_inserter(listed), &Named<Method>::value);
  return listed;
}

std::string objectionTo(const Problem& problem, const Settings& settings) {
  try {
    algorithmFor(modelOf(problem, settings), settings.solver);
    return {};
  } catch (const InputError& error) {
    return error.what();
  }
}

RaceField RaceField::of(const Problem& problem, const Settings& settings, std::span<const Method> methods) {
  RaceField field;
  const bool fixedBlocks = capabilitiesOf(problem, settings.model).fixedBlocks;
  for (const Method method : methods) {
    Settings own = settings;
    if (std::exchange(own.solver.method, method) != method) {
      own.solver.steps = {};
      own.solver.algorithm.reset();
    }
    const Method twin = settings.solver.method == Method::Coordinate ? Method::Block : Method::Coordinate;
    const bool hasBoth =
        std::ranges::count(methods, Method::Block) > 0 && std::ranges::count(methods, Method::Coordinate) > 0;
    std::string reason = fixedBlocks && hasBoth && method == twin
                             ? "This model fixes its blocks, so Block and Coordinate are one method"
                         : methodEntry(method).isRival() ? objectionTo(problem, own)
                                                         : "";
    reason.empty() ? field.entrants.push_back(std::move(own)) : field.skipped.push_back({method, std::move(reason)});
  }
  return field;
}

void RaceField::skipSlow(const Problem& problem, Progress& progress) {
  RaceField quick{.skipped = skipped};
  for (const Settings& entrant : entrants) {
    std::string warning = warningOfSlowEpochs(problem, entrant, progress);
    warning.empty() ? quick.entrants.push_back(entrant)
                    : quick.skipped.push_back({entrant.solver.method, std::move(warning)});
  }
  if (!quick.entrants.empty()) *this = std::move(quick);
}

const TunedRace::Attempt* TunedRace::Entrant::best() const {
  const auto found = std::ranges::min_element(attempts, {}, [](const Attempt& attempt) {
    return std::pair(passesIfSolved(attempt.outcome), std::abs(attempt.octaves));
  });
  return found != attempts.end() && isSolved(found->outcome.status) ? &*found : nullptr;
}

const TunedRace::Attempt& TunedRace::Entrant::result() const {
  if (const Attempt* solved = best()) return *solved;
  return *std::ranges::min_element(attempts, {}, [](const Attempt& attempt) { return std::abs(attempt.octaves); });
}

Settings TunedRace::Entrant::settingsAt(const Attempt& attempt) const {
  Settings own = settings;
  if (attempt.octaves != 0) own.solver.steps.sigma = sigmaOf(attempt);
  return own;
}

Settings TunedRace::Entrant::tuned() const {
  Settings own = settingsAt(result());
  if (result().outcome.status == Status::EpochLimit) own.solver.maxEpochs = result().outcome.epochs;
  return own;
}

void TunedRace::forget() {
  entrants.clear();
  skipped.clear();
}

void TunedRace::run(const Problem& problem, Progress& progress, const std::function<void()>& advanced) {
  forget();
  RaceField field = RaceField::of(problem, settings, methods);
  if (skipsSlow) field.skipSlow(problem, progress);
  for (Settings& own : field.entrants) {
    own.solver.steps = {.factor = settings.solver.steps.factor};
    entrants.push_back({.settings = own});
  }
  skipped = std::move(field.skipped);
  advanced();
  std::mutex mutex;
  const auto change = [&](const std::function<void()>& apply) {
    const std::scoped_lock lock(mutex);
    apply();
    advanced();
  };
  std::vector<SigmaSearch> searches;
  searches.reserve(entrants.size());
  for (Entrant& entrant : entrants) searches.emplace_back(problem, entrant, mostEpochs, progress, change);
  try {
    // Every method has a place in the standings before any is tuned.
    parallelFor(std::ssize(searches), 1, [&](Index k, Index /*count*/) { searches[k].begin(); });
    parallelFor(std::ssize(searches), 1, [&](Index k, Index /*count*/) { searches[k].finish(); });
  } catch (const Interrupted&) {
    return;  // the attempts so far are the result
  }
}

RaceField TunedRace::field() const {
  RaceField tuned{.skipped = skipped};
  for (const Entrant& entrant : entrants) {
    if (!entrant.attempts.empty()) tuned.entrants.push_back(entrant.tuned());
  }
  return tuned;
}

void TunedRace::validate() const {
  for (const Entrant& entrant : entrants) {
    for (const Attempt& attempt : entrant.attempts) entrant.settingsAt(attempt).solver.validate();
    if (!std::ranges::is_sorted(entrant.attempts, {}, &Attempt::octaves)) throw InputError("a race is out of order");
  }
}

Array TunedRace::table() const {
  std::vector<std::pair<const Entrant*, const Attempt*>> rows;
  std::vector<std::string> names{"method"};
  for (const Entrant& entrant : entrants) {
    for (const Attempt& attempt : entrant.attempts) {
      rows.emplace_back(&entrant, &attempt);
      names.emplace_back(nameOf(entrant.settings.solver.method));
    }
  }
  Array table = tableWith(
      "attempts", {"sigma", "over_suggested", "solved", "epochs", "passes", "seconds", "signal_error"},
      std::ssize(rows), [&](Index i) {
        const auto& [octaves, outcome] = *rows[i].second;
        return std::tuple(rows[i].first->sigmaOf(*rows[i].second), std::exp2(octaves), isSolved(outcome.status),
                          outcome.epochs, outcome.passes, outcome.seconds, outcome.signalError);
      });
  table.rowNames = std::move(names);
  return table;
}

std::vector<const TunedRace::Entrant*> TunedRace::standings() const {
  std::vector<const Entrant*> ranked;
  for (const Entrant& entrant : entrants) {
    if (!entrant.attempts.empty()) ranked.push_back(&entrant);
  }
  std::ranges::stable_sort(ranked, {},
                           [](const Entrant* entrant) { return passesIfSolved(entrant->result().outcome); });
  return ranked;
}

}  // namespace pdscope
