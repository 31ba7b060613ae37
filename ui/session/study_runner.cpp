#include "ui/session/study_runner.h"

#include "ui/text.h"

namespace pdscope {

Settings tunableSettings(Settings settings) {
  if (settings.solver.method == Method::Auto) settings.solver.method = Method::Block;
  settings.solver.steps = {.factor = settings.solver.steps.factor};  // one τ cannot suit every σ
  return settings;
}

std::unique_ptr<Study> makeSweep(const Settings& settings, std::optional<ExponentRange> range) {
  constexpr double kWidest = 60;
  auto study = std::make_unique<SigmaSweep>();
  study->settings = tunableSettings(settings);
  study->preview = true;
  study->aroundSuggested = !range;
  if (range) {
    const auto [first, last] = std::minmax(range->first, range->last);
    study->range = {first, std::min(last, first + kWidest)};
  }
  return study;
}

StudyRunner::StudyRunner(Jobs& jobs) : jobs_(jobs) {
  connect(&jobs, &Jobs::collected, this, [this] {
    if (job_ != 0 && jobs_.progressOf(job_) == nullptr) stop();
  });
}

void StudyRunner::queue(std::unique_ptr<Study> study) {
  jobs_.drop(job_);
  activity_ = toQString(study->activity());
  queued_ = std::move(study);
}

void StudyRunner::launchQueued(const Problem& problem) {
  if (!queued_) return;
  const auto work = [this, problem, study = std::exchange(queued_, nullptr)](Job& job) {
    study->run(problem, job.progress(), [&] {
      job.publish([this, reached = std::shared_ptr<const Study>(study->clone())] {
        results_ = reached;
        emit changed();
      });
    });
  };
  job_ = jobs_.start(work, [this](const QString& message) { emit failed(message); });
}

void StudyRunner::stop() {
  if (!running()) return;
  reset(results_);
  emit changed();
}

void StudyRunner::reset(std::shared_ptr<const Study> results) {
  queued_ = nullptr;
  jobs_.drop(job_);
  results_ = std::move(results);
}

}  // namespace pdscope
