#include <charconv>
#include <map>

#include "core/base/error.h"
#include "core/base/memory.h"
#include "core/formats/table/table_cells.h"
#include "core/formats/workbook/xlsx_values.h"

namespace pdscope {
namespace {

// All but the sheets: their names and members, the styles and the shared strings.
struct XlsxParts final : XmlHandler {
  void open(std::string_view name, const Attributes& attributes) override {
    const auto isSet = [&](std::string_view flag) {
      return attributes.says(flag, "1") || attributes.says(flag, "true");
    };
    if (name == "sheet") {
      sheets.push_back({std::string(attributes["name"]), attributes["state"].ends_with("idden")});
      sheetKeys.emplace_back(attributes["id"]);
    }
    // Excel 2013 adds a second workbookPr, which says nothing of dates.
    if (name == "workbookPr" && isSet("date1904")) countsFrom1904 = true;
    if (name == "calcPr" && isSet("fullCalcOnLoad")) awaitsCalculation = true;
    if (name == "Relationship") {
      const std::string target(attributes["Target"]);
      members[std::string(attributes["Id"])] = target.starts_with('/') ? target.substr(1) : "xl/" + target;
    }
    if (name == "numFmt") formats.try_emplace(attributes.count("numFmtId", 0), styleOfCode(attributes["formatCode"]));
    if (name == "cellXfs") inCellStyles = true;
    if (name == "xf" && inCellStyles) {
      const Index id = attributes.count("numFmtId", 0);
      styles.push_back(formats.contains(id) ? formats[id] : styleOfBuiltIn(id));
    }
    if (name == "si") strings.emplace_back();
    if (name == "rPh") inPhonetics = true;
    inText = name == "t" && !inPhonetics && !strings.empty();
    // Each element may be kept, and they pack a thousandfold.
    if (++elements % (1 << 20) == 0) requireMemory(128.0 * static_cast<double>(elements), "the workbook");
  }
  void close(std::string_view name) override {
    if (name == "cellXfs") inCellStyles = false;
    if (name == "rPh") inPhonetics = false;
    inText = false;
  }
  void text(std::string_view piece) override {
    if (inText) appendToCell(strings.back(), piece);
  }

  std::vector<Workbook::Entry> sheets;
  std::vector<std::string> sheetKeys;  // of `members`
  std::map<std::string, std::string> members;
  std::map<Index, NumberStyle> formats;
  std::vector<NumberStyle> styles;
  std::vector<std::string> strings;
  Index elements = 0;
  bool countsFrom1904 = false;
  bool awaitsCalculation = false;
  bool inCellStyles = false;
  bool inPhonetics = false;
  bool inText = false;
};

class XlsxSheetReader final : public XmlHandler {
 public:
  XlsxSheetReader(const XlsxParts& parts, Sheet& sheet) : parts_(parts), sheet_(sheet) {}

  void open(std::string_view name, const Attributes& attributes) override {
    if (name == "row") {
      row_ = attributes.count("r", row_ + 2) - 1;
      column_ = -1;
      if (row_ < 0) throw InputError("the workbook is damaged: it has a row 0");
    } else if (name == "c") {
      startCell(attributes);
    }
    hasFormula_ = hasFormula_ || name == "f";
    inPhonetics_ = inPhonetics_ || name == "rPh";
    inValue_ = (name == "v" || name == "t") && !inPhonetics_;
  }
  void close(std::string_view name) override {
    inValue_ = false;
    if (name == "rPh") inPhonetics_ = false;
    if (name == "c") sheet_.put(std::max<Index>(row_, 0), column_, finishedCell());
  }
  void text(std::string_view piece) override {
    if (inValue_) appendToCell(value_, piece);
  }

 private:
  void startCell(const Attributes& attributes) {
    Index place = 0;
    for (const char letter : attributes["r"].substr(0, 4)) {
      if (letter >= 'A' && letter <= 'Z') place = 26 * place + (letter - 'A' + 1);
    }
    column_ = place > 0 ? place - 1 : column_ + 1;
    type_ = attributes["t"];
    style_ = attributes.count("s", 0);
    value_.clear();
    hasFormula_ = false;
  }

  SheetCell finishedCell() const {
    using enum SheetCell::Result;
    SheetCell cell = typedValue();
    if (hasFormula_)
      cell.result = value_.empty() && type_ != "str" ? Absent : value_ == "0" && isNumeric() ? Zero : Other;
    return cell;
  }

  bool isNumeric() const { return type_.empty() || type_ == "n"; }

  SheetCell typedValue() const {
    if (value_.empty()) return {};
    if (type_ == "b") return {value_ == "0" || value_ == "false" ? "FALSE" : "TRUE"};
    if (type_ == "e") return {value_, SheetCell::Type::Error};
    if (type_ == "s") {
      std::size_t index = parts_.strings.size();
      std::from_chars(value_.data(), value_.data() + value_.size(), index);
      if (index >= parts_.strings.size())
        throw InputError("the workbook is damaged: line {}, column {} names a text that it lacks", row_ + 1,
                         column_ + 1);
      return {withoutExcelEscapes(parts_.strings[index])};
    }
    const std::optional<double> number = isNumeric() ? Cell{value_}.number() : std::nullopt;
    if (!number) return {withoutExcelEscapes(value_)};
    return cellOfNumber(*number, style_ < std::ssize(parts_.styles) ? parts_.styles[style_] : NumberStyle::Plain,
                        parts_.countsFrom1904);
  }

  const XlsxParts& parts_;
  Sheet& sheet_;
  Index row_ = -1;
  Index column_ = 0;
  Index style_ = 0;
  std::string type_;
  std::string value_;
  bool hasFormula_ = false;
  bool inPhonetics_ = false;
  bool inValue_ = false;
};

class Xlsx final : public Workbook {
 public:
  explicit Xlsx(const XmlArchive& archive) : archive_(archive) {
    for (const char* member : {kXlsxMember, "xl/_rels/workbook.xml.rels"}) archive.read(member, parts_);
    for (const char* member : {"xl/styles.xml", "xl/sharedStrings.xml"}) {
      if (archive.has(member)) archive.read(member, parts_);
    }
  }

  std::vector<Entry> entries() const override { return parts_.sheets; }
  bool awaitsCalculation() const override { return parts_.awaitsCalculation; }

  Sheet sheet(std::size_t index) const override {
    const auto member = parts_.members.find(parts_.sheetKeys[index]);
    if (member == parts_.members.end()) throw InputError("the workbook is damaged: the sheet has no content");
    Sheet cells;
    XlsxSheetReader reader(parts_, cells);
    archive_.read(member->second, reader);
    return cells;
  }

 private:
  const XmlArchive& archive_;
  XlsxParts parts_;
};

}  // namespace

std::unique_ptr<Workbook> openXlsx(const XmlArchive& archive) { return std::make_unique<Xlsx>(archive); }

}  // namespace pdscope
