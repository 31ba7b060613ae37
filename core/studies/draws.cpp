#include "core/studies/draws.h"

#include <mutex>

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/base/thinning.h"
#include "core/models/models.h"
#include "core/solver/solver.h"

namespace pdscope {
namespace {

constexpr Index kDrawRecordsPerDoubling = 8;

ManyDraws::Trial trialOf(const Problem& problem, const Settings& settings, Progress& progress) {
  ManyDraws::Trial trial;
  const auto observe = [&](Solver& solver) {
    const bool goesOn = solver.status() == Status::Running;
    if (goesOn ? !survivesThinning(solver.epoch(), kDrawRecordsPerDoubling) : progress.cancelled()) return;
    const Record record = solver.record();
    trial.signalError.push_back(record.x.signalError);
    trial.passes.push_back(record.passes);
    trial.gap.push_back(record.x.feasibilityGap);
    trial.gapOfAverage.push_back(record.average.feasibilityGap);
  };
  trial.outcome = Outcome::of(solve(modelOf(problem, settings), settings.solver, progress, observe).report);
  return trial;
}

}  // namespace

Quartiles Quartiles::of(std::vector<double> values) {
  if (values.empty()) return {};
  std::ranges::sort(values, {}, [](double value) { return std::isnan(value) ? kInfinity : value; });
  const auto at = [&](double share) {
    const double place = share * static_cast<double>(values.size() - 1);
    const auto below = static_cast<std::size_t>(place);
    return place == std::floor(place) ? values[below]
                                      : std::lerp(values[below], values[below + 1], place - std::floor(place));
  };
  return {at(0.25), at(0.5), at(0.75)};
}

void ManyDraws::run(const Problem& problem, Progress& progress, const std::function<void()>& advanced) {
  forget();
  advanced();
  std::mutex mutex;
  const auto runDraw = [&](Index draw, Index) {
    progress.checkpoint();
    std::optional<GeneratorSpec> spec = generator;
    if (spec) spec->seed += draw;
    const Problem drawn = spec ? Problem::of(generate(*spec, progress), progress) : problem;
    for (Index entrant = 0; entrant < std::ssize(entrants); ++entrant) {
      Settings settings = entrants[entrant].settings;
      settings.solver.seed += draw;
      settings.solver.maxEpochs = std::min(settings.solver.maxEpochs, mostEpochs);
      Trial trial = trialOf(drawn, settings, progress);
      progress.checkpoint();
      trial.draw = draw;
      trial.entrant = entrant;
      const std::scoped_lock lock(mutex);
      trials.insert(std::ranges::upper_bound(trials, draw, {}, &Trial::draw), std::move(trial));
      advanced();
    }
  };
  try {
    parallelFor(count, 1, runDraw);
  } catch (const Interrupted&) {
    return;  // the trials so far are the result
  }
}

Parameters ManyDraws::parameters() {
  Parameters all;
  declare(all, count,
          {.key = "count",
           .name = "the number of draws",
           .help = "How often each run is repeated, with another seed each time.",
           .caption = "Draws",
           .least = 2,
           .most = 1000});
  return all;
}

void ManyDraws::validate() const {
  Study::validate();
  for (const Entrant& entrant : entrants) entrant.settings.solver.validate();
  for (const Trial& trial : trials) {
    if (trial.entrant >= std::ssize(entrants) || trial.gap.empty() || trial.gap.size() > 400 ||
        trial.signalError.size() != trial.gap.size() || trial.gapOfAverage.size() != trial.gap.size() ||
        (!trial.passes.empty() && trial.passes.size() != trial.gap.size()))
      throw InputError("a draw does not fit its runs");
  }
}

Indices ManyDraws::recordedEpochs(Index count) {
  Indices epochs;
  for (Index epoch = 0; std::ssize(epochs) < count;) {
    epochs.push_back(epoch);
    epoch += std::max<Index>(
        static_cast<Index>(std::bit_floor(static_cast<std::uint64_t>(epoch))) / kDrawRecordsPerDoubling, 1);
  }
  return epochs;
}

std::vector<Quartiles> ManyDraws::band(Index entrant, Measure measure) const {
  std::vector<Quartiles> band;
  for (std::size_t place = 0;; ++place) {
    std::vector<double> values;
    std::size_t going = 0;
    for (const Trial& trial : trials) {
      if (trial.entrant != entrant) continue;
      const std::vector<double>& curve = trial.*measure;
      values.push_back(curve[std::min(place, curve.size() - 1)]);
      going += place < curve.size() ? 1 : 0;
    }
    if (4 * going <= values.size()) return band;
    band.push_back(Quartiles::of(std::move(values)));
  }
}

ManyDraws::Summary ManyDraws::summary(Index entrant) const {
  std::vector<double> epochs;
  std::vector<double> seconds;
  std::vector<double> passes;
  Index solved = 0;
  for (const Trial& trial : trials) {
    if (trial.entrant != entrant) continue;
    epochs.push_back(static_cast<double>(trial.outcome.epochs));
    seconds.push_back(trial.outcome.seconds);
    passes.push_back(trial.outcome.passes);
    solved += isSolved(trial.outcome.status) ? 1 : 0;
  }
  return {std::ssize(epochs), solved, Quartiles::of(epochs), Quartiles::of(seconds), Quartiles::of(passes)};
}

bool ManyDraws::needsPasses() const {
  return std::ranges::none_of(trials, [](const Trial& trial) { return trial.passes.empty(); }) &&
         std::ranges::any_of(
             trials, [](const Trial& trial) { return !epochsArePasses(trial.outcome.epochs, trial.outcome.passes); });
}

Array ManyDraws::table() const {
  return tableWith(
      "draws", {"draw", "run", "solved", "epochs", "seconds", "signal_error", "passes"}, solvesDone(), [this](Index i) {
        const Trial& trial = trials[i];
        return std::tuple(trial.draw + 1, trial.entrant + 1, isSolved(trial.outcome.status), trial.outcome.epochs,
                          trial.outcome.seconds, trial.outcome.signalError, trial.outcome.passes);
      });
}

std::vector<Array> ManyDraws::arraysFor(Capacity capacity, const Problem& /*problem*/) const {
  std::vector arrays{table()};
  if (capacity != Capacity::Archive) return arrays;
  std::vector<std::string> names;
  for (const Entrant& entrant : entrants) {
    for (const auto& [name, measure] :
         {std::pair("signal_error", &Trial::signalError), {"feasibility_gap", &Trial::gap}}) {
      const std::vector<Quartiles> rows = band(std::ssize(names), measure);
      const Indices epochs = recordedEpochs(std::ssize(rows));
      arrays.push_back(tableWith(
          fmt::format("run{}_{}", names.size() + 1, name), {"epoch", "lower", "median", "upper"}, std::ssize(rows),
          [&](Index i) { return std::tuple(epochs[i], rows[i].lower, rows[i].median, rows[i].upper); }));
    }
    names.push_back(entrant.name);
  }
  arrays.push_back(Array::ofLines("names", std::move(names)));
  return arrays;
}

}  // namespace pdscope
