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

ViewBar::ViewBar(Workspace& workspace, Side side) : workspace_(workspace) {
  auto* row = new QHBoxLayout(this);
  row->setContentsMargins(8, 0, 6, 0);
  row->setSpacing(4);
  row->addLayout(side == Side::Left ? makeCurveChoice("Left", &Views::left, kLeftZoom)
                                    : makeCurveChoice("Right", &Views::right, kRightZoom));
  row->addStretch();
  // Both act on both plots. They are apart so that the halves need the same width.
  row->addWidget(side == Side::Left ? makeAxisChoice() : makeLogarithmSwitch());
}

QLayout* ViewBar::makeCurveChoice(const QString& side, Curve Views::*curve, const char* zoom) {
  QComboBox* quantity = choiceOf<Quantity>();
  constexpr int kQuantities = kNames<Quantity>.size();
  for (const auto& reading : std::span(kNames<Reading>).subspan(1)) quantity->addItem(toQString(reading.label));
  auto* point = new QComboBox;
  point->addItems({"last x", "averaged"});
  describe(quantity, side + " quantity",
           "What the plot below shows. The signal error needs a true signal. Where the optimum is not the truth, as "
           "with noise, compare runs by their distance from the optimum or by the excess of their objective. Auto "
           "finds that optimum in the background.");
  describe(point, side + " point",
           "Measure the iterate x, or the averaged iterate s, for which the paper proves its rates.");
  const auto choose = [=, this] {
    Views views = workspace_.views();
    const int index = quantity->currentIndex();
    views.*curve = index < kQuantities ? Curve{static_cast<Quantity>(index), point->currentIndex() == 1}
                                       : Curve{.reading = static_cast<Reading>(index - kQuantities + 1)};
    (views.zooms[zoom]).y = {};
    std::erase(views.otherScales, side + " plot y");
    workspace_.setViews(views);
  };
  follow([=, this] {
    const Curve shown = workspace_.views().*curve;
    const LoadedProblem* loaded = workspace_.loaded();
    const bool isMeasure = shown.reading == Reading::Measure;
    quantity->setCurrentIndex(isMeasure ? static_cast<int>(shownQuantity(loaded, shown.quantity))
                                        : kQuantities - 1 + static_cast<int>(shown.reading));
    point->setEnabled(isMeasure);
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

QWidget* ViewBar::makeAxisChoice() {
  auto* axis = new QComboBox;
  axis->addItems({"by epoch", "by time", "by SVD", "by pass"});
  describe(axis, "Horizontal axis",
           "Both plots run over epochs, over solver time, which leaves out all waiting, over the SVDs of robust PCA, "
           "or over passes. A pass is the arithmetic of one product with A and one with Aᵀ. It takes the place of the "
           "epoch where the epochs of the runs are not the same amount of work.");
  connect(axis, &QComboBox::activated, this, [this](int index) {
    Views views = workspace_.views();
    views.abscissa = static_cast<Abscissa>(index);
    views.zooms[kLeftZoom] = views.zooms[kRightZoom] = {};
    workspace_.setViews(views);
  });
  const auto show = [=, this] {
    const std::span<const Run> runs = workspace_.runs().all();
    axis->setCurrentIndex(static_cast<int>(shownAbscissa(runs, workspace_.views().abscissa)));
    qobject_cast<QStandardItemModel*>(axis->model())
        ->item(static_cast<int>(Abscissa::Epochs))
        ->setEnabled(haveLikeEpochs(runs));
  };
  connect(&workspace_.runs(), &RunList::changed, this, show);
  follow([=, this] {
    show();
    const bool countsSvds = workspace_.loaded() != nullptr && workspace_.loaded()->capabilities({}).svd;
    qobject_cast<QStandardItemModel*>(axis->model())->item(static_cast<int>(Abscissa::Svds))->setEnabled(countsSvds);
  });
  return axis;
}

QWidget* ViewBar::makeLogarithmSwitch() {
  auto* logarithmic = new QCheckBox("Log x");
  describe(logarithmic, "Logarithmic axis",
           "Gives short and long runs the same room, in both plots. Epoch 0 is then left out.");
  connect(logarithmic, &QCheckBox::clicked, this, [this](bool on) {
    Views views = workspace_.views();
    views.logarithmicX = on;
    views.zooms[kLeftZoom] = views.zooms[kRightZoom] = {};
    workspace_.setViews(views);
  });
  follow([=, this] { logarithmic->setChecked(workspace_.views().logarithmicX); });
  return logarithmic;
}

}  // namespace pdscope
