#pragma once

#include <QWidget>

#include "ui/widgets/note_label.h"

namespace pdscope {

/// Tells of a failure, or gives a hint, without taking the keyboard, until it is dismissed.
class MessageBar : public QWidget {
  Q_OBJECT

 public:
  explicit MessageBar(const QString& name);

  /// Plain text.
  void say(const QString& message);
  void hint(const QString& text);

 signals:
  void dismissed();

 protected:
  void paintEvent(QPaintEvent* event) override;

 private:
  NoteLabel* text_;
  bool warns_ = true;
};

}  // namespace pdscope
