#pragma once

#include "core/arrays/array.h"
#include "core/arrays/table_options.h"

namespace pdscope {

/// One column of a table, whether of numbers or of words.
struct TableColumn {
  bool holdsWords() const { return cells != nullptr; }

  std::string name;  ///< such as "column 3", where it has no heading
  ColumnType type = ColumnType::Number;
  Index numbers = -1;  ///< its place in the table's array
  std::shared_ptr<const std::vector<std::string>> cells = nullptr;
  bool keepsMarks = false;  ///< NA and the like are levels, not gaps
};

/// All the columns of one table, in the order of its file.
class TableColumns {
 public:
  /// `missing` lists further marks for a missing cell.
  TableColumns(const Array& table, const std::string& missing, Progress& progress);

  const std::vector<TableColumn>& all() const { return columns_; }
  /// By name, whatever its case; or by its place, where there is no header. Null unless there is exactly one.
  const TableColumn* find(const std::string& name) const;
  /// Likewise, but throws an InputError that lists the columns.
  const TableColumn& named(const std::string& name) const;

  /// Makes NA and the like levels of a column of words, but for the user's own marks.
  void keepMarksOf(const TableColumn& column) { columns_[&column - columns_.data()].keepsMarks = true; }
  /// The first word such as NA that counts as a gap although the user did not say so; empty without one.
  std::string firstMarkIn(const TableColumn& column) const;
  /// Whether any of its words is a number.
  bool hasNumberIn(const TableColumn& column) const;

  /// Empty for a missing cell.
  std::string wordAt(const TableColumn& column, Index row) const;
  /// Its different words, sorted.
  std::vector<std::string> levelsOf(const TableColumn& column) const;
  /// For each row, the place of its word among the levels; NaN for a missing cell, and −1 for any other word.
  Vector codesOf(const TableColumn& column, const std::vector<std::string>& levels) const;
  /// Its numbers; for words, their codes.
  Vector valuesOf(const TableColumn& column) const {
    return column.holdsWords() ? codesOf(column, levelsOf(column)) : Vector(numbers_->col(column.numbers));
  }

 private:
  bool isUsersMark(const std::string& word) const { return std::ranges::count(marks_, word) > 0; }

  Array::Dense numbers_;
  std::vector<TableColumn> columns_;
  std::vector<std::string> names_;
  std::vector<std::string> marks_;
};

}  // namespace pdscope
