#include "ui/session/undo_step.h"

namespace pdscope {

std::shared_ptr<const void> UndoStep::pushDone(QUndoStack& stack, const QString& text, const Action& toggle,
                                               std::size_t bytes, std::size_t budget) {
  // A QUndoStack cannot drop its oldest steps, so it is built again from copies of the others.
  auto steps = std::make_shared<std::vector<std::unique_ptr<UndoStep>>>();
  for (int i = 0; i < stack.count(); ++i) {
    const auto& step = *static_cast<const UndoStep*>(stack.command(i));
    steps->emplace_back(std::make_unique<UndoStep>(step.text(), step.redo_, step.undo_))->bytes_ = step.bytes_;
  }
  const int newest = stack.index();
  (*steps->insert(steps->begin() + newest, std::make_unique<UndoStep>(text, toggle, toggle)))->bytes_ = bytes;
  int oldest = newest;
  for (std::size_t held = bytes; oldest > 0; --oldest) {
    const std::size_t more = (*steps)[oldest - 1]->bytes_;
    held += more;
    if (more > 0 && held > budget) break;
  }
  stack.clear();
  for (int i = oldest; i <= newest; ++i) {
    (*steps)[i]->done_ = true;
    stack.push((*steps)[i].release());
  }
  return steps;
}

}  // namespace pdscope
