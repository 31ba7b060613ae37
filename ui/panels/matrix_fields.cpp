#include "ui/panels/matrix_fields.h"

#include "ui/text.h"

namespace pdscope {
namespace {

constexpr int kMatrixSliderSteps = 60;

double twoDigitsOf(double value) { return numberText(value, 2).toDouble(); }

}  // namespace

// Each slider has the paper's value at its left end.
MatrixFields::MatrixFields() {
  auto* form = new Form(this, "Matrix and signal");
  form->setContentsMargins(0, 8, 0, 0);
  describe(entries_, "Entries", "The entries of A: normal, +1 and −1, or 0 and 1.");
  form->addField(Form::kLeft, "Entries", entries_);
  connect(entries_, &QComboBox::activated, this, &MatrixFields::entered);
  addRow(*form, "correlation", "Correl.",
         [](int position) { return twoDigitsOf(1 - std::pow(10.0, -position / 30.0)); });
  addRow(*form, "density", "Density", [](int position) { return twoDigitsOf(std::pow(10.0, -position / 20.0)); });
  addRow(*form, "row_spread", "Spread", [](int position) { return twoDigitsOf(std::pow(10.0, position / 15.0)); });
  addRow(*form, "decay", "Decay", [](int position) { return position / 20.0; });
}

void MatrixFields::addRow(Form& form, const std::string& key, const QString& caption,
                          const std::function<double(int)>& valueAt) {
  GeneratorSpec unused;
  const Parameter parameter = parameterWithKey(parametersOf(unused), key);
  auto* field = new NumberField({.least = parameter.least, .most = parameter.most});
  auto* slider = new QSlider(Qt::Horizontal);
  slider->setRange(0, kMatrixSliderSteps);
  describe(field, titleOf(parameter), toQString(parameter.help));
  describe(slider, titleOf(parameter) + " slider", "Drag to make the problem again, and solve it.");
  form.addField(Form::kLeft, caption, field);
  form.addHalf(Form::kRight, slider);
  connect(field, &NumberField::edited, this, &MatrixFields::placeSliders);
  connect(field, &NumberField::edited, this, &MatrixFields::edited);
  connect(field, &NumberField::entered, this, &MatrixFields::entered);
  connect(slider, &QSlider::sliderReleased, this, &MatrixFields::released);
  connect(slider, &QSlider::valueChanged, this, [=, this](int position) {
    field->setValue(valueAt(position));
    emit dragged();
  });
  rows_.push_back({key, field, slider, valueAt});
}

void MatrixFields::placeSliders() {
  for (const Row& row : rows_) {
    const auto missAt = [&](int position) { return std::abs(row.valueAt(position) - row.field->value().value_or(0)); };
    int nearest = row.slider->value();
    for (int position = 0; position <= kMatrixSliderSteps; ++position) {
      if (missAt(position) < missAt(nearest)) nearest = position;
    }
    const QSignalBlocker quiet(row.slider);
    if (!row.slider->isSliderDown()) row.slider->setValue(nearest);
  }
}

void MatrixFields::showSpec(GeneratorSpec spec) {
  entries_->setCurrentIndex(static_cast<int>(spec.matrix.entries));
  const Parameters parameters = parametersOf(spec);
  for (const Row& row : rows_) row.field->setValue(std::get<double>(parameterWithKey(parameters, row.key).get()));
  placeSliders();
}

void MatrixFields::complete(GeneratorSpec& spec) const {
  spec.matrix.entries = static_cast<MatrixEntries>(entries_->currentIndex());
  const Parameters parameters = parametersOf(spec);
  for (const Row& row : rows_) parameterWithKey(parameters, row.key).set(row.field->value().value_or(row.valueAt(0)));
}

}  // namespace pdscope
