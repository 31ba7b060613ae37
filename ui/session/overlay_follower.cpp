#include "ui/session/overlay_follower.h"

#include <QDir>

#include "ui/text.h"

namespace pdscope {
namespace {

RunState stateOfCurve(const std::filesystem::path& path, Overlay::LastLine lastLine, const LoadedProblem& loaded,
                      Progress& progress) {
  RunState state = RunState::of(Overlay::read(path, progress, lastLine));
  if (const Vector x = Overlay::latestX(path, loaded.problem, progress); x.size() > 0)
    state.newest = Snapshot::of(state.report.epochs, x);
  return state;
}

}  // namespace

OverlayFollower::OverlayFollower(Jobs& jobs, RunList& runs, const std::shared_ptr<const LoadedProblem>& loaded)
    : jobs_(jobs), runs_(runs), loaded_(loaded) {
  constexpr int kLookMs = 100;
  timer_.setInterval(kLookMs);
  connect(&timer_, &QTimer::timeout, this, &OverlayFollower::look);
  connect(&runs, &RunList::changed, this, [this] {
    if (!timer_.isActive() && std::ranges::any_of(runs_.all(), &Run::isFollowed)) timer_.start();
  });
}

OverlayFollower::Stamp OverlayFollower::stampOf(const std::filesystem::path& path) {
  std::error_code missing;
  return {std::filesystem::file_size(path, missing), std::filesystem::last_write_time(path, missing)};
}

void OverlayFollower::add(const std::filesystem::path& path) {
  if (std::error_code missing; std::filesystem::is_directory(path, missing)) {
    folders_[std::filesystem::absolute(path)];
    return timer_.start();
  }
  const auto work = [this, loaded = loaded_, path = std::filesystem::absolute(path)](Job& job) {
    const Stamp stamp = stampOf(path);
    job.publish([this, path, stamp, state = stateOfCurve(path, Overlay::LastLine::IfEnded, *loaded, job.progress())] {
      const int id = runs_.addOverlay(path, state);
      jobs_.drop(watches_[id].job);
      watches_[id] = {stamp};
      if (state.newest) runs_.setCurrent(id);
      emit added(id);
    });
  };
  jobs_.start(work, [this](const QString& message) { emit failed(message); });
}

void OverlayFollower::lookIntoFolders() {
  for (auto& [folder, known] : folders_) {
    for (const QFileInfo& file : QDir(textOfPath(folder)).entryInfoList({"*.csv"}, QDir::Files)) {
      const std::filesystem::path path = folder / pathOfText(file.fileName());
      if (file.size() > 0 && known.insert(path).second) add(path);
    }
  }
}

void OverlayFollower::look() {
  // A last line without its line break counts once the file has rested this long.
  constexpr double kRestSeconds = 1;
  if (folders_.empty() && std::ranges::none_of(runs_.all(), &Run::isFollowed)) timer_.stop();
  lookIntoFolders();
  for (const Run& run : runs_.all()) {
    if (!run.isFollowed || watches_[run.id].job != 0) continue;
    Watch& watch = watches_[run.id];
    if (const Stamp stamp = stampOf(run.overlay); stamp != watch.stamp) {
      watch = {stamp};
      reread(run, Overlay::LastLine::IfEnded);
    } else if (watch.unchanged.seconds() > kRestSeconds && !std::exchange(watch.wasReadAtRest, true)) {
      reread(run, Overlay::LastLine::IfWhole);
    }
  }
}

void OverlayFollower::reread(const Run& run, Overlay::LastLine lastLine) {
  const auto work = [this, loaded = loaded_, id = run.id, path = run.overlay, lastLine](Job& job) {
    job.publish([this, id, state = stateOfCurve(path, lastLine, *loaded, job.progress())] {
      watches_[id].job = 0;
      const Run* before = runs_.find(id);
      const bool hasFirstX = before != nullptr && !before->state.newest && state.newest;
      runs_.update(id, state, {});
      if (hasFirstX) runs_.setCurrent(id);
    });
  };
  // The curve so far stays. A script that starts again empties its file for a moment, which is no fault.
  const auto failure = [this, id = run.id, lastLine](const QString& message) {
    watches_[id].job = 0;
    const Run* shown = runs_.find(id);
    if (shown == nullptr || lastLine == Overlay::LastLine::IfEnded) return;
    RunState state = shown->state;
    state.report.advice = message.toStdString();
    runs_.update(id, std::move(state), {});
  };
  watches_[run.id].job = jobs_.start(work, failure);
}

}  // namespace pdscope
