#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <variant>

#include "core/arrays/table_facts.h"
#include "core/base/error.h"
#include "core/base/names.h"
#include "core/operators/partial_dct.h"
#include "core/operators/sparse_operator.h"

namespace pdscope {

/// Something in a file that is not a usable array of numbers. It is an error only when it is asked for.
struct Unreadable {
  std::string reason;  ///< completes "NAME …", such as "holds pickled Python objects"
};

/// One named thing in a file. Copies share the numbers.
struct Array {
  using Dense = std::shared_ptr<const Matrix>;
  using Sparse = std::shared_ptr<const SparseMatrix>;
  /// A matrix that a program lends to the library, or knows only by its products.
  using Lent = std::shared_ptr<const Operator>;
  /// A std::string is a text member of an archive.
  using Content = std::variant<Dense, Sparse, DctRows, std::string, Unreadable, Lent>;

  std::string name;
  /// As the file has it. Content is always a matrix: no axes give 1×1, one axis a column, and further axes are
  /// folded into the columns, the first of them fastest.
  Indices shape;
  Content content;
  Dense imaginary = nullptr;                  ///< set for complex data
  std::string storedAs = "float64";           ///< the file's own type, for people to read
  std::vector<std::string> columnNames = {};  ///< from a table's header; empty, or one a column
  /// A table's first column, where that names the rows: its heading, and then a name a row. Otherwise empty.
  std::vector<std::string> rowNames = {};
  Indices blankRows = {};  ///< for each blank row that a table had below its header, the number of rows before it
  std::vector<TextColumn> textColumns = {};             ///< of a table; those that name its rows too
  std::shared_ptr<const TablePlaces> places = nullptr;  ///< null unless it is from a table
  std::optional<Index> firstFeature = {};               ///< of LIBSVM text: the number of its first column, 0 or 1

  static Array ofScalar(std::string name, double value);
  static Array ofVector(std::string name, const Vector& values);
  static Array ofMatrix(std::string name, Matrix values);
  static Array ofText(std::string name, std::string text);
  /// Text with a name a line, and its inverse, which is empty for anything but text.
  static Array ofLines(std::string name, std::vector<std::string> lines);
  std::vector<std::string> lines() const;

  /// A `pattern` that ends in _ stands for all names that begin so.
  bool isCalled(std::string_view pattern) const {
    return pattern.ends_with('_') ? name.starts_with(pattern) : name == pattern;
  }
  Array renamed(std::string newName) const;

  Index rows() const;
  Index cols() const;
  bool holdsNumbers() const;
  /// Such as "27×258", "258" or "scalar".
  std::string shapeText() const;
  /// Such as "line 8, column 3 (dose) of trial.csv", or "row 7, column 2 (counted from 1)".
  std::string placeText(Index row, Index column) const;
  /// Those rows or columns of a matrix, in that order, with their names and places.
  Array withRows(const Indices& chosen, Progress& progress) const;
  Array withColumns(const Indices& chosen, Progress& progress) const;

  /// The real part as a stored matrix. Throws InputError when there are no numbers, or they would not fit in memory.
  Dense dense(Progress& progress) const;
};

/// Throws an InputError for a shape from a file whose items could not be counted in an Index.
void requireCountable(const Indices& shape);

struct Signal;

/// All that one file holds.
struct Dataset {
  std::filesystem::path path;
  std::string format;              ///< such as "NumPy archive"
  std::vector<std::string> notes;  ///< each choice that was made in reading it, as a short sentence
  std::vector<Array> arrays;
  /// For sound or a picture: the one array with its medium.
  std::shared_ptr<const Signal> signal = nullptr;
  std::shared_ptr<const TableReading> table = nullptr;  ///< for a text table or a workbook

  /// Null when there is none.
  const Array* find(std::string_view name) const;
  /// Empty when there is no such member, or it is not text.
  std::string text(std::string_view name) const;
  /// The value that such a text names. Throws an InputError for any other.
  template <class Enum>
  Enum choice(std::string_view name) const {
    const std::optional<Enum> value = fromName<Enum>(text(name));
    if (!value) throw InputError("{}: {} is not one that this version knows", path.string(), name);
    return *value;
  }
  /// The array of that name or, for an empty name, the only one. Throws an InputError that lists what there is.
  const Array& pick(std::string_view name) const;
};

/// What a format can hold.
enum class Capacity {
  OneArray,  ///< .npy, .mtx, .cfl
  Table,     ///< .csv, .tsv, .txt: arrays of equal height side by side
  Archive,   ///< .npz, .mat: any number of named arrays
};

}  // namespace pdscope
