#include "ui/panels/view_bar.h"

#include <QCheckBox>
#include <QStandardItemModel>

#include "ui/figures/convergence_plot.h"
#include "ui/widgets/form.h"

namespace pdscope {

template <class Show>
void ViewBar::follow(Show show) {
  connect(&workspace_, &Workspace::viewsChanged, this, show);
  show();
}

ViewBar::ViewBar(Workspace& workspace) : workspace_(workspace) {
  auto* grid = new QGridLayout(this);
  grid->setContentsMargins(8, 0, 6, 0);
  grid->setSpacing(20);
  for (const int column : {0, 1}) {
    auto* half = new QWidget;
    auto* row = new QHBoxLayout(half);
    row->setContentsMargins({});
    row->setSpacing(4);
    row->addLayout(column == 0 ? makeCurveChoice("Left", &Views::left, &Views::leftZoom)
                               : makeCurveChoice("Right", &Views::right, &Views::rightZoom));
    row->addStretch();
    if (column == 1) row->addLayout(makeAxisChoice());
    grid->addWidget(half, 0, column);
    grid->setColumnStretch(column, 1);
  }
}

QLayout* ViewBar::makeCurveChoice(const QString& side, Curve Views::*curve, Zoom Views::*zoom) {
  QComboBox* quantity = choiceOf<Quantity>();
  auto* point = new QComboBox;
  point->addItems({"last iterate", "averaged iterate"});
  describe(quantity, side + " quantity", "What the plot below shows. The signal error needs a true signal.");
  describe(point, side + " point",
           "Measure the iterate x, or the averaged iterate s, for which the paper proves its rates.");
  const auto choose = [=, this] {
    Views views = workspace_.views();
    views.*curve = {static_cast<Quantity>(quantity->currentIndex()), point->currentIndex() == 1};
    (views.*zoom).y = {};
    workspace_.setViews(views);
  };
  follow([=, this] {
    const Curve shown = workspace_.views().*curve;
    const LoadedProblem* loaded = workspace_.loaded();
    quantity->setCurrentIndex(static_cast<int>(shownQuantity(loaded, shown.quantity)));
    point->setCurrentIndex(shown.ofAverage ? 1 : 0);
    auto* items = qobject_cast<QStandardItemModel*>(quantity->model());
    for (const auto& entry : kNames<Quantity>) {
      items->item(static_cast<int>(entry.value))->setEnabled(shownQuantity(loaded, entry.value) == entry.value);
    }
  });
  auto* row = new QHBoxLayout;
  for (QComboBox* box : {quantity, point}) {
    connect(box, &QComboBox::activated, this, choose);
    row->addWidget(box);
  }
  return row;
}

QLayout* ViewBar::makeAxisChoice() {
  auto* axis = new QComboBox;
  axis->addItems({"by epoch", "by time", "by SVD"});
  auto* logarithmic = new QCheckBox("Log");
  describe(
      axis, "Horizontal axis",
      "Both plots run over epochs, over solver time, which leaves out all waiting, or over the SVDs of robust PCA.");
  describe(logarithmic, "Logarithmic axis", "Gives short and long runs the same room. Epoch 0 is then left out.");
  const auto choose = [=, this] {
    Views views = workspace_.views();
    views.abscissa = static_cast<Abscissa>(axis->currentIndex());
    views.logarithmicX = logarithmic->isChecked();
    views.leftZoom = views.rightZoom = {};
    workspace_.setViews(views);
  };
  connect(axis, &QComboBox::activated, this, choose);
  connect(logarithmic, &QCheckBox::clicked, this, choose);
  follow([=, this] {
    axis->setCurrentIndex(static_cast<int>(workspace_.views().abscissa));
    const bool countsSvds = workspace_.loaded() != nullptr && workspace_.loaded()->capabilities({}).svd;
    qobject_cast<QStandardItemModel*>(axis->model())->item(static_cast<int>(Abscissa::Svds))->setEnabled(countsSvds);
    logarithmic->setChecked(workspace_.views().logarithmicX);
  });
  auto* row = new QHBoxLayout;
  row->setSpacing(8);
  row->addWidget(axis);
  row->addWidget(logarithmic);
  return row;
}

}  // namespace pdscope
