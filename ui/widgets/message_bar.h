#pragma once

#include <QWidget>

#include "ui/widgets/note_label.h"

namespace pdscope {

/// Tells of a failure without taking the keyboard, until it is dismissed.
class MessageBar : public QWidget {
 public:
  MessageBar();

  /// Plain text.
  void say(const QString& message);

 protected:
  void paintEvent(QPaintEvent* event) override;

 private:
  NoteLabel* text_;
};

}  // namespace pdscope
