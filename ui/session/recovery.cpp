#include "ui/session/recovery.h"

#include <QDateTime>
#include <QUuid>

#include "core/formats/atomic_file.h"
#include "ui/text.h"

namespace pdscope {

Recovery::RecoveryFolder::RecoveryFolder(const QString& path) : folder(path), lock(path + ".lock") {
  lock.setStaleLockTime(0);  // stale only when its process is gone, however old it is
  lock.tryLock();
}

Recovery::RecoveryFolder::~RecoveryFolder() {
  if (autoRemove) QDir(folder).removeRecursively();
}

QString Recovery::RecoveryFolder::file() const { return folder + "/unsaved" + kWorkspaceExtension; }

QString Recovery::RecoveryFolder::nameFile() const { return folder + "/saved-as"; }

Recovery::Recovery(Workspace& workspace, const QString& folder, int delayMs)
    : workspace_(workspace), root_(folder), delayMs_(delayMs) {
  timer_.setSingleShot(true);
  connect(&timer_, &QTimer::timeout, this, &Recovery::update);
  connect(&workspace, &Workspace::workChanged, this, [this] {
    if (!timer_.isActive()) timer_.start(std::max(delayMs_, restMs_));
  });
  connect(&workspace, &Workspace::opened, this, [this](const QString& path) {
    if (!lost_ || path != lost_->file() || writing_) return;
    own_ = std::move(lost_);
    own_->autoRemove = true;
  });
}

void Recovery::update() {
  if (writing_ || workspace_.saving()) return timer_.start(std::max(delayMs_, 100));
  if (!workspace_.hasUnsavedWork()) return own_.reset();
  if (!own_) {
    root_.mkpath(".");
    own_ = std::make_unique<RecoveryFolder>(root_.filePath(QUuid::createUuid().toString(QUuid::Id128)));
    own_->autoRemove = true;
    root_.mkpath(own_->folder);
  }
  writing_ = true;
  const auto work = [this, path = pathOfText(own_->file()), nameFile = pathOfText(own_->nameFile()),
                     name = workspace_.file(), document = workspace_.document()](Job& job) {
    const Stopwatch clock;
    writeDocument(path, document, job.progress());
    writeAtomically(nameFile, name.string());
    job.publish([this, seconds = clock.seconds()] {
      writing_ = false;
      restMs_ = static_cast<int>(std::min(30'000 * seconds, 600'000.0));  // a thirtieth of the time, at most
    });
  };
  jobs_.start(work, [this](const QString& message) { fail(message); });
}

void Recovery::fail(const QString& message) {
  writing_ = false;
  if (!std::exchange(warned_, true))
    emit workspace_.failed("Your work could not be recovered after a crash: " + message);
}

std::optional<QDateTime> Recovery::findLostWork() {
  lost_ = nullptr;
  for (const QFileInfo& entry : root_.entryInfoList(QDir::Dirs | QDir::NoDotAndDotDot | QDir::NoSymLinks, QDir::Time)) {
    auto slot = std::make_unique<RecoveryFolder>(root_.filePath(entry.fileName()));
    if (!slot->lock.isLocked()) continue;
    if (const QFileInfo file(slot->file()); file.exists()) {
      lost_ = std::move(slot);
      return file.lastModified();
    }
    slot->autoRemove = true;  // the crash came before the first copy was whole
  }
  return std::nullopt;
}

std::filesystem::path Recovery::fileOfLostWork() const {
  QFile stored(lost_ ? lost_->nameFile() : QString());
  return stored.exists() && stored.open(QIODevice::ReadOnly) ? stored.readAll().toStdString() : "";
}

void Recovery::restore() {
  if (lost_) workspace_.read(pathOfText(lost_->file()), Workspace::ReadAs::Recovery, fileOfLostWork());
}

void Recovery::discard() {
  if (lost_) lost_->autoRemove = true;
  lost_ = nullptr;
}

}  // namespace pdscope
