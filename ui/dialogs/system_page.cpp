#include "ui/dialogs/system_page.h"

#include "ui/dialogs/regression_page.h"
#include "ui/widgets/form.h"

namespace pdscope {
namespace {

constexpr int kResponseColumn = -2;

Index lengthOf(const ListedArray& candidate) {
  return candidate.array.rows() * (candidate.isMatrix() ? 1 : candidate.array.cols());
}

// Only in tables, where gaps are common and the search is short beside the reading.
QString firstGapIn(const Array& array) {
  const auto* dense = std::get_if<Array::Dense>(&array.content);
  Index row = 0;
  Index column = 0;
  if (dense == nullptr || array.storedAs != "text" || !(*dense)->array().isNaN().maxCoeff(&row, &column)) return {};
  return toQString(array.placeText(row, column));
}

}  // namespace

SystemPage::SystemPage()
    : a_(addArrayBox("Matrix A", "One row for each measurement, and one column for each entry of x.")),
      transpose_(addCheckBox("Transpose it", "Transpose", "For a file with a row for each entry of x.")),
      b_(addArrayBox("Measurements b", "One number for each row of A.")) {
  addField(column_, "Column of b", "Which of several right-hand sides to solve for, counted from 1; or all.");
  addField(response_, "Column for b", "The column of the table that is b. The other columns are A.");
  truth_ = addArrayBox("True x", "The signal that b came from, if it is known. It is used only to show the error.");
  weights_ = addArrayBox("Weights", "Minimise Σ wⱼ|xⱼ| in place of Σ |xⱼ|.");
  centre_ = addCheckBox("Centre b and the columns", "Centre", "Subtracts their means, which allows for an intercept.");
  scale_ = addCheckBox("Scale the columns alike", "Scale",
                       "So that the columns' units do not matter. x stays in your units.");
  drop_ = addCheckBox("Leave out rows with gaps", "Drop incomplete rows", "Those in which A or b has a missing cell.");
}

void SystemPage::guess(const Dataset& dataset) {
  if (candidates().size() == 1 && dataset.arrays.size() == 1 && dataset.arrays[0].columnNames.size() > 1) {
    for (const std::string& name : dataset.arrays[0].columnNames) response_->addItem(toQString(name));
    response_->setCurrentIndex(likelyResponse(*response_));
    b_->addItem("A column of the table", kResponseColumn);
    b_->setCurrentIndex(b_->count() - 1);
  }
  const bool wasOpen = chosen(a_) == nullptr || chosen(b_) == nullptr;
  const auto fitsRows = [this](const ListedArray& b) {
    return chosen(a_) != nullptr && lengthOf(b) == chosen(a_)->array.rows();
  };
  const auto fitsColumns = [this](const ListedArray& b) {
    return chosen(a_) != nullptr && !b.isMatrix() && lengthOf(b) == chosen(a_)->array.cols();
  };
  fillByName(a_, "A");
  fillByName(b_, "b");
  fillByName(truth_, "x_true");
  fillByName(weights_, "weights");
  fill(a_, &ListedArray::isMatrix);
  const auto isCalledX = [](const ListedArray& candidate) {
    return toQString(candidate.array.name).startsWith('x', Qt::CaseInsensitive);
  };
  fill(b_, [&](const ListedArray& b) {
    return !b.isMatrix() && !isCalledX(b) && (fitsRows(b) || candidates().size() == 1);
  });
  if (!takesResponse()) fill(b_, [&](const ListedArray& b) { return fitsColumns(b) && !isCalledX(b); });
  fill(b_, fitsRows);
  if (const ListedArray* b = chosen(b_); wasOpen && b != nullptr)
    transpose_->setChecked(!fitsRows(*b) && fitsColumns(*b));
  const bool wasAdded = !wasOpen && dataset.arrays.size() == 1;
  fill(truth_, [&](const ListedArray& x) {
    return (wasAdded || isCalledX(x)) && !x.isMatrix() && (transpose_->isChecked() ? fitsRows(x) : fitsColumns(x));
  });
}

bool SystemPage::takesResponse() const { return b_->currentData() == kResponseColumn; }

Index SystemPage::rightHandSides() const {
  const ListedArray* b = chosen(b_);
  return b != nullptr && b->isMatrix() ? b->array.cols() : 1;
}

QString SystemPage::mismatch() const {
  Index rows = chosen(a_)->array.rows();
  Index cols = chosen(a_)->array.cols() - (takesResponse() ? 1 : 0);
  if (transpose_->isChecked() && !takesResponse()) std::swap(rows, cols);
  for (const QComboBox* box : {a_, b_, truth_, weights_}) {
    const ListedArray* candidate = chosen(box);
    if (candidate == nullptr) continue;
    if (box == weights_ && candidate->array.imaginary) return "Weights must be real.";
    if (const QString gap = firstGapIn(candidate->array);
        !gap.isEmpty() && !(drop_->isChecked() && (box == a_ || box == b_)))
      return QString(
                 "There is no number at %1. Leave out such rows, or that column. A signal, or low rank and sparse, can "
                 "do with gaps.")
          .arg(gap);
    const Index needed = box == b_ ? rows : cols;
    const bool columnsFit = !candidate->isMatrix() || (box != weights_ && candidate->array.cols() == rightHandSides());
    if (box == a_ || (lengthOf(*candidate) == needed && columnsFit)) continue;
    return QString("%1: A is %2×%3, so %4 entries are needed, not %5.%6")
        .arg(box->accessibleName())
        .arg(rows)
        .arg(cols)
        .arg(needed)
        .arg(toQString(candidate->array.shapeText()),
             box == b_ && lengthOf(*candidate) == cols ? " The transpose of A would fit." : "");
  }
  return {};
}

QString SystemPage::review() {
  const Index count = rightHandSides();
  column_->setSpecialValueText(QString("All %1").arg(count));
  column_->setRange(0, static_cast<int>(std::min<Index>(count, std::numeric_limits<int>::max())));
  column_->setSuffix(QString(" of %1").arg(count));
  showField(column_, count > 1);
  showField(response_, takesResponse());
  showField(transpose_, !takesResponse());
  const auto hasGap = [this](const QComboBox* box) {
    return chosen(box) != nullptr && !firstGapIn(chosen(box)->array).isEmpty();
  };
  showField(drop_, (hasGap(a_) || hasGap(b_)) && !transpose_->isChecked());
  if (drop_->isHidden()) drop_->setChecked(false);
  if (chosen(a_) == nullptr) return "Choose A, or add the file that holds it.";
  if (takesResponse() && chosen(a_) != candidates().data())
    return "For b to be a column of the table, A must be that table.";
  if (chosen(b_) == nullptr && !takesResponse()) return "Choose b, or add the file that holds it.";
  return mismatch();
}

ProblemOrigin SystemPage::origin() const {
  ProblemSource source{.truth = locationIn(truth_),
                       .weights = locationIn(weights_),
                       .centre = centre_->isChecked(),
                       .scale = scale_->isChecked(),
                       .dropsIncomplete = drop_->isChecked()};
  const ListedArray& first = candidates().front();
  // The problem file supplies whatever is not given, so it is left out when the user has declined some of that.
  const bool declined = std::ranges::any_of(candidates(), [&](const ListedArray& candidate) {
    return (!source.truth && candidate.array.name == "x_true") ||
           (!source.weights && candidate.array.name == "weights");
  });
  if (takesResponse() || !declined) source.file = first.location.path;
  if (takesResponse()) {
    source.response = first.array.columnNames[response_->currentIndex()];
  } else {
    source.a = locationIn(a_);
    source.b = locationIn(b_);
    source.column = rightHandSides() > 1 ? column_->value() : 0;
    source.transpose = transpose_->isChecked();
  }
  return source;
}

}  // namespace pdscope
