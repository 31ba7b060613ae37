#pragma once

#include "core/io/workbook/xml_archive.h"

namespace pdscope {

/// A sheet's cells, laid out as the text of a table with tabs, in which line and column are the sheet's own.
class Sheet {
 public:
  /// Counted from 0. Cells must come row after row, from left to right.
  void put(Index row, Index column, std::string_view cell);
  /// Every row has the same number of cells.
  std::string text() const;

 private:
  struct Line {
    Index row;
    std::size_t start;  ///< in `cells_`
    Index width = 0;
  };
  std::string cells_;
  std::vector<Line> lines_;
  Index width_ = 0;
  double checkedBytes_ = 0;
};

/// What Excel's and LibreOffice's formats both offer.
class Workbook {
 public:
  virtual ~Workbook() = default;
  virtual std::vector<std::string> sheetNames() const = 0;
  virtual Sheet sheet(std::size_t index) const = 0;
};

inline constexpr const char* kXlsxMember = "xl/workbook.xml";
inline constexpr const char* kOdsMember = "content.xml";
/// The archive must outlive them.
std::unique_ptr<Workbook> openXlsx(const XmlArchive& archive);
std::unique_ptr<Workbook> openOds(const XmlArchive& archive);

/// Appends, up to the length that a spreadsheet's cell can have.
void appendToCell(std::string& cell, std::string_view piece);

}  // namespace pdscope
