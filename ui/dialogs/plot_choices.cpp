#include "ui/dialogs/plot_choices.h"

#include <QSettings>

namespace pdscope {

PlotChoices::PlotChoices(Figure all, std::optional<int> only)
    : all_(std::move(all)), form_(new Form(this, "Plots and their titles")) {
  const QSettings saved;
  const QStringList omitted = saved.value("figure/omitted").toStringList();
  const QVariantMap texts = saved.value("figure/titles").toMap();
  const auto textFor = [&texts](const QString& own) { return texts.value(own, own).toString(); };
  for (const auto& row : all_.rows) {
    for (const FigurePanel& each : row) {
      const int place = static_cast<int>(plots_.size());
      const Plot& own = each.plot;
      const PlotRow& plot = plots_.emplace_back(PlotRow{
          &own, new QCheckBox, new QLineEdit(textFor(own.title)), {textFor(own.x.label), textFor(own.y.label)}});
      plot.included->setChecked(only ? place == *only : !omitted.contains(own.title));
      plot.title->setPlaceholderText("No title");
      describe(plot.included, QString("Include plot %1").arg(place + 1), "Untick to leave this plot out.");
      describe(plot.title, QString("Title %1").arg(place + 1), "Type another title, or clear it for none.");
      auto* line = new QHBoxLayout;
      line->addWidget(plot.included);
      line->addWidget(plot.title, 1);
      form_->addRow(line);
      connect(plot.included, &QCheckBox::clicked, this, &PlotChoices::changed);
      connect(plot.title, &QLineEdit::textChanged, this, &PlotChoices::changed);
      if (own.rasters.empty()) labelled_->addItem(own.title, place);
    }
  }
  const auto isTicked = [](const PlotRow& plot) { return plot.included->isChecked(); };
  if (std::ranges::none_of(plots_, isTicked) && !plots_.empty()) plots_[0].included->setChecked(true);
  const auto first = static_cast<int>(std::ranges::find_if(plots_, isTicked) - plots_.begin());
  labelled_->setCurrentIndex(std::max(labelled_->findData(first), 0));
  addLabelFields();
}

void PlotChoices::addLabelFields() {
  describe(labelled_, "Plot to label", "The plot whose axes the next two fields label.");
  labelled_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
  form_->addWideField("Axes of", labelled_);
  Form::show(labelled_, labelled_->count() > 0);
  for (const std::size_t axis : {0, 1}) {
    const QString name = axis == 0 ? "x label" : "y label";
    describe(labels_[axis], name, "Type another label for this axis, or clear it for none.");
    form_->addWideField(name, labels_[axis]);
    Form::show(labels_[axis], labelled_->count() > 0);
    connect(labels_[axis], &QLineEdit::textEdited, this, [this, axis](const QString& text) {
      plots_[labelled_->currentData().toInt()].labels[axis] = text.trimmed();
      emit changed();
    });
  }
  connect(labelled_, &QComboBox::currentIndexChanged, this, &PlotChoices::showLabels);
  showLabels();
}

void PlotChoices::showLabels() {
  if (labelled_->count() == 0) return;
  for (const std::size_t axis : {0, 1}) labels_[axis]->setText(plots_[labelled_->currentData().toInt()].labels[axis]);
}

void PlotChoices::takeOne(bool one) {
  for (bool hasOne = false; PlotRow & plot : plots_) {
    const bool isWanted = plot.included->isChecked() || plot.gaveWay;
    plot.gaveWay = one && isWanted && std::exchange(hasOne, true);
    plot.included->setChecked(isWanted && !plot.gaveWay);
  }
}

Figure PlotChoices::figure() const {
  Figure chosen = all_;
  auto plot = plots_.begin();
  for (auto& row : chosen.rows) {
    for (FigurePanel& panel : std::exchange(row, {})) {
      panel.plot.title = plot->title->text().trimmed();
      panel.plot.x.label = plot->labels[0];
      panel.plot.y.label = plot->labels[1];
      if ((plot++)->included->isChecked()) row.push_back(std::move(panel));
    }
  }
  return chosen;
}

void PlotChoices::remember() const {
  QStringList omitted;
  QVariantMap texts;
  for (const PlotRow& plot : plots_) {
    if (!plot.included->isChecked() && !plot.gaveWay) omitted << plot.own->title;
    for (const auto& [own, typed] : {std::pair(plot.own->title, plot.title->text()),
                                     {plot.own->x.label, plot.labels[0]},
                                     {plot.own->y.label, plot.labels[1]}}) {
      if (typed != own && !own.isEmpty()) texts[own] = typed;
    }
  }
  QSettings saved;
  saved.setValue("figure/omitted", omitted);
  saved.setValue("figure/titles", texts);
}

}  // namespace pdscope
