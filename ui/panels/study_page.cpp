#include "ui/panels/study_page.h"

#include <QCheckBox>

#include "ui/session/study_entry.h"
#include "ui/widgets/form.h"
#include "ui/widgets/number_field.h"

namespace pdscope {

StudyPage::StudyPage(Workspace& workspace, Study&& blank)
    : workspace_(workspace), kind_(blank.kind()), column_(new QVBoxLayout(this)) {
  column_->setContentsMargins(0, 2, 0, 0);
  column_->setSpacing(2);
  const StudyEntry& entry = entryOf(kind_);
  for (const StudyEntry::Pane& pane : entry.panes)
    column_->addWidget(panes_.emplace_back(new PlotPane(workspace, pane.name, pane.explanation, pane.zoom)), 1);
  auto* note = new NoteLabel("About " + entry.panes[0].name);
  note->say(entry.hint);
  note->setContentsMargins(8, 0, 4, 0);
  count_->setObjectName("Progress of " + entry.panes[0].name);
  auto* notes = new QHBoxLayout;
  notes->addWidget(note, 1);
  notes->addWidget(count_, 0, Qt::AlignTop | Qt::AlignRight);
  column_->addLayout(notes);
  column_->addLayout(row_);
  row_->setContentsMargins(8, 0, 2, 0);
  row_->setSpacing(5);
  for (const Parameter& parameter : blank.parameters()) addField(parameter);
  row_->addStretch();

  // A study can advance a thousand times a second.
  constexpr int kFrameMs = 60;
  redraw_.setSingleShot(true);
  connect(&redraw_, &QTimer::timeout, this, &StudyPage::refresh);
  connect(&workspace, &Workspace::studyChanged, this, [this](StudyKind kind) {
    if (kind != kind_) return;
    if (!workspace_.studies().running(kind_)) return refresh();
    if (!redraw_.isActive()) redraw_.start(kFrameMs);
  });
  connect(&workspace, &Workspace::settingsChanged, this, &StudyPage::refresh);
}

void StudyPage::addField(const Parameter& parameter) {
  using Type = Parameter::Type;
  if (parameter.caption.empty() && parameter.type != Type::Choice) return;
  const auto take = [this, key = parameter.key](const Parameter::Value& value) {
    rerun([&](Study& study) { parameterWithKey(study.parameters(), key).set(value); });
  };
  QWidget* widget = nullptr;
  std::function<void(const Parameter::Value&)> show;
  if (parameter.type == Type::Choice) {
    auto* box = new QComboBox;
    for (const auto& [name, label] : parameter.choices) box->addItem(toQString(label), toQString(name));
    connect(box, &QComboBox::activated, this, [=] { take(box->currentData().toString().toStdString()); });
    show = [box](const Parameter::Value& value) { box->setCurrentIndex(box->findData(toQString(textOf(value)))); };
    widget = box;
  } else if (parameter.type == Type::Switch) {
    auto* box = new QCheckBox(toQString(parameter.caption));
    connect(box, &QCheckBox::clicked, this, [=](bool on) { take(on); });
    show = [box](const Parameter::Value& value) { box->setChecked(std::get<bool>(value)); };
    widget = box;
  } else {
    const bool whole = parameter.type == Type::Count;
    auto* field = new NumberField({.least = parameter.least, .most = parameter.most, .whole = whole});
    field->setFixedWidth(fontMetrics().horizontalAdvance(parameter.most > 1e4 ? "8,888" : "−88") + 16);
    connect(field, &NumberField::edited, this, [=] {
      const double value = field->value().value_or(0);
      take(whole ? Parameter::Value(static_cast<Index>(value)) : value);
    });
    show = [field](const Parameter::Value& value) { field->setValue(toQString(textOf(value)).toDouble()); };
    row_->addWidget(new QLabel(toQString(parameter.caption)));
    widget = field;
  }
  describe(widget, titleOf(parameter), toQString(parameter.help));
  row_->addWidget(widget);
  showFields_.emplace_back(
      [show, key = parameter.key](const Parameters& parameters) { show(parameterWithKey(parameters, key).get()); });
}

void StudyPage::rerun(const std::function<void(Study&)>& change) {
  const std::shared_ptr<const Study> study = workspace_.studies().newest(kind_);
  if (!study) return;
  std::unique_ptr<Study> changed = study->clone();
  changed->forget();
  change(*changed);
  workspace_.startStudy(std::move(changed));
}

void StudyPage::refresh() {
  redraw_.stop();
  const std::shared_ptr<const Study> study = workspace_.studies().results(kind_);
  if (!study) return;
  std::vector<Plot> plots =
      plotsOfStudy(*study, {&workspace_.loaded()->problem, &workspace_.settings(), workspace_.stepScale(),
                            workspace_.views().drawsCurve, workspace_.resultInHand()});
  count_->setText(study->solvesDone() >= study->solvesPlanned()
                      ? QString()
                      : QString(workspace_.studies().running(kind_) ? "%1 of %2" : "Stopped at %1 of %2")
                            .arg(study->solvesDone())
                            .arg(study->solvesPlanned()));
  for (std::size_t i = 0; i < panes_.size(); ++i) panes_[i]->setPlot(std::move(plots[i]));
  const std::unique_ptr<Study> copy = workspace_.studies().newest(kind_)->clone();
  const Parameters parameters = copy->parameters();
  for (const auto& show : showFields_) show(parameters);
  showResults(*study);
}

}  // namespace pdscope
