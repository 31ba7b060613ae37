#include "ui/panels/problem_panel.h"

#include "core/base/text.h"
#include "core/generate/experiments.h"
#include "ui/widgets/field_names.h"
#include "ui/widgets/form.h"

namespace pdscope {
namespace {

constexpr int kPresets = kNames<ProblemKind>.size();

template <class To, class From>
std::optional<To> converted(std::optional<From> value) {
  return value ? std::optional(static_cast<To>(*value)) : std::nullopt;
}

// The noise slider has none at its left end, and then runs from 0.01 to 100.
constexpr int kNoiseSteps = 41;

double noiseLevelAt(int position) {
  return position == 0 ? 0 : numberText(std::pow(10.0, (position - 21) / 10.0), 2).toDouble();
}

Index countIn(const NumberField* field) { return static_cast<Index>(field->value().value_or(0)); }

QString descriptionOf(const Problem& problem) {
  const auto& measurement = problem.arrays.measurement;
  QStringList lines{toQString(problem.arrays.name),
                    problem.arrays.formulation ? toQString(problem.arrays.formulation->description())
                    : measurement
                        ? toQString(measurement->description())
                        : QString("A is %1×%2%3 · %4%5")
                              .arg(problem.arrays.a.rows())
                              .arg(problem.arrays.a.cols())
                              .arg(problem.isComplex() ? ", complex" : "", problem.truth ? "truth known" : "no truth",
                                   problem.weights ? " · weighted" : "")};
  if (measurement && measurement->typicalTile())
    lines << "The plots show one typical tile of this large picture. Export the signal to solve all tiles.";
  const auto& notes = problem.arrays.notes;
  for (const std::string& note : notes) {
    if (notes.size() > 1 && (isWarning(note) || note.starts_with("Chose the prior"))) lines << toQString(note);
  }
  if (notes.size() > 1) lines << QString("Hover here for %1 notes on how it was read.").arg(notes.size());
  if (notes.size() == 1) lines << toQString(notes[0]).remove(lines[0] + ": ");
  return withFieldNames(lines.join('\n'));
}

}  // namespace

ProblemPanel::ProblemPanel(Workspace& workspace)
    : workspace_(workspace),
      preset_(choiceOf<ProblemKind>()),
      rows_(new NumberField({.least = 1, .whole = true})),
      cols_(new NumberField({.least = 1, .whole = true})),
      nonzeros_(new NumberField({.whole = true, .mayBeEmpty = true})),
      rank_(new NumberField({.least = 1, .whole = true, .mayBeEmpty = true})),
      noise_(choiceOf<Noise>()),
      noiseLevel_(new NumberField({.most = 1e50, .mayBeEmpty = true})),
      seed_(new NumberField({.whole = true})),
      generate_(new QPushButton("Generate")),
      note_(new NoteLabel("Problem note")) {
  preset_->setMaxVisibleItems(kPresets + 1);
  auto* open = new QPushButton("Open…");
  describe(preset_, "Preset", "A kind of random problem. Choosing one generates it at its default size.");
  describe(open, "Open a problem", "Take A and b from your own files.");
  describe(rows_, "Rows", "m: the number of measurements, which are the rows of A.");
  describe(cols_, "Columns", "n: the length of the signal x, and the number of columns of A.");
  describe(nonzeros_, "Non-zeros", "k: how many entries of the true x are not zero. Empty for the paper's number.");
  describe(rank_, "Rank",
           "The rank of A in the low-rank problem, or of L in robust PCA; or the number of right-hand sides. Empty for "
           "the default.");
  describe(noise_, "Noise", "What spoils the measurements b: nothing, Gaussian noise, or rounding.");
  describe(noiseLevel_, "Noise level", "The standard deviation of the noise, or the step of the rounding. 0 for none.");
  describe(seed_, "Seed", "The same seed gives the same problem on every machine.");
  describe(generate_, "Generate", "Make this problem and solve it (Ctrl+G, or Enter in a field).");

  auto* form = new Form(this, "Problem");
  form->addHalf(Form::kLeft, preset_);
  form->addHalf(Form::kRight, open);
  const auto itself = [](int position) { return position; };
  rowsSlider_ = addSlider(*form, "Rows", rows_, itself);
  nonzerosSlider_ = addSlider(*form, "Non-zeros", nonzeros_, itself);
  noiseSlider_ = addSlider(*form, "Noise", noiseLevel_, noiseLevelAt);
  noiseSlider_->setRange(0, kNoiseSteps);
  form->addField(Form::kLeft, "Columns", cols_);
  form->addField(Form::kRight, "Noise as", noise_);
  form->addField(Form::kLeft, "Seed", seed_);
  form->addHalf(Form::kRight, generate_);
  form->addField(Form::kLeft, "Rank", rank_);
  addMatrixFields(*form);
  form->addRow(note_);

  connect(preset_, &QComboBox::activated, this, [this](int index) {
    if (index >= kPresets) return showProblem();
    GeneratorSpec preset = GeneratorSpec::preset(static_cast<ProblemKind>(index));
    // A seed that the user chose stays.
    preset.seed = spec().seed == typicalSeedOf(shown_.kind) ? typicalSeedOf(preset.kind) : spec().seed;
    showSpec(preset);
    generate();
  });
  connect(noiseLevel_, &NumberField::edited, this, &ProblemPanel::takeNoiseLevel);
  for (const NumberField* field : {rows_, cols_, nonzeros_, rank_, noiseLevel_, seed_}) {
    connect(field, &NumberField::edited, this, &ProblemPanel::review);
    connect(field, &NumberField::entered, this, &ProblemPanel::generate);
  }
  connect(noise_, &QComboBox::activated, this, [this] {
    if (noise_->currentIndex() == static_cast<int>(Noise::None) || noiseLevel_->value() == 0) noiseLevel_->setValue({});
    generate();
  });
  connect(&workspace_, &Workspace::activityChanged, this, &ProblemPanel::followDrag, Qt::QueuedConnection);
  connect(&workspace_, &Workspace::stopped, this, [this] { dragged_ = 0; });
  connect(generate_, &QPushButton::clicked, this, &ProblemPanel::generate);
  connect(open, &QPushButton::clicked, this, &ProblemPanel::openRequested);
  connect(&workspace_, &Workspace::problemChanged, this, &ProblemPanel::showProblem);
  showSpec({});
}

QSlider* ProblemPanel::addSlider(Form& form, const QString& caption, NumberField* field,
                                 const std::function<double(int)>& valueAt) {
  auto* slider = new QSlider(Qt::Horizontal);
  describe(slider, caption + " slider", "Drag to make the problem again, and solve it.");
  form.addField(Form::kLeft, caption, field);
  form.addHalf(Form::kRight, slider);
  // A press can move the handle before it is reported, so a gesture is counted at its end.
  connect(slider, &QSlider::sliderReleased, this, [this] { ++gesture_; });
  connect(slider, &QSlider::valueChanged, this, [=, this](int position) {
    field->setValue(valueAt(position));
    if (field == noiseLevel_) takeNoiseLevel();
    drag();
  });
  return slider;
}

void ProblemPanel::addMatrixFields(Form& form) {
  showsMatrix_->setText("Other matrices ▾");
  showsMatrix_->setCheckable(true);
  showsMatrix_->setAutoRaise(true);
  showsMatrix_->setMaximumHeight(fontMetrics().height() + 4);
  describe(showsMatrix_, "Other matrices",
           "Make A correlated, sparse, badly scaled or of zeros and ones, and x compressible.");
  form.addWidget(showsMatrix_, 0, Form::kRight, 1, -1, Qt::AlignRight);
  form.addRow(matrix_);
  connect(showsMatrix_, &QToolButton::clicked, this, &ProblemPanel::review);
  connect(matrix_, &MatrixFields::edited, this, &ProblemPanel::review);
  connect(matrix_, &MatrixFields::entered, this, &ProblemPanel::generate);
  connect(matrix_, &MatrixFields::dragged, this, &ProblemPanel::drag);
  connect(matrix_, &MatrixFields::released, this, [this] { ++gesture_; });
}

void ProblemPanel::drag() {
  review();
  dragged_ = gesture_;
  followDrag();
}

void ProblemPanel::takeNoiseLevel() {
  const std::optional<double> level = noiseLevel_->value();
  if (level == 0) noiseLevel_->setValue({});
  if (level && (level == 0 || noise_->currentIndex() == static_cast<int>(Noise::None)))
    noise_->setCurrentIndex(static_cast<int>(level == 0 ? Noise::None : Noise::Gaussian));
}

// Each problem gets time to show a curve, or a long drag would show nothing.
void ProblemPanel::followDrag() {
  constexpr int kLeastMs = 200;
  const Activity activity = workspace_.activity();
  const bool isFresh = sinceRequest_.isValid() && !sinceRequest_.hasExpired(kLeastMs) && activity == Activity::Running;
  if (dragged_ == 0 || activity == Activity::Preparing || isFresh) return;
  const int gesture = std::exchange(dragged_, 0);
  sinceRequest_.start();
  if (generate_->isEnabled()) emit workspace_.loadRequested(spec(), gesture);
}

void ProblemPanel::showSliders(const GeneratorSpec& full) {
  const GeneratorSpec preset = GeneratorSpec::preset(shown_.kind).resolved();
  const auto show = [](QSlider* slider, double position, Index most) {
    if (slider->isSliderDown()) return;
    const QSignalBlocker quiet(slider);
    const auto bounded = [](double value) { return static_cast<int>(std::clamp(value, 0.0, 1e9)); };
    if (most > 0) slider->setRange(1, bounded(std::max(position, static_cast<double>(most))));
    slider->setSingleStep(std::max(slider->maximum() / 100, 1));
    slider->setPageStep(std::max(slider->maximum() / 10, 1));
    slider->setValue(bounded(std::round(position)));
  };
  show(rowsSlider_, static_cast<double>(full.rows), std::max<Index>(2 * preset.rows, 256));
  show(nonzerosSlider_, static_cast<double>(full.nonzeros.value_or(0)),
       std::max<Index>(4 * preset.nonzeros.value_or(0), 1));
  const double level = full.noise == Noise::None ? 0 : full.noiseLevel.value_or(0);
  show(noiseSlider_, level > 0 ? std::max(21 + 10 * std::log10(level), 1.0) : 0, 0);
}

GeneratorSpec ProblemPanel::spec() const {
  GeneratorSpec typed{.kind = shown_.kind,
                      .rows = countIn(rows_),
                      .cols = countIn(cols_),
                      .rank = converted<Index>(rank_->value()),
                      .nonzeros = converted<Index>(nonzeros_->value()),
                      .noise = static_cast<Noise>(noise_->currentIndex()),
                      .noiseLevel = noiseLevel_->value(),
                      .seed = static_cast<std::uint64_t>(countIn(seed_)),
                      .nonnegative = shown_.nonnegative,
                      .scattered = shown_.scattered};
  matrix_->complete(typed);
  return typed;
}

void ProblemPanel::showSpec(const GeneratorSpec& spec) {
  shown_ = spec;
  preset_->setCurrentIndex(static_cast<int>(spec.kind));
  rows_->setValue(spec.rows);
  cols_->setValue(spec.cols);
  rank_->setValue(converted<double>(spec.rank));
  nonzeros_->setValue(converted<double>(spec.nonzeros));
  noise_->setCurrentIndex(static_cast<int>(spec.resolved().noise.value_or(Noise::None)));
  noiseLevel_->setValue(spec.noiseLevel);
  seed_->setValue(spec.seed);
  matrix_->showSpec(spec);
  if (spec.matrix != MatrixTraits() || spec.decay > 0) showsMatrix_->setChecked(true);
  review();
}

void ProblemPanel::showProblem() {
  if (dragged_ != 0) return;  // the fields are ahead
  const LoadedProblem& loaded = *workspace_.loaded();
  preset_->removeItem(kPresets);
  // An entry of the gallery needs the room for the sliders that its caption names.
  if (!workspace_.note().isEmpty()) showsMatrix_->setChecked(false);
  if (const auto* generated = std::get_if<GeneratorSpec>(&loaded.origin)) return showSpec(*generated);
  preset_->addItem(loaded.isUsersData() ? "Your data" : "Example");
  preset_->setCurrentIndex(kPresets);
  review();
}

void ProblemPanel::review() {
  const bool generating = preset_->currentIndex() < kPresets;
  for (QWidget* child : findChildren<QWidget*>(Qt::FindDirectChildrenOnly)) {
    const auto* label = qobject_cast<QLabel*>(child);
    const bool isCaption = label != nullptr && label->buddy() != nullptr;
    if (isCaption || child == noise_ || child == generate_ || qobject_cast<NumberField*>(child) != nullptr ||
        qobject_cast<QSlider*>(child) != nullptr)
      child->setVisible(generating);
  }
  generate_->setEnabled(generating);
  showsMatrix_->setVisible(generating && shown_.hasFreeMatrix());
  matrix_->setVisible(!showsMatrix_->isHidden() && showsMatrix_->isChecked());
  QStringList notes;
  if (!generating)
    std::ranges::transform(workspace_.loaded()->problem.arrays.notes, std::back_inserter(notes), toQString);
  note_->setToolTip(tooltipOf(withFieldNames(notes.join('\n'))));
  note_->setAccessibleDescription(notes.join(' '));
  if (!generating) return note_->say(descriptionOf(workspace_.loaded()->problem));

  const GeneratorSpec full = spec().resolved();
  const bool hasRank = full.hasRank();
  const bool hasNoise = full.noise != Noise::None;
  const KindTraits traits = traitsOf(shown_.kind);
  for (const auto& [field, label] : {std::pair(rows_, traits.rowsLabel),
                                     {cols_, traits.colsLabel},
                                     {nonzeros_, traits.nonzerosLabel},
                                     {rank_, traits.rankLabel}}) {
    if (label != nullptr) Form::captionOf(field)->setText(label);
  }
  for (QWidget* field : std::initializer_list<QWidget*>{nonzeros_, nonzerosSlider_})
    Form::show(field, traits.nonzerosLabel != nullptr && full.decay == 0);
  for (QWidget* field : std::initializer_list<QWidget*>{noise_, noiseLevel_, noiseSlider_})
    Form::show(field, traits.noise.has_value());
  Form::show(rank_, hasRank);
  showSliders(full);
  nonzeros_->setDefault(converted<double>(full.nonzeros));
  rank_->setDefault(hasRank ? converted<double>(full.rank) : std::nullopt);
  noiseLevel_->setDefault(hasNoise ? full.noiseLevel : 0);
  try {
    full.validate();
    note_->say((QString(full.nonnegative ? "The true x is not negative. " : "") +
                (full.scattered ? "The non-zeros are not confined to the low frequencies." : ""))
                   .trimmed());
  } catch (const std::exception&) {
    note_->say(asSentence(currentFailure()), NoteLabel::Tone::Warning);
    generate_->setEnabled(false);
  }
}

void ProblemPanel::generate() {
  review();
  if (generate_->isEnabled()) emit workspace_.loadRequested(spec(), 0);
}

}  // namespace pdscope
