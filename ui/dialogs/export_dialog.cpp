#include "ui/dialogs/export_dialog.h"

#include <QClipboard>
#include <QFileDialog>
#include <QGuiApplication>
#include <QSettings>

#include "core/io/atomic_file.h"
#include "ui/session/jobs.h"
#include "ui/widgets/form.h"

namespace pdscope {
namespace {

constexpr double kMillimetresPerInch = 25.4;

std::vector<FigurePanel> panelsOf(const Figure& figure) {
  std::vector<FigurePanel> panels;
  for (const auto& row : figure.rows) panels.insert(panels.end(), row.begin(), row.end());
  return panels;
}

}  // namespace

ExportDialog::ExportDialog(Figure all, QWidget* parent) : QDialog(parent), all_(std::move(all)) {
  setWindowTitle("Export figure");
  preview_->setAccessibleName("Preview");
  preview_->setAlignment(Qt::AlignCenter);
  preview_->setMinimumSize(420, 300);
  preview_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
  preview_->setBackgroundRole(QPalette::Mid);
  preview_->setAutoFillBackground(true);

  auto* layout = new QGridLayout(this);
  layout->addWidget(makeControls(), 0, 0, Qt::AlignTop);
  layout->addWidget(preview_, 0, 1);
  layout->addLayout(makeButtons(), 1, 0, 1, 2);
  layout->setColumnStretch(1, 1);
  layout->setSpacing(12);

  redraw_.setSingleShot(true);
  connect(&redraw_, &QTimer::timeout, this, &ExportDialog::drawPreview);
  resize(980, 520);
}

QWidget* ExportDialog::makeControls() {
  const QSettings saved;
  plots_->addItem("All plots");
  for (const FigurePanel& panel : panelsOf(all_)) plots_->addItem(panel.plot.title);
  unit_->addItems({"mm", "inches"});
  unit_->setCurrentIndex(saved.value("figure/inches").toBool() ? 1 : 0);
  showSize(saved.value("figure/size", all_.sizeMm).toSizeF());
  dpi_->setValue(saved.value("figure/dpi", all_.dpi).toDouble());
  font_->setValue(saved.value("figure/font", all_.fontPoints).toDouble());

  describe(plots_, "Plots to export", "All plots as in the window, or one of them.");
  describe(unit_, "Unit of size", "The unit of the width and the height.");
  describe(width_, "Figure width", "A journal's column is about 85 mm wide, and its page 180 mm.");
  describe(height_, "Figure height", "The height of the whole figure.");
  describe(dpi_, "Dots per inch", "The resolution of a PNG or a copied image. SVG and PDF are vectors.");
  describe(font_, "Font size", "In points, at the size given above.");

  auto* panel = new QWidget;
  panel->setFixedWidth(24 * fontMetrics().height() * 4 / 5);
  auto* form = new Form(panel, "Figure");
  form->addRow(plots_);
  form->addField(Form::kLeft, "Width", width_);
  form->addField(Form::kRight, "Height", height_);
  form->addField(Form::kLeft, "Unit", unit_);
  form->addField(Form::kRight, "dpi", dpi_);
  form->addField(Form::kLeft, "Font, pt", font_);
  form->addRow(note_);

  const auto redraw = [this] { redraw_.start(); };
  connect(plots_, &QComboBox::currentIndexChanged, this, redraw);
  connect(unit_, &QComboBox::currentIndexChanged, this, [this] { showSize(sizeMm_); });
  connect(width_, &NumberField::edited, this,
          [this] { sizeMm_.setWidth(width_->value().value_or(0) * millimetresPerUnit()); });
  connect(height_, &NumberField::edited, this,
          [this] { sizeMm_.setHeight(height_->value().value_or(0) * millimetresPerUnit()); });
  for (const NumberField* field : {width_, height_, dpi_, font_}) connect(field, &NumberField::edited, this, redraw);
  return panel;
}

QLayout* ExportDialog::makeButtons() {
  auto* row = new QHBoxLayout;
  const auto add = [&](const QString& text, const QString& name, const QString& explanation, auto action) {
    auto* button = new QPushButton(text);
    button->setAutoDefault(false);  // Enter belongs to the fields
    describe(button, name, explanation);
    connect(button, &QPushButton::clicked, this, [this, action] {
      for (NumberField* field : {width_, height_, dpi_, font_}) field->commit();
      action();
    });
    row->addWidget(button);
    return button;
  };
  pictureButtons_ << add("&Copy as image", "Copy figure", "Puts the figure on the clipboard.", [this] {
    deliver("Copied the figure.", [this] { QGuiApplication::clipboard()->setImage(renderFigure(figure())); });
  });
  add("Save plotted &data…", "Save plotted data", "Writes the numbers behind the plots as a CSV table.", [this] {
    askWhereToSave("plots.csv", {"CSV table (*.csv)"}, [this](const QString& path) {
      writeAtomically(pathOfText(path), plottedDataCsv(figure()).toStdString());
    });
  });
  row->addStretch();
  add("Cancel", "Cancel export", "Closes this without writing anything.", [this] { reject(); });
  pictureButtons_ << add("&Save figure…", "Save figure", "Writes a PDF, an SVG or a PNG file.", [this] {
    askWhereToSave("figure.pdf", {"PDF document (*.pdf)", "SVG drawing (*.svg)", "PNG image (*.png)"},
                   [this](const QString& path) { saveFigure(figure(), path); });
  });
  return row;
}

double ExportDialog::millimetresPerUnit() const { return unit_->currentIndex() == 0 ? 1 : kMillimetresPerInch; }

void ExportDialog::showSize(QSizeF millimetres) {
  sizeMm_ = millimetres;
  width_->setValue(std::round(100 * millimetres.width() / millimetresPerUnit()) / 100);
  height_->setValue(std::round(100 * millimetres.height() / millimetresPerUnit()) / 100);
}

Figure ExportDialog::figure() const {
  Figure chosen{all_.rows, sizeMm_, static_cast<int>(dpi_->value().value_or(all_.dpi)),
                font_->value().value_or(all_.fontPoints)};
  if (plots_->currentIndex() > 0) chosen.rows = {{panelsOf(all_)[plots_->currentIndex() - 1]}};
  return chosen;
}

void ExportDialog::resizeEvent(QResizeEvent* event) {
  QDialog::resizeEvent(event);
  redraw_.start();
}

void ExportDialog::drawPreview() {
  Figure page = figure();
  const QSizeF inches = page.sizeMm / kMillimetresPerInch;
  const QSize pixels = (inches * page.dpi).toSize();
  const QSize room = preview_->size().shrunkBy({12, 12, 12, 12}) * devicePixelRatioF();
  const double fitting = std::min(room.width() / inches.width(), room.height() / inches.height());
  page.dpi = static_cast<int>(std::clamp(fitting, 1.0, 1200.0));
  bool drawn = true;
  try {
    QPixmap picture = QPixmap::fromImage(renderFigure(page));
    picture.setDevicePixelRatio(devicePixelRatioF());
    preview_->setPixmap(picture);
    note_->say(QString("As a PNG: %1 × %2 pixels. PDF and SVG are vectors with real text.")
                   .arg(pixels.width())
                   .arg(pixels.height()));
  } catch (const std::exception&) {
    drawn = false;
    preview_->clear();
    note_->say(currentFailure(), NoteLabel::Tone::Warning);
  }
  for (QPushButton* button : pictureButtons_) button->setEnabled(drawn);
}

void ExportDialog::askWhereToSave(const QString& name, const QStringList& filters,
                                  const std::function<void(const QString&)>& save) {
  auto* dialog = new QFileDialog(this, "Save", QSettings().value("figure/folder").toString());
  dialog->setAttribute(Qt::WA_DeleteOnClose);
  dialog->setAcceptMode(QFileDialog::AcceptSave);
  dialog->setNameFilters(filters);
  dialog->setDefaultSuffix(QFileInfo(name).suffix());
  dialog->selectFile(name);
  connect(dialog, &QFileDialog::filterSelected, dialog,
          [dialog](const QString& filter) { dialog->setDefaultSuffix(filter.section("*.", 1).chopped(1)); });
  connect(dialog, &QFileDialog::fileSelected, this, [this, save](const QString& path) {
    QSettings().setValue("figure/folder", QFileInfo(path).absolutePath());
    deliver(QString("Wrote %1.").arg(path), [&] { save(path); });
  });
  dialog->open();
}

void ExportDialog::deliver(const QString& message, const std::function<void()>& work) {
  try {
    work();
  } catch (const std::exception&) {
    return note_->say(currentFailure(), NoteLabel::Tone::Warning);
  }
  const Figure page = figure();
  QSettings saved;
  saved.setValue("figure/inches", unit_->currentIndex() == 1);
  saved.setValue("figure/size", page.sizeMm);
  saved.setValue("figure/dpi", page.dpi);
  saved.setValue("figure/font", page.fontPoints);
  emit exported(message);
  accept();
}

}  // namespace pdscope
