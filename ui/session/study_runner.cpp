#include "ui/session/study_runner.h"

#include "ui/text.h"

namespace pdscope {

StudyRunner::StudyRunner(Jobs& jobs) : jobs_(jobs) {
  connect(&jobs, &Jobs::collected, this, [this] {
    for (const StudyEntry& entry : studyEntries()) {
      if (const Jobs::Id job = slotOf(entry.kind).job; job != 0 && jobs_.progressOf(job) == nullptr) {
        halt(entry.kind);
        emit changed(entry.kind);
      }
    }
  });
}

Studies StudyRunner::all() const {
  Studies studies;
  for (const Slot& slot : slots_) {
    if (slot.results) studies.push_back(slot.results);
  }
  return studies;
}

QString StudyRunner::activity() const {
  const auto slot = std::ranges::find_if(slots_, &Slot::running);
  return slot != slots_.end() ? slot->activity : QString();
}

void StudyRunner::receive(const std::shared_ptr<const Study>& reached) {
  slotOf(reached->kind()).results = reached;
  slotOf(reached->kind()).requested = nullptr;
  emit changed(reached->kind());
}

void StudyRunner::queue(std::unique_ptr<Study> study) {
  if (Progress progress; study->isInstant()) {
    study->run({}, progress, [] {});
    return receive(std::move(study));
  }
  Slot& slot = slotOf(study->kind());
  jobs_.drop(slot.job);
  slot.activity = toQString(study->activity());
  slot.requested = study->clone();
  slot.queued = std::move(study);
}

void StudyRunner::launchQueued(const Problem& problem) {
  for (Slot& slot : slots_) {
    if (!slot.queued) continue;
    const auto work = [this, problem, study = std::exchange(slot.queued, nullptr)](Job& job) {
      study->run(problem, job.progress(), [&] {
        job.publish([this, reached = std::shared_ptr<const Study>(study->clone())] { receive(reached); });
      });
    };
    slot.job = jobs_.start(work, [this](const QString& message) { emit failed(message); });
  }
}

void StudyRunner::halt(StudyKind kind) {
  slotOf(kind).queued = nullptr;
  slotOf(kind).requested = nullptr;
  jobs_.drop(slotOf(kind).job);
}

void StudyRunner::stop(Which which) {
  for (const StudyEntry& entry : studyEntries()) {
    if (!running(entry.kind) || (which == Which::OfTheProblem && !entry.kind.isOfOneProblem)) continue;
    halt(entry.kind);
    emit changed(entry.kind);
  }
}

void StudyRunner::close(StudyKind kind) {
  halt(kind);
  slotOf(kind).results = nullptr;
  emit changed(kind);
}

void StudyRunner::reset(Which which, const Studies& studies) {
  for (const StudyEntry& entry : studyEntries()) {
    if (which == Which::OfTheProblem && !entry.kind.isOfOneProblem) continue;
    halt(entry.kind);
    slotOf(entry.kind).results = nullptr;
  }
  for (const auto& study : studies) {
    if (Slot& slot = slotOf(study->kind()); !slot.results) slot.results = study;
  }
}

}  // namespace pdscope
