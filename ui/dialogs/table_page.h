#pragma once

#include <QComboBox>
#include <QLineEdit>
#include <QTableWidget>

#include "core/arrays/array.h"
#include "core/arrays/table_options.h"
#include "ui/widgets/number_field.h"

namespace pdscope {

/// Shows a table's file with the block that was taken marked, and lets the user choose another.
class TablePage : public QWidget {
  Q_OBJECT

 public:
  TablePage();

  /// The dataset must be a table that was read for a preview.
  void showTable(const Dataset& dataset);
  /// They hold for all the tables of a problem.
  const TableOptions& options() const { return options_; }

 signals:
  void optionsChanged();
  void sheetChosen(const QString& sheet);

 private:
  void takeFields();
  void toggleColumn(int column);
  void startAtRow(int row);

  TableOptions options_;
  std::shared_ptr<const TableReading> reading_;
  QTableWidget* cells_ = new QTableWidget;
  QComboBox* sheet_ = new QComboBox;
  NumberField* skipRows_ = new NumberField({.whole = true, .mayBeEmpty = true});
  NumberField* takeRows_ = new NumberField({.least = 1, .whole = true, .mayBeEmpty = true});
  QLineEdit* columns_ = new QLineEdit;
  QLineEdit* exclude_ = new QLineEdit;
  QLineEdit* missing_ = new QLineEdit;
  QComboBox* decimal_;
};

}  // namespace pdscope
