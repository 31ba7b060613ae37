#pragma once

#include <QStandardItemModel>
#include <QTableView>

#include "ui/session/workspace.h"

namespace pdscope {

/// The terms of a regression's model, and hidden for any other problem. A click on a heading sorts them, and the order
/// lasts while they change.
class ChosenTable : public QTableView {
 public:
  explicit ChosenTable(const Workspace& workspace);

 private:
  void refresh();

  const Workspace& workspace_;
  std::pair<double, bool> shown_{kNaN, false};  ///< α, and whether the terms are a run's

  QStandardItemModel* terms_;
};

}  // namespace pdscope
