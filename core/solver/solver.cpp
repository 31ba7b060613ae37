#include "core/solver/solver.h"

#include <fmt/format.h>

#include "core/solver/judge.h"
#include "core/solver/literal.h"

namespace pdscope {

Solver::Solver(Model model, const SolverOptions& options, Progress& progress)
    : model_(std::move(model)), options_(options), progress_(&progress), watch_(model_, options) {
  options_.validate();
  report_.model = model_.name;
  report_.method = options_.method;
  report_.seconds = model_.setupSeconds;
  const LinearSystem& system = *model_.system;
  iterate_ = {Vector::Zero(system.cols()), Vector::Zero(system.rows()), -system.b()};
  if (model_.countsSvds) report_.svds = iterate_.svds = 0;
  report_.leastError = signalError(model_, iterate_.x);
  timed([this] { start(); });
}

template <class Work>
void Solver::timed(Work work) {
  const Stopwatch clock;
  progress_.allow(options_.timeLimit - report_.seconds);
  try {
    progress_.checkpoint();
    work();
  } catch (const Interrupted&) {
    report_.status = progress_.cancelled() ? Status::Cancelled : Status::TimeLimit;
  }
  report_.seconds += clock.seconds();
  if (status() == Status::Running && progress_.cancelled()) report_.status = Status::Cancelled;
  if (status() == Status::Running && epoch() >= options_.maxEpochs) report_.status = Status::EpochLimit;
}

void Solver::start() {
  const LinearSystem& system = *model_.system;
  // The norms count in full even when an earlier run measured them, so that runs compare fairly.
  const Stopwatch clock;
  const double normSeconds = system.blockNorms(partitionFor(model_, options_).width, progress_).seconds;
  report_.seconds += normSeconds - clock.seconds();

  scale_ = StepScale::of(model_, options_, progress_);
  if (model_.specialStrategy) strategy_ = model_.specialStrategy(model_, options_, progress_);
  if (!strategy_) strategy_ = std::make_unique<Literal>(model_, options_, progress_);
  report_.sigma = strategy_->sigma();
  report_.blocks = scale_.blocks;
  report_.suggestedSigma = scale_.suggestedSigma;
  report_.stepCondition = scale_.condition(options_.steps);
  if (maxAbs(system.correlation()) == 0) judge(Iterate::Proposal::Optimum);
}

bool Solver::step() {
  if (status() == Status::Running) timed([this] { advance(); });
  return status() == Status::Running;
}

void Solver::advance() {
  Iterate next = strategy_->advance(epoch() + 1, report_.events, progress_);
  if (!model_.judge && watch_.hasDiverged(next)) {
    report_.status = Status::Diverged;
    return;
  }
  iterate_ = std::move(next);
  measured_ = false;
  recorded_.reset();
  ++report_.epochs;
  report_.svds = iterate_.svds;
  report_.sigma = strategy_->sigma();
  if (const double error = signalError(model_, iterate_.x); error < report_.leastError) {
    report_.leastError = error;
    report_.leastErrorEpoch = epoch();
  }
  judge(iterate_.proposal);
}

void Solver::judge(Iterate::Proposal proposal) {
  if (proposal == Iterate::Proposal::EarlyStop) {
    report_.status = Status::EarlyStop;
    const Index freedom = std::max<Index>(1, model_.system->rows() - countNonzeros(iterate_.x));
    report_.noiseLevel = iterate_.residual.norm() / std::sqrt(freedom);
    return;
  }
  if (model_.judge) {
    if (options_.method != Method::Auto) watch_.deservesCheck(epoch(), iterate_);  // for its eye on stalls
    report_.status = model_.judge->verdict(iterate_, options_, progress_);
    return;
  }
  // An exact fit to noisy data is no answer, so early stopping has the only say.
  const bool promising = watch_.deservesCheck(epoch(), iterate_) && !options_.earlyStop;
  if (!promising && proposal == Iterate::Proposal::None) return;
  const Verdict verdict = checkOptimality(model_, iterate_.x, iterate_.y, options_);
  report_.status = verdict.status;
  report_.measures = verdict.measures;
  measured_ = true;
}

void Solver::setSteps(const Steps& steps) {
  steps.validate();
  if (status() != Status::Running) return;
  options_.steps = steps;
  strategy_->setSteps(steps);
  report_.sigma = strategy_->sigma();
  report_.stepCondition = scale_.condition(steps);
  // A drag sends many changes between two epochs; only the last one took effect.
  auto& events = report_.events;
  if (!events.empty() && events.back().kind == Event::Kind::Sigma && events.back().epoch == epoch()) events.pop_back();
  events.push_back({epoch(), Event::Kind::Sigma, fmt::format("σ set to {:.3g}", report_.sigma)});
}

const Measures& Solver::finalMeasures() {
  if (std::exchange(measured_, true)) return report_.measures;
  if (model_.judge) {
    report_.measures = model_.judge->measure(iterate_);
  } else if (status() != Status::Cancelled) {
    report_.measures = checkOptimality(model_, iterate_.x, iterate_.y, options_).measures;
  } else {
    // Somebody is waiting, and nothing is claimed.
    report_.measures = recorded_ ? *recorded_ : measure(model_, {iterate_.x, iterate_.y, iterate_.residual}).x;
  }
  return report_.measures;
}

Record Solver::record() {
  Record record = measure(model_, iterate_);
  record.epoch = epoch();
  record.seconds = report_.seconds;
  record.sigma = report_.sigma;
  recorded_ = record.x;
  if (status() != Status::Running) record.x = finalMeasures();
  return record;
}

std::string Solver::stallAdvice() const {
  if (!watch_.hasStalled(epoch()) || options_.earlyStop || options_.method == Method::Auto) return "";
  Report now = report_;
  now.measures.nonzeros = static_cast<double>(countNonzeros(iterate_.x));
  return adviceFor(now, options_);
}

Result Solver::result() {
  finalMeasures();
  const bool interrupted = status() == Status::Cancelled || status() == Status::Running;
  report_.advice = interrupted ? stallAdvice() : adviceFor(report_, options_);
  if (model_.judge && isSolved(status())) report_.advice = model_.judge->remarkOn(iterate_);
  return {report_, iterate_.x, iterate_.y, iterate_.average};
}

Result solve(const Model& model, const SolverOptions& options, Progress& progress,
             const std::function<void(Solver&)>& observe) {
  Solver solver(model, options, progress);
  if (observe) observe(solver);
  while (solver.status() == Status::Running) {
    solver.step();
    if (observe) observe(solver);
  }
  return solver.result();
}

}  // namespace pdscope
