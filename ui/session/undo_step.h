#pragma once

#include <QUndoStack>

#include <functional>
#include <memory>

namespace pdscope {

/// One entry of the undo stack. Steps of the same gesture, such as a drag, become one; gesture 0 never merges.
class UndoStep : public QUndoCommand {
 public:
  using Action = std::function<void()>;

  UndoStep(const QString& text, Action redo, Action undo, int gesture = 0)
      : QUndoCommand(text), redo_(std::move(redo)), undo_(std::move(undo)), gesture_(gesture) {}

  /// Pushes a change that has been made already, and that holds `bytes` of memory. Then forgets the oldest steps until
  /// the older ones hold at most `budget` together with it. Returns what the forgotten ones held, to be freed.
  static std::shared_ptr<const void> pushDone(QUndoStack& stack, const QString& text, const Action& toggle,
                                              std::size_t bytes, std::size_t budget);

  void redo() override {
    if (!std::exchange(done_, false)) redo_();
  }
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
  bool done_ = false;  ///< the redo() that comes with pushing is skipped
  std::size_t bytes_ = 0;
};

}  // namespace pdscope
