#pragma once

#include <set>

#include "core/formats/workbook/xml_archive.h"

namespace pdscope {

/// A cell with the type that its workbook gives it. Only a Text is left to the guesses that are made for text tables.
struct SheetCell {
  enum class Type { Text, Number, Error };
  /// Of a formula. Programs that write workbooks without calculating them store none, or 0.
  enum class Result { NoFormula, Absent, Zero, Other };

  static SheetCell ofNumber(double value);
  /// Such as 96:00:00.
  static SheetCell ofDuration(double seconds);

  std::string text = {};  ///< dates and times are spelled as in ISO 8601, which can be read in one way only
  Type type = Type::Text;
  Result result = Result::NoFormula;
};

/// A sheet's cells, laid out as the text of a table with tabs, in which line and column are the sheet's own.
class Sheet {
 public:
  /// Counted from 1.
  struct Place {
    Index line;
    Index column;
  };

  /// Counted from 0. Cells must come row after row, from left to right.
  void put(Index row, Index column, const SheetCell& cell);
  /// Every row has the same number of cells.
  std::string text() const;

  /// A sheet of remarks has a number or two at most.
  bool holdsData() const { return numbers_ > 2; }
  /// Tells of the cells with an error, which count as missing; empty without any.
  std::string noteOnErrors() const;
  const std::vector<Place>& formulasWithoutResult() const { return withoutResult_; }
  /// Those in columns where no formula gives anything but 0.
  std::vector<Place> formulasAtZero() const;

 private:
  struct Line {
    Index row;
    std::size_t start;  ///< in `cells_`
    Index width = 0;
  };

  void tally(Place place, const SheetCell& cell);

  std::string cells_;
  std::vector<Line> lines_;
  Index width_ = 0;
  double checkedBytes_ = 0;
  Index numbers_ = 0;
  Index errors_ = 0;
  std::string firstError_;
  std::vector<Place> withoutResult_;
  std::vector<Place> atZero_;
  std::set<Index> calculatedColumns_;
};

/// What Excel's and LibreOffice's formats both offer.
class Workbook {
 public:
  struct Entry {
    std::string name;
    bool isHidden = false;
  };

  virtual ~Workbook() = default;
  virtual std::vector<Entry> entries() const = 0;
  virtual Sheet sheet(std::size_t index) const = 0;
  /// Whether its writer has marked the results of its formulas as yet to be calculated.
  virtual bool awaitsCalculation() const { return false; }
};

inline constexpr const char* kXlsxMember = "xl/workbook.xml";
inline constexpr const char* kOdsMember = "content.xml";
/// The archive must outlive them.
std::unique_ptr<Workbook> openXlsx(const XmlArchive& archive);
std::unique_ptr<Workbook> openOds(const XmlArchive& archive);

/// Appends, up to the length that a spreadsheet's cell can have.
void appendToCell(std::string& cell, std::string_view piece);

}  // namespace pdscope
