// The fields of the sampling panel that belong to a scan.

#include "ui/panels/sampling_panel.h"

namespace pdscope {

void SamplingPanel::addScanSlider(const QString& caption, const QString& explanation, double step,
                                  const std::function<Reading(const SignalSource&, const Measurement&)>& shown,
                                  const std::function<void(SignalSource&, double)>& set,
                                  const std::function<bool(const SignalSource&)>& applies) {
  NumberField* field =
      addNumber(Form::kLeft, caption, caption, explanation, {.least = 0, .whole = step == 1},
                [set](SignalSource& source, std::optional<double> value) { set(source, value.value_or(0)); });
  auto* slider = new QSlider(Qt::Horizontal);
  describe(slider, caption + " slider", explanation + " Drag to solve again.");
  form_->addHalf(Form::kRight, slider);
  showWhile({field, slider}, applies);
  connect(slider, &QSlider::sliderReleased, this, [this] { ++gesture_; });
  connect(slider, &QSlider::valueChanged, this, [=, this](int position) {
    field->setValue(position * step);
    request([&](SignalSource& source) { set(source, position * step); }, gesture_);
  });
  showScan_.emplace_back([=](const SignalSource& source, const Measurement& measurement) {
    const auto [value, least, most] = shown(source, measurement);
    field->setValue(std::round(100 * value) / 100);
    if (slider->isSliderDown()) return;
    const QSignalBlocker quiet(slider);
    slider->setRange(qRound(least / step), qRound(std::max(most, value) / step));
    slider->setValue(qRound(value / step));
  });
}

void SamplingPanel::addScanFields() {
  addScanSlider(
      "Views", "How many views are taken of the image.", 1,
      [](const SignalSource& /*source*/, const Measurement& scan) {
        return Reading{scan.findings().at("views"), 2, 120};
      },
      [](SignalSource& source, double count) { source.views = std::llround(count); },
      [](const SignalSource& source) { return source.views.has_value(); });
  addScanSlider(
      "Arc",
      "The degrees that the views span. Where a scan has angles of its own, the views beyond this arc are left out.", 1,
      [](const SignalSource& source, const Measurement& scan) {
        return Reading{source.arc.value_or(std::round(scan.findings().at("arc"))), 10, 180};
      },
      [](SignalSource& source, double degrees) { source.arc = degrees; }, &SignalSource::isScan);
  addScanSlider(
      "Axis", "The column of the detector on which the axis of rotation falls. A wrong one smears points into arcs.",
      0.25,
      [](const SignalSource& /*source*/, const Measurement& scan) {
        constexpr double kReach = 12;
        const double axis = scan.findings().at("axis");
        const auto last = static_cast<double>(scan.measured().extent.width - 1);
        return Reading{axis, std::max(axis - kReach, 0.0), std::min(axis + kReach, last)};
      },
      [](SignalSource& source, double column) { source.axis = column; }, &SignalSource::isScan);
}

}  // namespace pdscope
