#pragma once

#include <QAbstractTableModel>

#include "ui/session/run_list.h"

namespace pdscope {

/// The runs as a table. Its edits go to the list, and so to the undo stack.
class RunTable : public QAbstractTableModel {
 public:
  enum Column { kName, kKept, kMethod, kStatus, kSigma, kEpochs, kPasses, kTime, kError, kNonzeros, kColumns };
  enum Role { kSortRole = Qt::UserRole, kIdRole };

  explicit RunTable(RunList& runs, QObject* parent = nullptr);

  int rowCount(const QModelIndex& parent = {}) const override;
  int columnCount(const QModelIndex& parent = {}) const override;
  QVariant data(const QModelIndex& index, int role) const override;
  QVariant headerData(int section, Qt::Orientation orientation, int role) const override;
  Qt::ItemFlags flags(const QModelIndex& index) const override;
  bool setData(const QModelIndex& index, const QVariant& value, int role) override;

  /// Invalid when there is no such run.
  QModelIndex indexOf(int id) const;

 private:
  struct Cell {
    QString text;
    QVariant rank = {};  ///< to sort by, where the text would not do
    QVariant check = {};
    QVariant color = {};
    QString tip = {};

    bool operator==(const Cell&) const = default;
  };
  /// A copy of what is shown, so that views are told of each change before they can see it, and of no others.
  struct Row {
    int id;
    std::array<Cell, kColumns> cells;
  };

  Row rowOf(const Run& run) const;
  void follow();

  RunList& runs_;
  QString counted_;  ///< in the last column
  std::vector<Row> rows_;
};

}  // namespace pdscope
