#pragma once

#include <QUndoCommand>

#include <functional>

namespace pdscope {

/// One entry of the undo stack. Steps of the same gesture, such as a drag, become one; gesture 0 never merges.
class UndoStep : public QUndoCommand {
 public:
  using Action = std::function<void()>;

  UndoStep(const QString& text, Action redo, Action undo, int gesture = 0)
      : QUndoCommand(text), redo_(std::move(redo)), undo_(std::move(undo)), gesture_(gesture) {}

  void redo() override { redo_(); }
  void undo() override { undo_(); }
  int id() const override { return gesture_ == 0 ? -1 : gesture_; }
  bool mergeWith(const QUndoCommand* later) override {
    redo_ = static_cast<const UndoStep*>(later)->redo_;
    return true;
  }

 private:
  Action redo_;
  Action undo_;
  int gesture_;
};

}  // namespace pdscope
