#include "core/solver/solver.h"

#include <fmt/format.h>

#include "core/algorithms/handover.h"
#include "core/run/termination/kkt_criterion.h"

namespace pdscope {

Solver::Solver(Model model, const SolverOptions& options, Progress& progress)
    : model_(std::move(model)), options_(options), progress_(&progress) {
  options_.validate();
  report_.model = model_.name;
  report_.method = options_.method;
  report_.algorithm = algorithmFor(model_, options_).name;
  report_.counted = model_.counted;
  report_.fixedBlocks = model_.blocks.fixed || movesAllOfX(model_, options_);
  report_.seconds = model_.setupSeconds;
  const LinearSystem& system = *model_.system;
  iterate_ = {Vector::Zero(system.cols()), Vector::Zero(system.rows()), -system.b()};
  if (model_.start) {
    Start from = model_.start();
    iterate_.residual = system.residual(from.x);
    iterate_.x = std::move(from.x);
    iterate_.y = std::move(from.y);
    if (from.average.size() > 0) iterate_.averageResidual = system.residual(from.average);
    iterate_.average = std::move(from.average);
    report_.leastErrorEpoch = report_.epochs = from.epoch;
    report_.passes = passesAtStart_ = static_cast<double>(from.epoch);
  }
  criterion_ = model_.criterion ? model_.criterion(model_, options_) : std::make_unique<KktCriterion>(model_, options_);
  if (const double size = maxAbs(iterate_.residual); size > 0) milestone_ = size;
  if ((options_.settle || !std::isnan(model_.settledChange)) && !options_.earlyStop)
    settling_.emplace(model_, iterate_.x.head(model_.unknowns()));
  if (model_.countsSvds) report_.svds = iterate_.svds = 0;
  report_.leastError = signalError(model_, iterate_.x);
  timed([this] { start(); });
}

template <class Work>
void Solver::timed(Work work) {
  const Stopwatch clock;
  progress_.allow(options_.timeLimit - report_.seconds - recordingSeconds_);
  try {
    progress_.checkpoint();
    work();
  } catch (const Interrupted&) {
    report_.status = progress_.cancelled() ? Status::Cancelled : Status::TimeLimit;
  }
  report_.seconds += clock.seconds();
  if (status() == Status::Running && progress_.cancelled()) report_.status = Status::Cancelled;
  if (status() == Status::Running && epoch() >= options_.maxEpochs) report_.status = Status::EpochLimit;
  if (status() != Status::Running && model_.review) review();
}

void Solver::review() {
  Review found = model_.review(iterate_.x.head(model_.unknowns()), status());
  reviewed_ = std::move(found.advice);
  if (found.better.size() == 0) return;
  iterate_.x = std::move(found.better);
  iterate_.residual = model_.system->residual(iterate_.x);
  iterate_.objective = iterate_.residualLength = iterate_.stationarity = kNaN;
  measured_ = false;
  recorded_.reset();
  if (status() != Status::Optimal && status() != Status::LeastSquares) return;
  // It is no longer the point that was proved optimal.
  report_.status = Status::EarlyStop;
  report_.events.push_back({epoch(), Event::Kind::Settle, "the optimum was amended by the review of the result"});
}

std::string Solver::withReview(const std::string& advice) const {
  return advice.empty() || reviewed_.empty() ? advice + reviewed_ : reviewed_ + ' ' + advice;
}

void Solver::start() {
  const LinearSystem& system = *model_.system;
  // The norms count in full even when an earlier run measured them, so that runs compare fairly.
  const Stopwatch clock;
  scale_ = StepScale::of(model_, options_, progress_);
  report_.seconds += scale_.seconds - clock.seconds();
  const AlgorithmEntry& entry = algorithmFor(model_, options_);
  algorithm_ =
      model_.driver ? model_.driver(model_, options_, progress_) : makeWithHandover(entry, model_, options_, progress_);
  report_.sigma = algorithm_->sigma();
  report_.blocks = scale_.blocks;
  report_.suggestedSigma = scale_.suggestedSigma;
  report_.stepCondition = scale_.condition(options_.steps);
  if (!system.isOrthogonalToB()) return;
  iterate_.proposal = Iterate::Proposal::Optimum;
  checkTermination();
}

bool Solver::step() {
  if (status() == Status::Running) timed([this] { advance(); });
  return status() == Status::Running;
}

void Solver::advance() {
  if (algorithm_->worksInPlace()) {
    algorithm_->advanceInPlace(iterate_, progress_);
  } else {
    Iterate next = algorithm_->advance(epoch() + 1, report_.events, progress_);
    if (criterion_->hasDiverged(next)) {
      report_.status = Status::Diverged;
      return;
    }
    iterate_ = std::move(next);
  }
  measured_ = false;
  recorded_.reset();
  ++report_.epochs;
  const double counted = algorithm_->passes();
  report_.passes = std::isnan(counted) ? static_cast<double>(epoch()) : passesAtStart_ + counted;
  if (const std::string_view name = algorithm_->nameInUse(); !name.empty()) report_.algorithm = name;
  report_.svds = iterate_.svds;
  report_.sigma = algorithm_->sigma();
  // The refit after an early stop is no part of the iteration.
  if (const double error = signalError(model_, iterate_.x);
      error < report_.leastError && iterate_.proposal != Iterate::Proposal::EarlyStop) {
    report_.leastError = error;
    report_.leastErrorEpoch = epoch();
  }
  // Auto gets no advice on a stall, so it is spared this pass over the residual.
  if (options_.method != Method::Auto) watchForStall();
  checkTermination();
  if (status() == Status::Running &&
      (iterate_.proposal == Iterate::Proposal::Settled ||
       (settling_ && settling_->hasSettled(epoch(), iterate_.x.head(model_.unknowns()))))) {
    report_.status = Status::EarlyStop;
    report_.events.push_back({epoch(), Event::Kind::Settle, "the result no longer changes"});
  }
}

void Solver::watchForStall() {
  if (const double size = maxAbs(iterate_.residual); size <= milestone_ / 2) {
    milestone_ = size;
    milestoneEpoch_ = epoch();
  }
}

void Solver::checkTermination() {
  if (iterate_.proposal == Iterate::Proposal::EarlyStop) {
    report_.status = Status::EarlyStop;
    const Index freedom = std::max<Index>(1, model_.system->rows() - countNonzeros(iterate_.x));
    report_.noiseLevel = iterate_.residual.norm() / std::sqrt(freedom);
  } else {
    report_.status = iterate_.proposal == Iterate::Proposal::NotYet ? iterate_.ofParts
                                                                    : criterion_->check(epoch(), iterate_, progress_);
  }
}

void Solver::setSteps(const Steps& steps) {
  SolverOptions{.steps = steps}.validate();
  if (status() != Status::Running) return;
  const bool keepsSigma = scale_.sigma(steps) == scale_.sigma(options_.steps) && steps.adapt == options_.steps.adapt;
  options_.steps = steps;
  algorithm_->setSteps(steps);
  report_.sigma = algorithm_->sigma();
  report_.stepCondition = scale_.condition(steps);
  // A drag sends many changes between two epochs; only the last one took effect.
  auto& events = report_.events;
  const Event::Kind kind = keepsSigma ? Event::Kind::Tau : Event::Kind::Sigma;
  if (!events.empty() && events.back().kind == kind && events.back().epoch == epoch()) events.pop_back();
  events.push_back(
      {epoch(), kind, fmt::format("{} set to {:.3g}", labelOf(kind), keepsSigma ? scale_.tau(steps) : report_.sigma)});
}

const Measures& Solver::finalMeasures() {
  if (std::exchange(measured_, true)) return report_.measures;
  if (status() != Status::Cancelled) {
    report_.measures = criterion_->measure(iterate_);
  } else {
    // Somebody is waiting, and nothing is claimed.
    report_.measures = recorded_ ? *recorded_ : criterion_->record(iterate_).x;
  }
  return report_.measures;
}

Record Solver::record() {
  const Stopwatch clock;
  Record record = criterion_->record(iterate_);
  recordingSeconds_ += clock.seconds();
  record.epoch = epoch();
  record.seconds = report_.seconds;
  record.sigma = report_.sigma;
  record.passes = report_.passes;
  recorded_ = record.x;
  if (status() != Status::Running) record.x = finalMeasures();
  return record;
}

void Solver::recordIn(std::vector<Record>& history) {
  if (!history.empty() && history.back().epoch == epoch()) history.pop_back();
  history.push_back(record());
}

std::string Solver::stallAdvice() const {
  const Index patience = milestoneEpoch_ == 0 ? 20 : std::max<Index>(100, milestoneEpoch_ / 2);
  if (epoch() - milestoneEpoch_ < patience || options_.earlyStop || options_.method == Method::Auto || settling_)
    return "";
  Report now = report_;
  now.measures.nonzeros = static_cast<double>(countNonzeros(iterate_.x));
  return criterion_->advice(now, options_, iterate_);
}

Result Solver::resultSoFar() const {
  const Index size = model_.unknowns();
  Result reached{report_,
                 iterate_.x.head(size),
                 iterate_.y,
                 iterate_.average.head(std::min(size, iterate_.average.size())),
                 iterate_.x.tail(model_.blocks.slack),
                 criterion_->certificate()};
  if (status() == Status::Running || status() == Status::Cancelled) reached.report.advice = withReview(stallAdvice());
  return reached;
}

Result Solver::result() {
  finalMeasures();
  if (status() != Status::Running && status() != Status::Cancelled)
    report_.advice = withReview(criterion_->advice(report_, options_, iterate_));
  return resultSoFar();
}

Result Solver::takeResult() && {
  if (model_.blocks.slack > 0 || status() == Status::Running || status() == Status::Cancelled) return result();
  finalMeasures();
  report_.advice = withReview(criterion_->advice(report_, options_, iterate_));
  return {report_, std::move(iterate_.x),    std::move(iterate_.y), std::move(iterate_.average),
          {},      criterion_->certificate()};
}

Result solve(const Model& model, const SolverOptions& options, Progress& progress,
             const std::function<void(Solver&)>& observe) {
  Solver solver(model, options, progress);
  if (observe) observe(solver);
  while (solver.status() == Status::Running) {
    solver.step();
    if (observe) observe(solver);
  }
  return std::move(solver).takeResult();
}

}  // namespace pdscope
