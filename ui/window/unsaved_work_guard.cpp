#include "ui/window/unsaved_work_guard.h"

#include <QDateTime>
#include <QPushButton>

#include "ui/text.h"

namespace pdscope {

UnsavedWorkGuard::UnsavedWorkGuard(Workspace& workspace, QWidget& window)
    : QObject(&window), workspace_(workspace), window_(window) {
  connect(&workspace, &Workspace::saveEnded, this, [this](bool succeeded) {
    if (!succeeded) return cancelPending();
    // A kept run that is still going has gone further since; asking again for that would never end.
    if (waiting_ && !prompt_) std::exchange(waiting_, nullptr)();
  });
  connect(&workspace, &Workspace::stopped, this, &UnsavedWorkGuard::cancelPending);
}

QMessageBox* UnsavedWorkGuard::ask(const QString& text, const QString& detail, QMessageBox::StandardButtons buttons) {
  auto* box = new QMessageBox(QMessageBox::NoIcon, "pdscope", text, buttons, &window_);
  box->setAttribute(Qt::WA_DeleteOnClose);
  box->setTextFormat(Qt::PlainText);
  box->setInformativeText(detail);
  box->button(QMessageBox::Discard)->setText("&Discard");
  return box;
}

void UnsavedWorkGuard::whenSafe(std::function<void()> proceed) {
  if (!hasWorkToLose()) return proceed();
  waiting_ = std::move(proceed);
  if (prompt_ || !workspace_.hasUnsavedWork()) return;
  prompt_ = ask(
      "Save this workspace first?",
      workspace_.file().empty() ? "The runs that you kept have not been saved." : "Its changes have not been saved.",
      QMessageBox::Save | QMessageBox::Discard | QMessageBox::Cancel);
  prompt_->setDefaultButton(QMessageBox::Save);
  connect(prompt_, &QDialog::finished, this, [this](int answer) {
    prompt_ = nullptr;
    if (answer == QMessageBox::Save) {
      emit saveRequested();
    } else if (answer == QMessageBox::Discard && waiting_) {
      std::exchange(waiting_, nullptr)();
    } else {
      cancelPending();
    }
  });
  prompt_->open();
}

void UnsavedWorkGuard::cancelPending() {
  if (std::exchange(waiting_, nullptr)) emit pendingCancelled();
}

void UnsavedWorkGuard::startRecovery(const QString& folder, const std::function<void()>& otherwise) {
  recovery_ = std::make_unique<Recovery>(workspace_, folder);
  const std::optional<QDateTime> time = recovery_->findLostWork();
  if (!time) return otherwise();
  const QString name = textOfPath(recovery_->fileOfLostWork().filename());
  QMessageBox* box = ask("pdscope ended before your work was saved. Restore it?",
                         "There is a copy" + (name.isEmpty() ? name : " of " + name) + " from " +
                             QLocale().toString(*time, "d MMMM, HH:mm") + '.',
                         QMessageBox::Yes | QMessageBox::Discard | QMessageBox::Cancel);
  box->button(QMessageBox::Yes)->setText("&Restore");
  box->button(QMessageBox::Cancel)->setText("&Not now");
  box->setDefaultButton(QMessageBox::Yes);
  connect(box, &QDialog::finished, this, [this, otherwise](int answer) {
    if (answer == QMessageBox::Yes) return recovery_->restore();
    if (answer == QMessageBox::Discard) recovery_->discard();
    recovery_->leave();
    otherwise();
  });
  box->open();
}

}  // namespace pdscope
