#include "ui/widgets/splitter.h"

namespace pdscope {

QSplitter* splitterOf(Qt::Orientation orientation, const QString& name,
                      std::initializer_list<std::pair<QWidget*, int>> shares) {
  auto* splitter = new QSplitter(orientation);
  splitter->setObjectName(name);
  splitter->setChildrenCollapsible(false);
  splitter->setHandleWidth(5);
  QList<int> sizes;
  for (const auto& [widget, share] : shares) {
    splitter->addWidget(widget);
    splitter->setStretchFactor(splitter->count() - 1, share > 0 ? 1 : 0);
    sizes << std::max(1000 * share, 1);
  }
  splitter->setSizes(sizes);
  return splitter;
}

}  // namespace pdscope
