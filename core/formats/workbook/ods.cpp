#include "core/base/error.h"
#include "core/base/memory.h"
#include "core/formats/table/table_cells.h"
#include "core/formats/workbook/sheet.h"

namespace pdscope {
namespace {

// Such as PT96H30M00S or -P1DT2H. Months and years have no fixed length.
std::optional<double> secondsOfDuration(std::string_view text) {
  constexpr double kMostSeconds = 1e12;
  const double sign = text.starts_with('-') ? -1 : 1;
  double seconds = 0;
  bool isPastDays = false;
  for (text.remove_prefix(text.find('P') + 1); !text.empty();) {
    const std::size_t end = text.find_first_of("YMDTHS");
    if (end == std::string_view::npos) return std::nullopt;
    const char unit = text[end];
    const double count = end == 0 ? 0 : Cell{text.substr(0, end)}.number().value_or(kNaN);
    isPastDays = isPastDays || unit == 'T';
    if (!isPastDays && unit != 'D' && count != 0) return std::nullopt;
    seconds += count * (unit == 'D' ? 86'400 : unit == 'H' ? 3600 : unit == 'M' ? 60 : 1);
    text.remove_prefix(end + 1);
  }
  return std::abs(seconds) < kMostSeconds ? std::optional(sign * seconds) : std::nullopt;
}

// What is known of a cell from its attributes, and the text that it shows.
struct OdsCell {
  static OdsCell of(const XmlHandler::Attributes& attributes) {
    OdsCell cell{.type = std::string(attributes["value-type"]),
                 .hasFormula = !attributes["formula"].empty(),
                 .isMarkedAsError = attributes.says("value-type", "error")};
    const bool hasOwnAttribute =
        cell.type == "date" || cell.type == "time" || cell.type == "boolean" || cell.type == "string";
    cell.value = attributes[hasOwnAttribute ? cell.type + "-value" : "value"];
    return cell;
  }

  SheetCell finished() const {
    using enum SheetCell::Result;
    SheetCell cell = typedValue();
    const bool isZero = cell.type == SheetCell::Type::Number && cell.text == "0";
    if (hasFormula) cell.result = value.empty() && !hasParagraph && type != "string" ? Absent : isZero ? Zero : Other;
    return cell;
  }

  // Older programs store an error as the number 0, and only show it, in their user's language.
  bool isError() const {
    return isMarkedAsError || (hasFormula && (shown.starts_with("Err:") ||
                                              (shown.starts_with('#') && shown[1] >= 'A' && shown[1] <= 'Z')));
  }

  SheetCell typedValue() const {
    if (isError()) return {shown, SheetCell::Type::Error};
    if (type.empty() || value.empty()) return {shown};
    if (const std::optional<double> seconds = type == "time" ? secondsOfDuration(value) : std::nullopt)
      return SheetCell::ofDuration(*seconds);
    const std::optional<double> number = type != "string" ? Cell{value}.number() : std::nullopt;
    return number ? SheetCell::ofNumber(*number) : SheetCell{value};
  }

  std::string type = {};
  std::string value = {};
  std::string shown = {};
  bool hasFormula = false;
  bool isMarkedAsError = false;
  bool hasParagraph = false;
};

// Lists the sheets, and lays out the one that is wanted.
class OdsReader final : public XmlHandler {
 public:
  explicit OdsReader(std::size_t wanted) : wanted_(wanted) {}

  void open(std::string_view name, const Attributes& attributes) override {
    ++depth_;
    listSheets(name, attributes);
    if (foreignDepth_ > 0 || !isWanted()) return;
    if (cellDepth_ > 0) {
      openWithinCell(name, attributes);
    } else if (name == "table-row") {
      rowRepeats_ = attributes.count("number-rows-repeated", 1);
      column_ = 0;
      cells_.clear();
    } else if (name == "table-cell" || name == "covered-table-cell") {
      columnRepeats_ = attributes.count("number-columns-repeated", 1);
      cell_ = OdsCell::of(attributes);
      cellDepth_ = depth_;
    }
  }

  void close(std::string_view name) override {
    if (name == "table") --tables_;
    if (depth_ == foreignDepth_) foreignDepth_ = 0;
    if (depth_ == cellDepth_) {
      SheetCell cell = cell_.finished();
      if (!cell.text.empty() || cell.type == SheetCell::Type::Error || cell.result == SheetCell::Result::Absent)
        cells_.push_back({column_, columnRepeats_, std::move(cell)});
      column_ += columnRepeats_;
      cellDepth_ = 0;
    }
    if (name == "table-row" && cellDepth_ == 0 && isWanted()) endRow();
    --depth_;
  }

  void text(std::string_view piece) override {
    if (cellDepth_ > 0 && depth_ > cellDepth_ && foreignDepth_ == 0) appendToCell(cell_.shown, piece);
  }

  std::vector<Workbook::Entry> entries;
  Sheet sheet;

 private:
  struct RepeatedCell {
    Index column;
    Index count;
    SheetCell value;
  };

  bool isWanted() const { return tables_ == 1 && entries.size() == wanted_ + 1; }

  // A sheet is hidden by its style.
  void listSheets(std::string_view name, const Attributes& attributes) {
    constexpr std::size_t kMostSheets = 10'000;
    if (name == "style") style_ = attributes["name"];
    if (name == "table-properties" && attributes.says("display", "false")) hidingStyles_.insert(style_);
    if (name == "table" && tables_++ == 0)
      entries.push_back(
          {std::string(attributes["name"]), hidingStyles_.contains(std::string(attributes["style-name"]))});
    if (std::max(entries.size(), hidingStyles_.size()) > kMostSheets)
      throw InputError("the workbook has more than {} sheets", kMostSheets);
  }

  // Only a cell's own paragraphs are its text. Remarks, text boxes and drawings are merely anchored to it.
  void openWithinCell(std::string_view name, const Attributes& attributes) {
    const bool isParagraph = name == "p" || name == "h";
    if (isParagraph != (depth_ == cellDepth_ + 1) || name == "annotation") {
      foreignDepth_ = depth_;
    } else if (isParagraph) {
      if (!cell_.shown.empty()) text(" ");
      cell_.hasParagraph = true;
    } else if (name == "s" || name == "tab" || name == "line-break") {
      text(std::string(std::min<Index>(attributes.count("c", 1), 256), ' '));
    }
  }

  // Empty rows are repeated a million times, to the end of the sheet.
  void endRow() {
    double bytes = 0;
    for (const RepeatedCell& cell : cells_)
      bytes += static_cast<double>(cell.count) * static_cast<double>(cell.value.text.size() + 9);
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
  int tables_ = 0;  // that are open, one within the other
  Index depth_ = 0;
  Index cellDepth_ = 0;     // of the cell that is open, or 0
  Index foreignDepth_ = 0;  // likewise, of something in it that is not its text
  std::string style_;
  std::set<std::string> hidingStyles_;
  Index row_ = 0;
  Index column_ = 0;
  Index rowRepeats_ = 1;
  Index columnRepeats_ = 1;
  std::vector<RepeatedCell> cells_;
  OdsCell cell_;
};

// All sheets lie in one document. The pass that finds their names also reads the first.
class Ods final : public Workbook {
 public:
  explicit Ods(const XmlArchive& archive) : archive_(archive) { archive.read(kOdsMember, first_); }

  std::vector<Entry> entries() const override { return first_.entries; }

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
