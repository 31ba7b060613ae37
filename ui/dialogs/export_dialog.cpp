#include "ui/dialogs/export_dialog.h"

#include <QClipboard>
#include <QFileDialog>
#include <QFontDatabase>
#include <QGuiApplication>
#include <QJsonDocument>
#include <QSettings>

#include "core/formats/atomic_file.h"
#include "ui/session/jobs.h"
#include "ui/session/json_fields.h"
#include "ui/widgets/form.h"

namespace pdscope {
namespace {

constexpr double kMillimetresPerInch = 25.4;

FigureOptions rememberedOptions() {
  const QSettings saved;
  FigureOptions options{.preset = PagePreset::TwoColumns};
  try {
    json::decode(QJsonDocument::fromJson(saved.value("figure/options").toByteArray()).object(), "figure", options);
    options.appliedTo({});
  } catch (const InputError&) {
    options = {.preset = PagePreset::TwoColumns};  // such as after a font was removed
  }
  return options;
}

}  // namespace

ExportDialog::ExportDialog(Figure all, QWidget* parent, std::optional<int> only)
    : QDialog(parent), plots_(new PlotChoices(std::move(all), only)), options_(rememberedOptions()) {
  setWindowTitle("Export figure");
  preview_->setAccessibleName("Preview");
  preview_->setAlignment(Qt::AlignCenter);
  preview_->setMinimumSize(420, 300);
  preview_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
  preview_->setBackgroundRole(QPalette::Mid);
  preview_->setAutoFillBackground(true);

  auto* controls = new QVBoxLayout;
  controls->setSpacing(14);
  addTitleSwitches();
  suitPlotsToPage();
  connect(plots_, &PlotChoices::changed, this, [this] { redraw_.start(); });
  for (QWidget* part : {static_cast<QWidget*>(plots_), makePageControls()}) {
    part->setFixedWidth(21 * fontMetrics().height());
    controls->addWidget(part);
  }
  controls->addStretch();
  auto* layout = new QGridLayout(this);
  layout->addLayout(controls, 0, 0);
  layout->addWidget(preview_, 0, 1);
  layout->addLayout(makeButtons(), 1, 0, 1, 2);
  layout->setColumnStretch(1, 1);
  layout->setSpacing(12);

  redraw_.setSingleShot(true);
  connect(&redraw_, &QTimer::timeout, this, &ExportDialog::drawPreview);
  resize(980, 520);
}

void ExportDialog::addTitleSwitches() {
  for (const auto& [side, text, member] : {std::tuple(Form::kLeft, "Letters (a), (b)", &FigureOptions::lettered),
                                           {Form::kRight, "No titles", &FigureOptions::untitled}}) {
    auto* box = new QCheckBox(text);
    describe(box, text, "For a figure whose caption names its plots.");
    box->setChecked(options_.*member);
    plots_->form().addHalf(side, box);
    connect(box, &QCheckBox::clicked, this, [this, chosen = member](bool on) {
      options_.*chosen = on;
      redraw_.start();
    });
  }
}

// One column has room for one plot. Where its legend or its pictures need more, the page grows downward.
void ExportDialog::suitPlotsToPage() {
  const bool isOneColumn = options_.preset == PagePreset::OneColumn && !options_.width;
  plots_->takeOne(isOneColumn);
  if (!isOneColumn || options_.height) return;
  for (const double height : {75, 90, 120, 160}) {
    if (fitsItsPage(figure())) return;
    options_.height = height;
  }
}

QWidget* ExportDialog::makePageControls() {
  const Parameters declared = parametersOf(options_);
  const auto helpOf = [&](const char* key) { return toQString(parameterWithKey(declared, key).help); };
  auto* family = new QComboBox;
  family->addItems(QStringList("Default") + QFontDatabase::families());
  family->setCurrentIndex(std::max(family->findText(toQString(options_.fontFamily)), 0));
  for (const auto& preset : kNames<PagePreset>) preset_->addItem(toQString(preset.label));
  preset_->setPlaceholderText("Custom");
  unit_->addItems({"mm", "inches"});
  unit_->setCurrentIndex(QSettings().value("figure/inches").toBool() ? 1 : 0);
  describe(preset_, "Page preset", helpOf("preset"));
  describe(unit_, "Unit of size", "The unit of the width and the height.");
  describe(width_, "Figure width", helpOf("width"));
  describe(height_, "Figure height", helpOf("height"));
  describe(dpi_, "Dots per inch", helpOf("dpi"));
  describe(family, "Font", helpOf("font"));
  describe(fontSize_, "Font size", helpOf("font_size"));

  auto* panel = new QWidget;
  auto* form = new Form(panel, "Page");
  form->addHalf(Form::kLeft, preset_);
  form->addField(Form::kRight, "Unit", unit_);
  form->addField(Form::kLeft, "Width", width_);
  form->addField(Form::kRight, "Height", height_);
  form->addWideField("Font", family);
  form->addField(Form::kLeft, "Size, pt", fontSize_);
  form->addField(Form::kRight, "dpi", dpi_);
  form->addRow(note_);

  const auto bind = [this](auto* control, auto signal, auto change) {
    connect(control, signal, this, [this, change] {
      change();
      showPage();
    });
  };
  bind(preset_, &QComboBox::activated, [this] {
    options_.preset = static_cast<PagePreset>(preset_->currentIndex());
    options_.width = options_.height = options_.fontPoints = std::nullopt;
    suitPlotsToPage();
  });
  bind(unit_, &QComboBox::activated, [] {});
  bind(family, &QComboBox::activated,
       [this, family] { options_.fontFamily = family->currentIndex() > 0 ? family->currentText().toStdString() : ""; });
  const auto millimetres = [this](const NumberField* field) {
    return std::clamp(field->value().value_or(0) * millimetresPerUnit(), 10.0, 5000.0);
  };
  bind(width_, &NumberField::edited, [this, millimetres] { options_.width = millimetres(width_); });
  bind(height_, &NumberField::edited, [this, millimetres] { options_.height = millimetres(height_); });
  bind(fontSize_, &NumberField::edited, [this] { options_.fontPoints = fontSize_->value(); });
  bind(dpi_, &NumberField::edited, [this] { options_.dpi = static_cast<Index>(dpi_->value().value_or(Figure().dpi)); });
  showPage();
  return panel;
}

QLayout* ExportDialog::makeButtons() {
  auto* row = new QHBoxLayout;
  const auto add = [&](const QString& text, const QString& name, const QString& explanation, auto action) {
    auto* button = new QPushButton(text);
    button->setAutoDefault(false);  // Enter belongs to the fields
    describe(button, name, explanation);
    connect(button, &QPushButton::clicked, this, [this, action] {
      for (NumberField* field : {width_, height_, dpi_, fontSize_}) field->commit();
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
  pictureButtons_ << add("Save &animation…", "Save animation", "Writes these plots through the selected run, as a GIF.",
                         [this] {
                           askWhereToSave("run.gif", {"Animated GIF (*.gif)"},
                                          [this](const QString& path) { emit animationRequested(figure(), path); });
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

void ExportDialog::showPage() {
  const Figure page = options_.appliedTo({});
  const bool isPreset = options_.preset && !options_.width && !options_.height;
  preset_->setCurrentIndex(isPreset ? static_cast<int>(*options_.preset) : -1);
  width_->setValue(std::round(100 * page.sizeMm.width() / millimetresPerUnit()) / 100);
  height_->setValue(std::round(100 * page.sizeMm.height() / millimetresPerUnit()) / 100);
  dpi_->setValue(page.dpi);
  fontSize_->setValue(page.fontPoints);
  redraw_.start();
}

Figure ExportDialog::figure() const { return options_.appliedTo(plots_->figure()); }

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
                   .arg(pixels.height()) +
               (page.sizeMm.width() < 100 && page.rows.size() > 1 ? " In one column, one plot reads best." : ""));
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
    // An animation tells itself when it has been written.
    deliver(path.endsWith(".gif") ? QString() : QString("Wrote %1.").arg(path), [&] { save(path); });
  });
  dialog->open();
}

void ExportDialog::deliver(const QString& message, const std::function<void()>& work) {
  try {
    work();
  } catch (const std::exception&) {
    return note_->say(currentFailure(), NoteLabel::Tone::Warning);
  }
  remember();
  emit exported(message);
  accept();
}

void ExportDialog::remember() const {
  QSettings saved;
  plots_->remember();
  saved.setValue("figure/inches", unit_->currentIndex() == 1);
  saved.setValue("figure/options", QJsonDocument(json::encode(options_).toObject()).toJson(QJsonDocument::Compact));
}

}  // namespace pdscope
