#include "ui/dialogs/limits_dialog.h"

#include <QDialogButtonBox>

#include "ui/widgets/form.h"
#include "ui/widgets/note_label.h"

namespace pdscope {

LimitsDialog::LimitsDialog(const Plot& plot, const Zoom& chosen, const Zoom& shown, QWidget* parent)
    : QDialog(parent), shown_{shown.x, shown.y} {
  setWindowTitle("Limits");
  setAttribute(Qt::WA_DeleteOnClose);
  auto* form = new Form(this, "Leave both ends empty to fit the data");
  form->setContentsMargins(12, 12, 12, 12);
  for (std::size_t axis = 0; axis < 2; ++axis) {
    const QString name = axis == 0 ? "x" : "y";
    const Span typed = axis == 0 ? chosen.x : chosen.y;
    const double least = (axis == 0 ? plot.x : plot.y).logarithmic ? 1e-300 : -1e300;
    for (const bool high : {false, true}) {
      auto* field = fields_[axis][high ? 1 : 0] = new NumberField({.least = least, .most = 1e300, .mayBeEmpty = true});
      describe(field, name + (high ? " to" : " from"), "Empty for the number in grey.");
      field->setDefault(high ? shown_[axis].high : shown_[axis].low);
      if (!typed.automatic()) field->setValue(high ? typed.high : typed.low);
      form->addField(high ? Form::kRight : Form::kLeft, high ? "to" : name + " from", field);
    }
  }
  auto* note = new NoteLabel("About the limits");
  auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
  form->addRow(note);
  form->addRow(buttons);
  const auto finish = [this, note] {
    for (const auto& ends : fields_) std::ranges::for_each(ends, &NumberField::commit);
    if (spanOf(0).low >= spanOf(0).high || spanOf(1).low >= spanOf(1).high)
      return note->say("An axis must end above its start.", NoteLabel::Tone::Warning);
    accept();
  };
  connect(buttons, &QDialogButtonBox::accepted, this, finish);
  connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
  for (const auto& ends : fields_) {
    for (const NumberField* field : ends) connect(field, &NumberField::entered, this, finish);
  }
}

Span LimitsDialog::spanOf(std::size_t axis) const {
  const std::optional<double> low = fields_[axis][0]->value();
  const std::optional<double> high = fields_[axis][1]->value();
  return low || high ? Span{low.value_or(shown_[axis].low), high.value_or(shown_[axis].high)} : Span();
}

}  // namespace pdscope
