#include "ui/dialogs/signal_page.h"

#include "ui/widgets/form.h"

namespace pdscope {
namespace {

// Blank rows, or times that are absent from a regular grid.
bool lacksRows(const Array& array) {
  if (!array.places || array.imaginary || array.cols() > 8) return !array.blankRows.empty();
  std::vector<std::string> ignored;
  Progress progress;
  return Signal::of(array, Signal::Layout::Guess, ignored, progress).samples.size() > array.rows() * array.cols();
}

bool hasGaps(const ListedArray* candidate) {
  const auto* dense = candidate == nullptr ? nullptr : std::get_if<Array::Dense>(&candidate->array.content);
  return dense != nullptr && ((*dense)->hasNaN() || lacksRows(candidate->array));
}

Index sizeOfArray(const ListedArray& candidate) { return candidate.array.rows() * candidate.array.cols(); }

}  // namespace

SignalPage::SignalPage()
    : signal_(addArrayBox("Signal",
                          "A series, a sound or an image. NaN, empty cells and fully transparent pixels are missing.")),
      layout_(choiceOf<Signal::Layout>()),
      keep_(new NumberField({.least = 1e-4, .most = 100, .mayBeEmpty = true})),
      origin_(choiceOf<BlurOrigin>()) {
  addField(layout_, "Take it as",
           "Guess takes named columns, or up to 8, as channels; and three axes as a volume, unless the last is short.");
  mask_ = addArrayBox("Mask", "Of the signal's size: not zero, or white, where a sample is known.");
  marksMissing_ =
      addCheckBox("It marks the missing samples", "Mask marks missing", "Takes the mask the other way round.");
  truth_ = addArrayBox("Original", "The whole signal, if it is known. It is used only to show the SNR or PSNR.");
  addField(keep_, "Keep at random, %", "As an experiment, keep only this share of the samples. Empty for all.");
  denoises_ = addCheckBox("Remove its noise", "Remove noise",
                          "Every sample is noisy. The level of the noise is found from the data.");
  declips_ = addCheckBox("Restore clipped peaks", "Restore clipped peaks",
                         "The samples at the highest and the lowest value were clipped or saturated.");
  kernel_ = addArrayBox("Blur kernel", "The signal is the original convolved with this.");
  origin_->insertItem(0, "From its shape");
  origin_->setCurrentIndex(0);
  addField(origin_, "Kernel's origin",
           "The entry of the kernel that stands for no shift. From its shape, that is the middle, unless the kernel is "
           "causal or lies in a corner.");
  fourier_ = addCheckBox("It is k-space", "It is k-space",
                         "A Fourier transform, with zero where it was not sampled. A note says which axes were taken "
                         "for coils or slices.");
  maps_ = addArrayBox("Coil maps", "Shaped like k-space. Without them, they are estimated from its centre.");
  addScanFields();
  keep_->setDefault(100);
  addField(whole_, "Gaps", "What there is to fill in.");
  whole_->say("None, so it opens whole. Add a mask, or keep 30% to see it filled in.");
  connect(keep_, &NumberField::edited, this, &ImportPage::changed);
}

void SignalPage::addScanFields() {
  radon_ = addCheckBox("It is a sinogram", "It is a sinogram",
                       "A scan with a row for each angle, or a stack of angle × slice × column.");
  angles_ = addArrayBox("Angles",
                        "The angle of each view, in degrees. Without them, the views are spread evenly over the arc.");
  arc_->setDefault(180);
  addField(arc_, "Arc, degrees", "The views are spread evenly over this arc, without its end.");
  fan_->setPlaceholderText("Parallel rays");
  addField(
      fan_, "Fan beam",
      "The distances from the source to the axis and to the detector, in columns of the detector, such as 2053,2769.");
  flat_ = addArrayBox("Flat field", "For a scan of intensities: the beam without the object.");
  dark_ = addArrayBox("Dark field", "What the detector counts without the beam.");
  intensities_ = addCheckBox("It holds intensities", "It holds intensities",
                             "The edges of the detector then stand in for a flat field.");
}

bool SignalPage::isLikely() const {
  if (radon_->isChecked()) return true;
  const ListedArray* signal = chosen(signal_);
  if (signal == nullptr) return false;
  // A table with a stray empty cell is more likely data for a fit, whose error then names the cell.
  const bool isWideTable = signal->array.columnNames.size() > 8;
  const bool isDated = std::ranges::count(signal->array.textColumns, ColumnType::Date, &TextColumn::type) > 0;
  if (candidates().size() == 1 && isDated && signal->array.cols() == 1) return true;
  const bool isSpectrum =
      signal->array.imaginary && !signal->array.places && (candidates().size() == 1 || chosen(maps_) != nullptr);
  return signal->isMedia || isSpectrum || chosen(kernel_) != nullptr || signal->isNamed("signal") ||
         chosen(mask_) != nullptr || (candidates().size() == 1 && hasGaps(signal) && !isWideTable);
}

void SignalPage::guess(const Dataset& dataset) {
  const bool isFirst = chosen(signal_) == nullptr;
  fillByName(signal_, "signal");
  fillByName(mask_, "mask");
  if (!candidates().empty()) {
    const ListedArray* largest = &*std::ranges::max_element(candidates(), {}, sizeOfArray);
    fill(signal_, [largest](const ListedArray& candidate) { return &candidate == largest; });
  }
  if (isFirst && chosen(signal_) != nullptr) fourier_->setChecked(chosen(signal_)->array.imaginary != nullptr);
  if (isFirst &&
      (dataset.format == "Data Exchange" || (chosen(signal_) != nullptr && chosen(signal_)->isNamed("sinogram"))))
    radon_->setChecked(true);
  if (radon_->isChecked()) {
    for (const auto& [box, name] : {std::pair(angles_, "theta"),
                                    {angles_, "angles"},
                                    {flat_, "data_white"},
                                    {flat_, "flat"},
                                    {dark_, "data_dark"},
                                    {dark_, "dark"}})
      fillByName(box, name);
  }
  if (isFirst || radon_->isChecked()) return;
  const ListedArray& signal = *chosen(signal_);
  if (fourier_->isChecked())
    fill(maps_,
         [&](const ListedArray& other) { return other.array.imaginary && other.array.shape == signal.array.shape; });
  if (!fourier_->isChecked() && (signal.isMedia || signal.isNamed("signal")))
    fill(kernel_, [&](const ListedArray& other) {
      return 8 * sizeOfArray(other) < sizeOfArray(signal) && other.array.rows() < signal.array.rows();
    });
  fill(hasGaps(chosen(signal_)) || chosen(mask_) != nullptr ? truth_ : mask_, [](const ListedArray&) { return true; });
}

QString SignalPage::review() {
  const ListedArray* signal = chosen(signal_);
  const bool isKSpace = fourier_->isChecked();
  const bool isScan = radon_->isChecked();
  showField(layout_, signal != nullptr && !signal->isMedia && signal->isMatrix() && !isKSpace && !isScan);
  showField(fourier_, signal != nullptr && !signal->isMedia && !isScan);
  showField(radon_, isScan || (signal != nullptr && signal->array.cols() >= 8 && !isKSpace));
  for (QWidget* field : std::initializer_list<QWidget*>{angles_, fan_, flat_, dark_}) showField(field, isScan);
  showField(arc_, isScan && chosen(angles_) == nullptr);
  showField(intensities_, isScan && chosen(flat_) == nullptr);
  showField(mask_, !isScan);
  showField(maps_, isKSpace);
  for (QCheckBox* box : {denoises_, declips_}) showField(box, !isKSpace && !isScan && chosen(kernel_) == nullptr);
  showField(kernel_, !isKSpace && !isScan);
  showField(origin_, !isKSpace && chosen(kernel_) != nullptr);
  showField(keep_, !isKSpace && !isScan);
  showField(marksMissing_, chosen(mask_) != nullptr);
  if (signal == nullptr) return "Choose the signal, or add the file that holds it.";
  showField(whole_, !hasGaps(signal) && chosen(mask_) == nullptr && chosen(kernel_) == nullptr && !keep_->value() &&
                        !denoises_->isChecked() && !declips_->isChecked() && !isKSpace && !isScan);
  if (isKSpace || isScan) return {};
  if (signal->array.imaginary) return "The signal is complex, which only k-space can be.";
  for (const QComboBox* box : {mask_, truth_}) {
    const ListedArray* other = chosen(box);
    if (other == nullptr || lacksRows(signal->array)) continue;
    const bool oneForAllChannels =
        box == mask_ && sizeOfArray(*other) > 0 && sizeOfArray(*signal) % sizeOfArray(*other) == 0;
    const bool aPictureOfIt = box == mask_ && other->isMedia && other->array.rows() == signal->array.rows();
    if (sizeOfArray(*other) == sizeOfArray(*signal) || oneForAllChannels || aPictureOfIt) continue;
    return QString("%1: it is %2, but the signal is %3.")
        .arg(box->accessibleName(), toQString(other->array.shapeText()), toQString(signal->array.shapeText()));
  }
  return {};
}

ProblemOrigin SignalPage::origin() const {
  keep_->commit();
  arc_->commit();
  if (radon_->isChecked())
    return SignalSource{.signal = chosen(signal_)->location,
                        .truth = locationIn(truth_),
                        .radon = true,
                        .angles = locationIn(angles_),
                        .arc = chosen(angles_) == nullptr ? arc_->value() : std::nullopt,
                        .fan = fan_->text().remove(' ').toStdString(),
                        .flat = locationIn(flat_),
                        .dark = locationIn(dark_),
                        .intensities = intensities_->isChecked()};
  const std::optional<double> percentage = keep_->value();
  return SignalSource{.signal = chosen(signal_)->location,
                      .layout = static_cast<Signal::Layout>(layout_->currentIndex()),
                      .mask = locationIn(mask_),
                      .maskMarksMissing = marksMissing_->isChecked(),
                      .truth = locationIn(truth_),
                      .keep = percentage && !fourier_->isChecked() ? std::optional(*percentage / 100) : std::nullopt,
                      .denoises = denoises_->isVisibleTo(this) && denoises_->isChecked(),
                      .declips = declips_->isVisibleTo(this) && declips_->isChecked(),
                      .blur = fourier_->isChecked() ? std::nullopt : locationIn(kernel_),
                      .blurOrigin = origin_->isVisibleTo(this) && origin_->currentIndex() > 0
                                        ? std::optional(static_cast<BlurOrigin>(origin_->currentIndex() - 1))
                                        : std::nullopt,
                      .fourier = fourier_->isChecked(),
                      .coilMaps = fourier_->isChecked() ? locationIn(maps_) : std::nullopt};
}

}  // namespace pdscope
