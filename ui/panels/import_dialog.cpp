#include "ui/panels/import_dialog.h"

#include <QDialogButtonBox>
#include <QPushButton>

#include "ui/panels/form.h"

namespace pdscope {
namespace {

// The data of a box's item is the index of a candidate, or one of these.
constexpr int kNone = -1;
constexpr int kResponseColumn = -2;

bool isMatrix(const Array& array) { return array.rows() > 1 && array.cols() > 1; }

Index lengthOf(const Array& array) { return isMatrix(array) ? array.rows() : array.rows() * array.cols(); }

QString contentsOf(const Dataset& dataset) {
  constexpr qsizetype kMostLines = 5;
  QStringList lines{textOfPath(dataset.path.filename()) + ": " + toQString(dataset.format)};
  for (const std::string& note : dataset.notes) lines << toQString(note);
  for (const Array& array : dataset.arrays) {
    if (const auto* fault = std::get_if<Unreadable>(&array.content))
      lines << toQString(array.name + " " + fault->reason);
  }
  if (lines.size() > kMostLines) lines = lines.first(kMostLines) << "…";
  return lines.join('\n');
}

}  // namespace

bool isPlainProblem(const Dataset& dataset) {
  const Array* b = dataset.find("b");
  return dataset.find("A") != nullptr && b != nullptr && !isMatrix(*b);
}

ImportDialog::ImportDialog(QWidget* parent)
    : QDialog(parent),
      form_(new QFormLayout),
      files_(new NoteLabel("Files")),
      a_(new QComboBox),
      b_(new QComboBox),
      column_(new QSpinBox),
      response_(new QComboBox),
      truth_(new QComboBox),
      weights_(new QComboBox),
      verdict_(new NoteLabel("Verdict")) {
  setWindowTitle("Open a problem");
  describe(a_, "Matrix A", "One row for each measurement, and one column for each entry of x.");
  describe(b_, "Measurements b", "One number for each row of A.");
  describe(column_, "Column of b", "Which of several right-hand sides to solve for, counted from 1.");
  describe(response_, "Response column", "The column of the table that is b. The other columns are A.");
  describe(truth_, "True x", "The signal that b came from, if it is known. It is used only to show the error.");
  describe(weights_, "Weights", "Minimise Σ wⱼ|xⱼ| in place of Σ |xⱼ|.");
  for (QWidget* field : std::initializer_list<QWidget*>{a_, b_, column_, response_, truth_, weights_}) {
    form_->addRow(field->accessibleName(), field);
  }
  for (QComboBox* box : {a_, b_, truth_, weights_}) box->addItem("None", kNone);
  for (QComboBox* box : {a_, b_, response_, truth_, weights_}) {
    box->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    box->setMinimumContentsLength(28);
    connect(box, &QComboBox::activated, this, &ImportDialog::review);
  }

  auto* buttons = new QDialogButtonBox(QDialogButtonBox::Open | QDialogButtonBox::Cancel);
  open_ = buttons->button(QDialogButtonBox::Open);
  describe(open_, "Open", "Load this problem and solve it.");
  QPushButton* another = buttons->addButton("Add a file…", QDialogButtonBox::ResetRole);
  describe(another, "Add a file", "Offer the arrays of another file too.");
  connect(another, &QPushButton::clicked, this, &ImportDialog::anotherFileRequested);
  connect(buttons, &QDialogButtonBox::accepted, this, &QDialog::accept);
  connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);

  auto* layout = new QVBoxLayout(this);
  layout->setSizeConstraint(QLayout::SetFixedSize);
  layout->setSpacing(12);
  form_->setSpacing(6);
  layout->addWidget(files_);
  layout->addLayout(form_);
  layout->addWidget(verdict_);
  layout->addWidget(buttons);
}

void ImportDialog::add(const Dataset& dataset) {
  if (std::ranges::find(datasets_, dataset.path, &Dataset::path) != datasets_.end()) return;
  datasets_.push_back(dataset);
  files_->say((files_->text() + '\n' + contentsOf(dataset)).trimmed());
  const std::size_t firstNew = candidates_.size();
  const bool alone = dataset.arrays.size() == 1;
  for (const Array& array : dataset.arrays) {
    if (!array.holdsNumbers()) continue;
    QString label = alone ? textOfPath(dataset.path.filename()) : toQString(array.name);
    if (!alone && datasets_.size() > 1) label += " in " + textOfPath(dataset.path.filename());
    label += "  (" + toQString(array.shapeText()) + ")";
    for (QComboBox* box : {a_, b_, truth_, weights_}) box->addItem(label, static_cast<int>(candidates_.size()));
    candidates_.push_back({{dataset.path, alone ? "" : array.name}, array});
  }
  if (datasets_.size() == 1 && alone && dataset.arrays[0].columnNames.size() > 1) {
    for (const std::string& name : dataset.arrays[0].columnNames) response_->addItem(toQString(name));
    response_->setCurrentIndex(response_->count() - 1);
    b_->addItem("A column of the table", kResponseColumn);
    b_->setCurrentIndex(b_->count() - 1);
  }
  guess(firstNew);
  review();
}

void ImportDialog::guess(std::size_t firstNew) {
  const auto offer = [&](QComboBox* box, const auto& suits) {
    for (std::size_t i = firstNew; i < candidates_.size() && chosen(box) == nullptr; ++i) {
      const bool taken = &candidates_[i] == chosen(a_) || &candidates_[i] == chosen(b_);
      if (!taken && suits(candidates_[i].array)) box->setCurrentIndex(box->findData(static_cast<int>(i)));
    }
  };
  const auto named = [](const char* name) {
    return [name](const Array& array) { return toQString(array.name).compare(name, Qt::CaseInsensitive) == 0; };
  };
  const auto fitsA = [&](const Array& array) {
    return chosen(a_) != nullptr && lengthOf(array) == chosen(a_)->array.rows();
  };
  offer(a_, named("A"));
  offer(a_, isMatrix);
  offer(b_, named("b"));
  offer(b_, [&](const Array& array) { return !isMatrix(array) && (fitsA(array) || candidates_.size() == 1); });
  offer(b_, fitsA);
  offer(truth_, named("x_true"));
  offer(weights_, named("weights"));
}

const ImportDialog::Candidate* ImportDialog::chosen(const QComboBox* box) const {
  const int index = box->currentData().toInt();
  return index < 0 ? nullptr : &candidates_[index];
}

bool ImportDialog::takesResponse() const { return b_->currentData() == kResponseColumn; }

Index ImportDialog::rightHandSides() const {
  const Candidate* b = chosen(b_);
  return b != nullptr && isMatrix(b->array) ? b->array.cols() : 1;
}

QString ImportDialog::objection() const {
  if (chosen(a_) == nullptr) return "Choose A, or add the file that holds it.";
  if (takesResponse() && chosen(a_) != candidates_.data())
    return "For b to be a column of the table, A must be that table.";
  if (chosen(b_) == nullptr && !takesResponse()) return "Choose b, or add the file that holds it.";
  const Array& a = chosen(a_)->array;
  const Index cols = a.cols() - (takesResponse() ? 1 : 0);
  for (const QComboBox* box : {b_, truth_, weights_}) {
    if (chosen(box) == nullptr) continue;
    const Array& array = chosen(box)->array;
    const Index needed = box == b_ ? a.rows() : cols;
    const bool columnsFit = !isMatrix(array) || (box != weights_ && array.cols() == rightHandSides());
    if (lengthOf(array) == needed && columnsFit) continue;
    return QString("%1: A is %2×%3, so %4 entries are needed, not %5.")
        .arg(box->accessibleName())
        .arg(a.rows())
        .arg(cols)
        .arg(needed)
        .arg(toQString(array.shapeText()));
  }
  return {};
}

void ImportDialog::review() {
  const Index count = rightHandSides();
  column_->setRange(1, static_cast<int>(std::min<Index>(count, std::numeric_limits<int>::max())));
  column_->setSuffix(QString(" of %1").arg(count));
  form_->setRowVisible(column_, count > 1);
  form_->setRowVisible(response_, takesResponse());
  const QString fault = objection();
  verdict_->say(fault, NoteLabel::Tone::Warning);
  open_->setEnabled(fault.isEmpty());
  open_->setDefault(true);
}

ProblemSource ImportDialog::source() const {
  const auto locationIn = [this](const QComboBox* box) {
    return chosen(box) == nullptr ? std::nullopt : std::optional(chosen(box)->location);
  };
  ProblemSource source{.truth = locationIn(truth_), .weights = locationIn(weights_)};
  const Dataset& first = datasets_.front();
  // The problem file supplies whatever is not given, so it is left out when the user has declined some of that.
  const bool declined =
      (!source.truth && first.find("x_true") != nullptr) || (!source.weights && first.find("weights") != nullptr);
  if (takesResponse() || !declined) source.file = first.path;
  if (takesResponse()) {
    source.response = first.arrays[0].columnNames[response_->currentIndex()];
  } else {
    source.a = locationIn(a_);
    source.b = locationIn(b_);
    source.column = rightHandSides() > 1 ? column_->value() : 0;
  }
  return source;
}

std::vector<Dataset> ImportDialog::takeDatasets() {
  candidates_.clear();
  return std::exchange(datasets_, {});
}

}  // namespace pdscope
