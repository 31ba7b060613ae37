#include "ui/session/optimum_finder.h"

namespace pdscope {

void OptimumFinder::setProblem(std::shared_ptr<const LoadedProblem> loaded) {
  jobs_.drop(job_);
  optima_.clear();
  loaded_ = std::move(loaded);
}

void OptimumFinder::seekFor(std::span<const Run> runs) {
  const auto lacking = std::ranges::find_if(runs, [this](const Run& run) {
    return run.look.visible && !run.isOverlay() &&
           std::ranges::count(optima_, run.settings.model, &Optimum::model) == 0;
  });
  if (lacking != runs.end() && job_ != 0 && lacking->settings.model == sought_) return;
  jobs_.drop(job_);
  if (lacking == runs.end() || !loaded_) return;

  // A drag of λ would otherwise leave an optimum for each value.
  std::erase_if(optima_, [&](const Optimum& optimum) {
    return std::ranges::none_of(runs, [&](const Run& run) { return run.settings.model == optimum.model; });
  });
  sought_ = lacking->settings.model;
  const auto take = [this](const Optimum& optimum) {
    job_ = 0;
    optima_.push_back(optimum);
    emit found();
  };
  const auto work = [take, loaded = loaded_, model = sought_](Job& job) {
    job.publish([take, optimum = Optimum::of(loaded->problem, model, job.progress())] { take(optimum); });
  };
  job_ = jobs_.start(work, [take, model = sought_](const QString& /*message*/) { take({model}); });
}

}  // namespace pdscope
