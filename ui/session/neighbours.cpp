#include "ui/session/neighbours.h"

#include "ui/session/run_worker.h"
#include "ui/text.h"
#include "ui/widgets/ratio_slider.h"

namespace pdscope {
namespace {

struct NeighbourConstants {
  int idleMs = 600;
  int reach = 8;  ///< positions to each side, which is a factor of 2.5
  /// The neighbours of a slower run would keep the processor busy for long.
  double mostSeconds = 2;
  std::size_t mostBytes = std::size_t{256} << 20;
};
constexpr NeighbourConstants kNeighbours;

}  // namespace

Steps stepsAtPosition(Steps steps, const StepScale& scale, int position) {
  const double sigma = numberText(scale.suggestedSigma * RatioSlider::ratioAt(position)).toDouble();
  steps.sigma = position == 0 ? std::nullopt : std::optional(sigma);
  steps.sigmaExponent.reset();
  steps.adapt = false;
  return steps;
}

Neighbours::Neighbours() {
  delay_.setSingleShot(true);
  connect(&delay_, &QTimer::timeout, this, &Neighbours::solveNext);
}

void Neighbours::prepareAround(const std::shared_ptr<const LoadedProblem>& loaded, const Run& run,
                               const StepScale& scale) {
  const Report& report = run.state.report;
  if (!isSolved(report.status) || std::isnan(report.sigma) || report.seconds > kNeighbours.mostSeconds) return halt();
  const int middle = RatioSlider::positionOf(scale.sigma(run.settings.solver.steps) / scale.suggestedSigma);
  std::vector<Settings> wanted;
  for (int k = 1; k <= 2 * kNeighbours.reach + 1; ++k) {
    Steps& steps = wanted.emplace_back(run.settings).solver.steps;
    steps = stepsAtPosition(steps, scale, middle + (k % 2 == 0 ? k / 2 : -(k / 2)));
  }
  std::rotate(wanted.begin(), wanted.begin() + 1, wanted.begin() + 3);  // the middle is wanted only after a first move
  if (wanted == wanted_ && loaded == loaded_) return;
  halt();
  if (std::exchange(loaded_, loaded) != loaded) tried_.clear();
  wanted_ = std::move(wanted);
  seconds_ = 4 * report.seconds + 0.5;
  delay_.start(kNeighbours.idleMs);
}

void Neighbours::halt() {
  delay_.stop();
  jobs_.drop(job_);
  wanted_.clear();
}

void Neighbours::clear() {
  halt();
  tried_.clear();
  loaded_ = nullptr;
}

const RunState* Neighbours::find(const Settings& settings) const {
  for (const auto& [own, state] : tried_) {
    if (state && own == settings) return &*state;
  }
  return nullptr;
}

void Neighbours::solveNext() {
  job_ = 0;
  // Only now, since a drag that is still going may come back to them.
  std::erase_if(tried_, [this](const auto& known) { return std::ranges::count(wanted_, known.first) == 0; });
  std::size_t bytes = 0;
  for (const auto& [own, state] : tried_)
    bytes += state ? state->replay.bytes() + 4 * sizeof(double) * state->result->x.size() : 0;
  const auto next = std::ranges::find_if(wanted_, [this](const Settings& settings) {
    return std::ranges::none_of(tried_, [&](const auto& known) { return known.first == settings; });
  });
  if (next == wanted_.end() || bytes > kNeighbours.mostBytes) return;
  RunRequest order{.loaded = loaded_, .settings = *next, .followsDrag = true};
  order.settings.solver.timeLimit = std::min(order.settings.solver.timeLimit, seconds_);
  const auto work = [this, order, settings = *next](Job& job) {
    std::optional<RunState> last;
    solveLive(order, job, [&](RunState state, const Settings& /*inForce*/) { last = std::move(state); });
    if (last && last->report.status == Status::TimeLimit) last.reset();
    job.publish([this, settings, last] {
      tried_.emplace_back(settings, last);
      solveNext();
    });
  };
  job_ = jobs_.start(work, [this](const QString& /*message*/) { job_ = 0; });
}

}  // namespace pdscope
