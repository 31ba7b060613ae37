#pragma once

#include <QLabel>

namespace pdscope {

/// Wrapped plain text, in a quiet colour, the normal one or a warning one. It is hidden while it has nothing to say.
class NoteLabel : public QLabel {
 public:
  enum class Tone { Quiet, Plain, Warning };

  explicit NoteLabel(const QString& name);

  void say(const QString& text, Tone tone = Tone::Quiet);

 protected:
  void paintEvent(QPaintEvent* event) override;

 private:
  Tone tone_ = Tone::Quiet;
};

}  // namespace pdscope
