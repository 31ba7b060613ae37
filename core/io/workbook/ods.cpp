#include "core/base/error.h"
#include "core/base/memory.h"
#include "core/io/workbook/sheet.h"

namespace pdscope {
namespace {

// PT12H30M00S gives 12:30:00.
std::string clockOfDuration(std::string_view duration) {
  std::string clock;
  for (const char character : duration.substr(duration.find('T') + 1)) {
    if (character != 'S') clock += character == 'H' || character == 'M' ? ':' : character;
  }
  return clock;
}

// Lists the sheets, and lays out the one that is wanted.
class OdsReader final : public XmlHandler {
 public:
  explicit OdsReader(std::size_t wanted) : wanted_(wanted) {}

  void open(std::string_view name, const Attributes& attributes) override {
    constexpr std::size_t kMostSheets = 10'000;
    if (name == "table" && tables_++ == 0) names.emplace_back(attributes["name"]);
    if (names.size() > kMostSheets) throw InputError("the workbook has more than {} sheets", kMostSheets);
    if (name == "annotation") ++remarks_;
    if (!isWanted()) return;
    if (name == "table-row") {
      rowRepeats_ = attributes.count("number-rows-repeated", 1);
      column_ = 0;
      cells_.clear();
    } else if (isCell(name)) {
      startCell(attributes);
    } else if (name == "p") {
      if (takesText_ && !value_.empty()) appendToCell(value_, " ");
      inParagraph_ = true;
    } else if (name == "s" || name == "tab") {
      text(" ");
    }
  }

  void close(std::string_view name) override {
    if (name == "table") --tables_;
    if (name == "annotation") --remarks_;
    if (!isWanted()) return;
    if (name == "p") inParagraph_ = false;
    if (isCell(name)) {
      if (!value_.empty()) cells_.push_back({column_, columnRepeats_, value_});
      column_ += columnRepeats_;
    }
    if (name == "table-row") endRow();
  }

  void text(std::string_view piece) override {
    if (isWanted() && inParagraph_ && takesText_) appendToCell(value_, piece);
  }

  std::vector<std::string> names;
  Sheet sheet;

 private:
  struct RepeatedCell {
    Index column;
    Index count;
    std::string value;
  };

  static bool isCell(std::string_view name) { return name == "table-cell" || name == "covered-table-cell"; }
  bool isWanted() const { return tables_ == 1 && remarks_ == 0 && !names.empty() && names.size() - 1 == wanted_; }

  void startCell(const Attributes& attributes) {
    columnRepeats_ = attributes.count("number-columns-repeated", 1);
    const std::string_view type = attributes["value-type"];
    takesText_ = type.empty() || type == "string";
    value_ = takesText_ ? "" : attributes["value"];
    if (type == "date") value_ = attributes["date-value"];
    if (type == "time") value_ = clockOfDuration(attributes["time-value"]);
    if (type == "boolean") value_ = attributes["boolean-value"];
  }

  // Empty rows are repeated a million times, to the end of the sheet.
  void endRow() {
    double bytes = 0;
    for (const RepeatedCell& cell : cells_)
      bytes += static_cast<double>(cell.count) * static_cast<double>(cell.value.size() + 9);
    requireMemory(bytes * static_cast<double>(rowRepeats_), "the sheet");
    for (Index row = row_; row < row_ + rowRepeats_ && bytes > 0; ++row) {
      for (const RepeatedCell& cell : cells_) {
        for (Index k = 0; k < cell.count; ++k) sheet.put(row, cell.column + k, cell.value);
      }
    }
    row_ += rowRepeats_;
    cells_.clear();
  }

  std::size_t wanted_;
  int tables_ = 0;   // that are open, one within the other
  int remarks_ = 0;  // likewise
  Index row_ = 0;
  Index column_ = 0;
  Index rowRepeats_ = 1;
  Index columnRepeats_ = 1;
  std::vector<RepeatedCell> cells_;
  std::string value_;
  bool takesText_ = false;
  bool inParagraph_ = false;
};

// All sheets lie in one document. The pass that finds their names also reads the first.
class Ods final : public Workbook {
 public:
  explicit Ods(const XmlArchive& archive) : archive_(archive) { archive.read(kOdsMember, first_); }

  std::vector<std::string> sheetNames() const override { return first_.names; }

  Sheet sheet(std::size_t index) const override {
    if (index == 0) return first_.sheet;
    OdsReader reader(index);
    archive_.read(kOdsMember, reader);
    return std::move(reader.sheet);
  }

 private:
  const XmlArchive& archive_;
  OdsReader first_{0};
};

}  // namespace

std::unique_ptr<Workbook> openOds(const XmlArchive& archive) { return std::make_unique<Ods>(archive); }

}  // namespace pdscope
