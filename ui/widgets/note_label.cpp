#include "ui/widgets/note_label.h"

#include <QPainter>

#include "ui/widgets/theme.h"

namespace pdscope {

NoteLabel::NoteLabel(const QString& name) {
  setObjectName(name);
  setTextFormat(Qt::PlainText);
  setWordWrap(true);
  setMinimumWidth(1);  // a long file name must not widen the panel
  hide();
}

void NoteLabel::say(const QString& text, Tone tone) {
  tone_ = tone;
  setText(text);
  setVisible(!text.isEmpty());
  update();
}

// The colour is looked up here, since a palette of its own would no longer follow the theme.
void NoteLabel::paintEvent(QPaintEvent* /*event*/) {
  QPainter painter(this);
  painter.setPen(tone_ == Tone::Warning
                     ? warningColor(palette())
                     : palette().color(tone_ == Tone::Plain ? QPalette::WindowText : QPalette::PlaceholderText));
  painter.drawText(contentsRect(), static_cast<int>(alignment()) | Qt::TextWordWrap, text());
}

}  // namespace pdscope
