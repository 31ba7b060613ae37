#pragma once

#include <memory>
#include <string>

#include "core/base/names.h"
#include "core/base/types.h"

/// What a table tells beside its numbers.
namespace pdscope {

/// An Identifier or a Date may be written as a number. An Axis is a first column that only rises or only falls.
enum class ColumnType { Number, Complex, Truth, Axis, Identifier, Date, Category, Text };

template <>
inline constexpr auto kNames<ColumnType> =
    std::to_array<Named<ColumnType>>({{ColumnType::Number, "number", "numbers"},
                                      {ColumnType::Complex, "complex", "complex numbers"},
                                      {ColumnType::Truth, "truth", "true or false"},
                                      {ColumnType::Axis, "axis", "an axis"},
                                      {ColumnType::Identifier, "identifier", "identifiers"},
                                      {ColumnType::Date, "date", "dates or times"},
                                      {ColumnType::Category, "category", "categories"},
                                      {ColumnType::Text, "text", "text"}});

/// A column that is no part of the numbers.
struct TextColumn {
  std::string name;
  ColumnType type = ColumnType::Text;
  Index before = 0;  ///< the columns of numbers to its left
  std::shared_ptr<const std::vector<std::string>> cells = nullptr;
};

/// Where the numbers of an array stand in their file, counted from 1.
struct TablePlaces {
  std::string file;
  Indices lines = {};                  ///< of each row
  Indices columns = {};                ///< of each column
  std::vector<ColumnType> types = {};  ///< likewise
  char groupMark = 0;                  ///< of thousands, where the numbers showed one
};

/// How a whole file was read as a table.
struct TableReading {
  struct Line {
    enum class Role { Skipped, Header, Data };
    Index number;
    Role role;
    std::vector<std::string> cells;
  };

  std::vector<std::string> headings = {};  ///< of all its columns, those left out too
  Indices taken = {};                      ///< the places of the columns of numbers
  std::vector<std::string> found = {};     ///< the items of --columns and --exclude that it has
  std::vector<Line> excerpt = {};          ///< its start and its end, when a preview was asked for
  std::vector<std::string> sheets = {};    ///< of a workbook
  std::string sheet = {};                  ///< the one that was read
};

}  // namespace pdscope
