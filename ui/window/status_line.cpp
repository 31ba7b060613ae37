#include "ui/window/status_line.h"

#include "ui/widgets/form.h"

namespace pdscope {
namespace {

constexpr int kProgressSteps = 200;

QLabel* plainLabel(const QString& name) {
  auto* label = new QLabel;
  label->setObjectName(name);
  label->setTextFormat(Qt::PlainText);
  label->setIndent(8);
  label->setMinimumWidth(1);  // long text must not widen the window
  return label;
}

}  // namespace

StatusLine::StatusLine(const Workspace& workspace)
    : workspace_(workspace),
      summary_(plainLabel("Summary")),
      remark_(plainLabel("Remark")),
      progress_(new QProgressBar) {
  setSizeGripEnabled(false);
  QFont bold;
  bold.setBold(true);
  remark_->setFont(bold);
  remark_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
  describe(progress_, "Progress", "How far this stage has come. Stop cancels it.");
  progress_->setRange(0, kProgressSteps);
  progress_->setTextVisible(false);
  progress_->setFixedSize(180, fontMetrics().height() - 2);
  addWidget(summary_);
  addWidget(progress_);
  addWidget(remark_, 1);

  mentionTimer_.setSingleShot(true);
  connect(&mentionTimer_, &QTimer::timeout, this, [this] { mention({}); });
  connect(&workspace.runs(), &RunList::changed, this, &StatusLine::refresh);
  connect(&workspace, &Workspace::activityChanged, this, &StatusLine::refresh);
  refresh();
}

void StatusLine::mention(const QString& text) {
  mentioned_ = text;
  if (!text.isEmpty()) mentionTimer_.start(5000);
  refresh();
}

void StatusLine::resizeEvent(QResizeEvent* event) {
  QStatusBar::resizeEvent(event);
  refresh();
}

QString StatusLine::summary() const {
  if (const Progress* progress = workspace_.progress()) {
    const QString stage = QString::fromUtf8(progress->stage());
    return (stage.isEmpty() ? "Working" : stage) + "…";
  }
  if (workspace_.activity() == Activity::Studying) return workspace_.studies().activity() + "…";
  const Run* run = workspace_.runs().current();
  if (run == nullptr || (run->going() && !run->state.result)) {
    if (workspace_.loaded() == nullptr) return "Generate a problem, or open one.";
    return workspace_.activity() == Activity::Idle ? "Ready to run." : "Starting…";
  }
  if (run->isOverlay())
    return QString("%1 of %2")
        .arg(toQString(counted(std::ssize(run->state.history.records()), "row")), textOfPath(run->overlay.filename()));
  const Report& report = run->state.report;
  QString text = withPowersOfTen(toQString(summaryOf(report)));
  if (report.status == Status::Running) {
    text.replace("Running after", workspace_.activity() == Activity::Paused ? "Paused after" : "Running:");
  }
  if (run->going() && run->longEpoch.share > 0)
    text += QString(" · %1% of epoch %2").arg(100 * run->longEpoch.share, 0, 'f', 1).arg(report.epochs + 1);
  return text + " · " + durationText(run->seconds());
}

void StatusLine::refresh() {
  const Progress* progress = workspace_.progress();
  summary_->setText(summary());
  progress_->setVisible(progress != nullptr && progress->fraction() > 0);
  if (progress != nullptr) progress_->setValue(qRound(progress->fraction() * kProgressSteps));

  const int room = width() - summary_->sizeHint().width() - 3 * remark_->indent();
  remark_->setText(remark_->fontMetrics().elidedText(mentioned_, Qt::ElideMiddle, room));
}

}  // namespace pdscope
