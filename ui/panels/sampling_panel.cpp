#include "ui/panels/sampling_panel.h"

#include "core/signals/damage.h"
#include "ui/figures/presenters.h"

namespace pdscope {
namespace {

bool hasLines(const SignalSource& source) { return source.pattern == SamplingPattern::Radial; }
bool isExperimental(const SignalSource& source) { return !source.fourier; }

}  // namespace

SamplingPanel::SamplingPanel(Workspace& workspace, PlotView& canvas)
    : workspace_(workspace), canvas_(canvas), form_(new Form(this, "Measurement")) {
  addKindChoice();
  addBlurFields();
  addShareFields();
  addScanFields();
  noise_ = addNumber(
      Form::kLeft, "Add noise", "Noise added", "As an experiment, add normal noise of this standard deviation.",
      {.most = 1e50, .mayBeEmpty = true},
      [](SignalSource& source, std::optional<double> level) { source.noiseLevel = level == 0 ? std::nullopt : level; });
  noise_->setDefault(0);
  seed_ = addNumber(Form::kRight, "Seed", "Seed of the samples",
                    "The same seed keeps the same samples, and adds the same noise.", {.whole = true},
                    [](SignalSource& source, std::optional<double> seed) {
                      source.seed = static_cast<std::uint64_t>(seed.value_or(0));
                    });
  addBrush();
  form_->addRow(note_);
  connect(&workspace, &Workspace::problemChanged, this, &SamplingPanel::showProblem);
  const auto giveUp = [this] {
    pendingGesture_.reset();
    showProblem();
  };
  connect(&workspace, &Workspace::failed, this, giveUp);
  connect(&workspace, &Workspace::stopped, this, giveUp);
  connect(&workspace, &Workspace::activityChanged, this, &SamplingPanel::sendPending, Qt::QueuedConnection);
  hide();
}

void SamplingPanel::showWhile(std::initializer_list<QWidget*> fields,
                              const std::function<bool(const SignalSource&)>& test) {
  for (QWidget* field : fields) conditions_.emplace_back(field, test);
}

NumberField* SamplingPanel::addNumber(Form::Side side, const QString& caption, const QString& name,
                                      const QString& explanation, NumberField::Rules rules,
                                      const std::function<void(SignalSource&, std::optional<double>)>& set) {
  auto* field = new NumberField(rules);
  describe(field, name, explanation);
  form_->addField(side, caption, field);
  connect(field, &NumberField::edited, this,
          [=, this] { request([&](SignalSource& source) { set(source, field->value()); }); });
  return field;
}

void SamplingPanel::addKindChoice() {
  kind_->addItems({"Samples with gaps", "Blurred", "Part of k-space", "Views of a scan"});
  describe(kind_, "Measured as", "How the signal was measured. On a complete signal, each makes an experiment.");
  form_->addWideField("Data", kind_);
  connect(kind_, &QComboBox::activated, this, [this](int index) {
    const Measurement& measurement = *workspace_.loaded()->problem.arrays.measurement;
    const bool isWhole = measurement.original() || measurement.measured().samples.allFinite();
    request([isWhole, kind = static_cast<Measured>(index)](SignalSource& source) {
      source = {.signal = source.signal,
                .example = source.example,
                .layout = source.layout,
                .mask = kind >= Measured::KSpace ? std::nullopt : source.mask,
                .maskMarksMissing = source.maskMarksMissing,
                .truth = source.truth,
                .noiseLevel = source.noiseLevel,
                .seed = source.seed,
                .table = source.table};
      if (kind == Measured::Blur) source.blurShape = BlurShape::Gaussian;
      if (kind == Measured::KSpace) source.pattern = SamplingPattern::VariableDensity;
      if (kind == Measured::Scan) source.views = 40;
      source.blursFirst = kind == Measured::Blur && isWhole && !source.truth;
    });
  });
}

void SamplingPanel::addBlurFields() {
  describe(shape_, "Blur", "The shape of the kernel that blurred the signal. The import dialog takes one from a file.");
  shape_->setPlaceholderText("From a file");
  form_->addField(Form::kLeft, "Kernel", shape_);
  connect(shape_, &QComboBox::activated, this, [this](int index) {
    request([index](SignalSource& source) {
      source.blur.reset();
      source.blurOrigin.reset();
      source.blurBackground.reset();
      source.blurShape = static_cast<BlurShape>(index);
    });
  });
  describe(blursFirst_, "Blur it first",
           "As an experiment: the signal is sharp, and is blurred here. Untick for one that is blurred already.");
  form_->addHalf(Form::kRight, blursFirst_);
  connect(blursFirst_, &QCheckBox::clicked, this,
          [this](bool on) { request([on](SignalSource& source) { source.blursFirst = on; }); });
  blurSize_ =
      addNumber(Form::kLeft, "Size", "Size of the blur",
                "In samples: the Gaussian's width at half its height, the disc's diameter, or the motion's length.",
                {.least = 1, .most = 1000},
                [](SignalSource& source, std::optional<double> size) { source.blurSize = size.value_or(1); });
  angle_ = addNumber(Form::kRight, "Angle", "Angle of the blur",
                     "Of the motion, in degrees anticlockwise from the right.", {.least = -360, .most = 360},
                     [](SignalSource& source, std::optional<double> angle) { source.blurAngle = angle.value_or(0); });
  showWhile({shape_, blursFirst_}, &SignalSource::isBlurred);
  showWhile({blurSize_}, [](const SignalSource& source) { return source.blurShape.has_value(); });
  showWhile({angle_}, [](const SignalSource& source) { return source.blurShape == BlurShape::Motion; });
}

void SamplingPanel::addShareFields() {
  describe(pattern_, "Sampling pattern",
           "Which points of k-space are measured. Most of an image's energy lies near the centre.");
  form_->addWideField("Pattern", pattern_);
  connect(pattern_, &QComboBox::activated, this, [this](int index) {
    request([index](SignalSource& source) { source.pattern = static_cast<SamplingPattern>(index); });
  });
  const auto setShare = [](SignalSource& source, std::optional<double> value) {
    if (hasLines(source)) source.lines = std::max<Index>(std::llround(value.value_or(22)), 1);
    if (!hasLines(source))
      source.keep = value && (*value < 100 || source.pattern) ? std::optional(*value / 100) : std::nullopt;
  };
  keep_ = addNumber(Form::kLeft, "Keep, %", "Percentage kept",
                    "As an experiment, keep only this share of the samples or of the views, or this many radial lines.",
                    {.least = 1e-4, .most = 100, .mayBeEmpty = true}, setShare);
  describe(share_, "Share slider", "Drag to measure more or less, and solve again.");
  share_->setRange(1, 100);
  form_->addHalf(Form::kRight, share_);
  connect(share_, &QSlider::sliderReleased, this, [this] { ++gesture_; });
  connect(share_, &QSlider::valueChanged, this, [=, this](int position) {
    keep_->setValue(position);
    request([&](SignalSource& source) { setShare(source, position); }, gesture_);
  });
  showWhile({pattern_}, [](const SignalSource& source) { return source.pattern.has_value(); });
  showWhile({keep_, share_}, [](const SignalSource& source) {
    return isExperimental(source) && !source.views && (!source.isBlurred() || source.keep);
  });
}

void SamplingPanel::addBrush() {
  describe(paints_, "Paint damage", "Drag over the signal to mark samples as missing. The wheel still zooms.");
  describe(brush_, "Brush width", "In pixels of the picture.");
  describe(clear_, "Clear damage", "Takes back all that was painted.");
  brush_->setValue(8);
  form_->addHalf(Form::kLeft, paints_);
  form_->addField(Form::kRight, "Width", brush_);
  form_->addHalf(Form::kLeft, clear_);
  connect(paints_, &QCheckBox::clicked, this, &SamplingPanel::showProblem);
  connect(brush_, &NumberField::edited, this, &SamplingPanel::showProblem);
  connect(clear_, &QPushButton::clicked, this,
          [this] { request([](SignalSource& source) { source.damage.clear(); }); });
  connect(&canvas_, &PlotView::stroked, this, &SamplingPanel::takeStroke);
  showWhile({paints_}, [this](const SignalSource& source) { return takesDamage(source); });
  showWhile({brush_}, [this](const SignalSource& source) {
    return takesDamage(source) && paints_->isChecked() && workspace_.loaded()->presenter->hasImages();
  });
  showWhile({clear_}, [](const SignalSource& source) { return !source.damage.empty(); });
}

bool SamplingPanel::takesDamage(const SignalSource& source) const {
  return !source.fourier && !source.pattern && !source.isScan() && !workspace_.loaded()->showsOneTile();
}

void SamplingPanel::takeStroke(const QPolygonF& points) {
  if (source() == nullptr) return;
  const Signal& signal = workspace_.loaded()->problem.arrays.measurement->measured();
  std::vector<Stroke> strokes;
  if (signal.isImage()) {
    // The plot counts from the bottom left corner of the picture.
    const double top = static_cast<double>(signal.extent.height) + 0.5;
    for (qsizetype i = 1; i < points.size(); ++i)
      strokes.push_back({top - points[i - 1].y(), points[i - 1].x() + 0.5, top - points[i].y(), points[i].x() + 0.5,
                         brush_->value().value_or(1) / 2});
  } else {
    const Samples places = placesOfSamples(signal);
    const auto sampleAt = [&](double x) {
      return places ? static_cast<double>(std::ranges::lower_bound(*places, x) - places->begin() + 1) : std::ceil(x);
    };
    const double first = sampleAt(std::min(points.front().x(), points.back().x()));
    const double last = sampleAt(std::max(points.front().x(), points.back().x())) - 1;
    if (first > last) return;
    // A falling axis is drawn rising.
    const auto end = static_cast<double>(signal.extent.height + 1);
    strokes.push_back(signal.timesFall() ? Stroke{.fromRow = end - last, .toRow = end - first}
                                         : Stroke{.fromRow = first, .toRow = last});
  }
  request([&](SignalSource& source) {
    for (const Stroke& stroke : strokes)
      source.damage += (source.damage.empty() ? "" : ";") + textOfStroke(stroke, signal.isImage());
  });
}

const SignalSource* SamplingPanel::source() const {
  const LoadedProblem* loaded = workspace_.loaded();
  return loaded != nullptr && loaded->problem.arrays.measurement ? std::get_if<SignalSource>(&loaded->origin) : nullptr;
}

void SamplingPanel::showProblem() {
  if (pendingGesture_) return;  // the fields are ahead
  asked_.reset();
  const SignalSource* shown = source();
  setVisible(shown != nullptr && isExperimental(*shown));
  canvas_.setBrush(shown != nullptr && takesDamage(*shown) && paints_->isChecked() ? brush_->value().value_or(1) / 2
                                                                                   : 0);
  if (shown == nullptr) return;
  const Measurement& measurement = *workspace_.loaded()->problem.arrays.measurement;
  for (const auto& [field, test] : conditions_) Form::show(field, test(*shown));
  kind_->setCurrentIndex(static_cast<int>(shown->isScan()      ? Measured::Scan
                                          : shown->pattern     ? Measured::KSpace
                                          : shown->isBlurred() ? Measured::Blur
                                                               : Measured::Gaps));
  Form::show(kind_, !shown->radon && !shown->declips);
  for (const auto& show : showScan_) {
    if (shown->isScan()) show(*shown, measurement);
  }
  shape_->setCurrentIndex(shown->blurShape ? static_cast<int>(*shown->blurShape) : -1);
  pattern_->setCurrentIndex(static_cast<int>(shown->pattern.value_or(SamplingPattern::Random)));
  blursFirst_->setChecked(shown->blursFirst);
  blurSize_->setValue(shown->blurSize);
  angle_->setValue(shown->blurAngle);
  paints_->setText(measurement.measured().isImage() ? "Paint damage" : "Mark gaps");
  noise_->setValue(shown->noiseLevel);
  seed_->setValue(shown->seed);

  const double usual = shown->pattern ? 100 * SignalSource::kUsualShareOfKSpace : 100;
  const std::optional<double> share = hasLines(*shown) ? std::optional<double>(shown->lines)
                                      : shown->keep    ? std::optional(100 * *shown->keep)
                                                       : std::nullopt;
  Form::captionOf(keep_)->setText(hasLines(*shown) ? "Lines" : "Keep, %");
  keep_->setDefault(usual);
  keep_->setValue(share);
  if (const QSignalBlocker quiet(share_); !share_->isSliderDown()) share_->setValue(qRound(share.value_or(usual)));
  const bool isWhole =
      measurement.isDirect() && measurement.measured().samples.allFinite() && !shown->noiseLevel && !shown->denoises;
  const QString toDenoise = measurement.domain().extent.area() == measurement.measured().extent.area()
                                ? "choose the lasso to remove noise."
                                : "open it again and tick “Remove its noise”.";
  note_->say(isWhole ? "Nothing is missing. Mark some damage, keep 30%, or " + toDenoise : QString(),
             NoteLabel::Tone::Warning);
}

void SamplingPanel::request(const Change& change, int gesture) {
  if (source() == nullptr) return;
  if (!asked_) asked_ = *source();
  change(*asked_);
  pendingGesture_ = gesture;
  sendPending();
}

void SamplingPanel::sendPending() {
  if (!pendingGesture_ || !asked_ || (pendingGesture_ != 0 && workspace_.activity() == Activity::Preparing)) return;
  emit workspace_.loadRequested(*asked_, std::exchange(pendingGesture_, std::nullopt).value_or(0));
}

}  // namespace pdscope
