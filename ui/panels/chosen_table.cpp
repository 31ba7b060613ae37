#include "ui/panels/chosen_table.h"

#include <QHeaderView>

#include "ui/figures/regression_plots.h"
#include "ui/plots/colors.h"
#include "ui/widgets/form.h"

namespace pdscope {
namespace {

constexpr int kOrderRole = Qt::UserRole;
constexpr std::array kWidestCells{"", "−0.008888", "−0.00888", "100%"};

}  // namespace

ChosenTable::ChosenTable(const Workspace& workspace)
    : workspace_(workspace), terms_(new QStandardItemModel(0, kWidestCells.size(), this)) {
  describe(this, "Chosen columns", "The predictors that are in the model. Click a heading to sort by it.");
  for (int j = 0;
       const auto& [heading, explanation] :
       {std::pair("Column",
                  "A predictor. A category has a row for each level but its first, which they are relative to."),
        {"Coefficient", "The change of the response, or of the log-odds, for one unit of the column."},
        {"Effect",
         "The same for one standard deviation, so that columns compare. A category has one, without a sign. It sorts "
         "by size."},
        {"Folds",
         "How many of the folds chose it too. A low share means that other rows would have chosen another."}}) {
    auto* item = new QStandardItem(heading);
    item->setToolTip(tooltipOf(explanation));
    item->setTextAlignment((j == 0 ? Qt::AlignLeft : Qt::AlignRight) | Qt::AlignVCenter);
    terms_->setHorizontalHeaderItem(j++, item);
  }
  terms_->setSortRole(kOrderRole);
  setModel(terms_);
  verticalHeader()->hide();
  verticalHeader()->setDefaultSectionSize(fontMetrics().height() + 4);
  horizontalHeader()->setSectionResizeMode(0, QHeaderView::Stretch);
  horizontalHeader()->setHighlightSections(false);
  for (int j = 1; j < terms_->columnCount(); ++j)
    setColumnWidth(j, std::max(fontMetrics().horizontalAdvance(kWidestCells[j]) + 8,
                               fontMetrics().horizontalAdvance(terms_->horizontalHeaderItem(j)->text()) + 16));
  setEditTriggers(NoEditTriggers);
  setSelectionBehavior(SelectRows);
  setTabKeyNavigation(false);
  setMinimumHeight(8 * verticalHeader()->defaultSectionSize());
  setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Ignored);
  setIconSize({8, 8});
  setShowGrid(false);
  setWordWrap(false);
  setTextElideMode(Qt::ElideMiddle);
  setSortingEnabled(true);
  sortByColumn(2, Qt::DescendingOrder);
  hide();
  connect(&workspace, &Workspace::studyChanged, this, [this] {
    shown_.first = kNaN;
    refresh();
  });
  connect(&workspace, &Workspace::settingsChanged, this, &ChosenTable::refresh);
  connect(&workspace.runs(), &RunList::changed, this, &ChosenTable::refresh);
}

void ChosenTable::refresh() {
  const auto* study = workspace_.studies().results<CrossValidation>();
  setVisible(study != nullptr);
  if (study == nullptr || study->points.empty() || workspace_.studies().running(CrossValidation::kKind))
    return terms_->setRowCount(0);
  const Regression& regression = *regressionOf(workspace_.loaded()->problem);
  const FitInView fit = FitInView::of(regression, *study, workspace_.settings().model, workspace_.resultInHand());
  if (const std::pair shown(fit.model.alpha, fit.isChecked); std::exchange(shown_, shown) == shown) return;
  const Indices named = predictorsOfPath(regression, *study, kRunColors);
  terms_->setRowCount(0);
  const auto cell = [](const QString& text, const QVariant& order) {
    auto* item = new QStandardItem(text);
    item->setData(order, kOrderRole);
    item->setTextAlignment(Qt::AlignRight | Qt::AlignVCenter);
    return item;
  };
  for (const auto& [name, slope, effect, share, predictor] : chosenTerms(regression, fit.model, fit.point)) {
    QStandardItem* first = cell(toQString(name), toQString(name).toLower());
    first->setTextAlignment(Qt::AlignLeft | Qt::AlignVCenter);
    first->setToolTip(tooltipOf(first->text()));
    const auto line = static_cast<int>(std::ranges::find(named, predictor) - named.begin());
    first->setData(line < std::ssize(named) ? runColor(line) : QColor(Qt::transparent), Qt::DecorationRole);
    terms_->appendRow({first, cell(numberText(slope, 4), slope),
                       cell(std::isnan(effect) ? "" : numberText(effect), std::abs(fit.model.effects[predictor])),
                       cell(QString("%1%").arg(qRound(100 * share)), share)});
  }
  terms_->sort(horizontalHeader()->sortIndicatorSection(), horizontalHeader()->sortIndicatorOrder());
  QStandardItem* intercept = cell("Intercept", {});
  intercept->setTextAlignment(Qt::AlignLeft | Qt::AlignVCenter);
  intercept->setData(QColor(Qt::transparent), Qt::DecorationRole);
  terms_->appendRow({intercept, cell(numberText(fit.model.intercept, 4), {})});
}

}  // namespace pdscope
