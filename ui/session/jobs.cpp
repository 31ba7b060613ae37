#include "ui/session/jobs.h"

namespace pdscope {

QString currentFailure() {
  try {
    throw;
  } catch (const Interrupted&) {
    return {};
  } catch (const std::bad_alloc&) {
    return "There is not enough memory.";
  } catch (const std::exception& error) {
    return QString::fromUtf8(error.what());
  }
}

void Job::publish(Delivery delivery) {
  const std::scoped_lock lock(mutex_);
  if (!dropped_) std::swap(mailbox_, delivery);
}

void Job::cancel() {
  progress_.cancel();
  stop_.request_stop();
}

Delivery Job::take() {
  const std::scoped_lock lock(mutex_);
  return std::exchange(mailbox_, nullptr);
}

Jobs::Jobs() {
  timer_.setTimerType(Qt::PreciseTimer);
  timer_.setInterval(8);
  connect(&timer_, &QTimer::timeout, this, &Jobs::collect);
}

Jobs::~Jobs() {
  for (const auto& [id, job] : jobs_) {
    if (!job->finishesOnExit_) job->cancel();
  }
}

Jobs::Id Jobs::start(Work work, Failure failure, OnExit onExit) {
  auto job = std::make_shared<Job>();
  job->finishesOnExit_ = onExit == OnExit::Finish;
  job->thread_ = std::jthread([&self = *job, work = std::move(work), failure = std::move(failure)]() mutable {
    try {
      work(self);
    } catch (const std::exception&) {
      if (failure) self.publish([failure, message = currentFailure()] { failure(message); });
    }
    work = nullptr;
    self.ended_ = true;
  });
  jobs_.emplace(++lastId_, std::move(job));
  if (!timer_.isActive()) timer_.start();
  return lastId_;
}

void Jobs::cancel(Id id) {
  if (const auto found = jobs_.find(id); found != jobs_.end()) found->second->cancel();
}

void Jobs::drop(Id& id) {
  const auto found = jobs_.find(std::exchange(id, 0));
  if (found == jobs_.end()) return;
  Job& job = *found->second;
  job.dropped_ = true;
  job.cancel();
  if (Delivery late = job.take()) discard(std::make_shared<Delivery>(std::move(late)));
}

void Jobs::discard(std::shared_ptr<const void> garbage) {
  if (garbage) start([garbage = std::move(garbage)](Job&) {}, nullptr);
}

const Progress* Jobs::progressOf(Id id) const {
  const auto found = jobs_.find(id);
  return found == jobs_.end() ? nullptr : &found->second->progress_;
}

void Jobs::collect() {
  // A copy, since a delivery may start and drop jobs.
  for (const auto& [id, job] : std::map(jobs_)) {
    const bool ended = job->ended_;  // read first, so that a last delivery cannot be missed
    if (const Delivery delivery = job->take()) delivery();
    if (ended) jobs_.erase(id);
  }
  if (jobs_.empty()) timer_.stop();
  emit collected();
}

}  // namespace pdscope
