#include "ui/panels/sampling_panel.h"

#include "ui/widgets/form.h"

namespace pdscope {

SamplingPanel::SamplingPanel(Workspace& workspace)
    : workspace_(workspace),

      keep_(new NumberField({.least = 1e-4, .most = 100, .mayBeEmpty = true})),
      noise_(new NumberField({.most = 1e50, .mayBeEmpty = true})),
      seed_(new NumberField({.whole = true})) {
  describe(keep_, "Percentage kept", "As an experiment, keep only this share of the samples, drawn at random.");
  describe(noise_, "Noise added", "As an experiment, add normal noise of this standard deviation, and stop early.");
  describe(seed_, "Seed of the samples", "The same seed keeps the same samples, and adds the same noise.");
  keep_->setDefault(100);
  noise_->setDefault(0);

  auto* form = new Form(this, "Samples");
  form->addField(Form::kLeft, "Keep, %", keep_);
  form->addField(Form::kRight, "Seed", seed_);
  form->addField(Form::kLeft, "Add noise", noise_);
  form->addRow(note_);
  for (const NumberField* field : {keep_, noise_, seed_})
    connect(field, &NumberField::edited, this, &SamplingPanel::request);
  connect(&workspace, &Workspace::problemChanged, this, &SamplingPanel::showProblem);
  connect(&workspace, &Workspace::failed, this, &SamplingPanel::showProblem);
  hide();
}

const SignalSource* SamplingPanel::source() const {
  return workspace_.loaded() == nullptr ? nullptr : std::get_if<SignalSource>(&workspace_.loaded()->origin);
}

void SamplingPanel::showProblem() {
  const SignalSource* shown = source();
  setVisible(shown != nullptr);
  if (shown == nullptr) return;

  keep_->setValue(shown->keep ? std::optional(100 * *shown->keep) : std::nullopt);
  noise_->setValue(shown->noiseLevel);
  seed_->setValue(shown->seed);
  const auto& sampling = workspace_.loaded()->problem.arrays.sampling;
  const bool isWhole = sampling && sampling->measured().samples.allFinite() && !shown->noiseLevel;
  note_->say(
      isWhole ? "Nothing is missing. Keep 30% to see the rest filled in, or choose the lasso to remove noise." : "",
      NoteLabel::Tone::Warning);
}

void SamplingPanel::request() {
  if (source() == nullptr) return;
  SignalSource changed = *source();
  const std::optional<double> percentage = keep_->value();

  changed.keep = percentage ? std::optional(*percentage / 100) : std::nullopt;
  changed.noiseLevel = noise_->value();
  changed.seed = static_cast<std::uint64_t>(seed_->value().value_or(0));
  emit workspace_.loadRequested(changed);
}

}  // namespace pdscope
