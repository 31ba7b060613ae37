#include <charconv>
#include <chrono>
#include <map>

#include "core/base/error.h"
#include "core/base/memory.h"
#include "core/io/table/table_cells.h"
#include "core/io/text_encoding.h"
#include "core/io/workbook/sheet.h"

namespace pdscope {
namespace {

enum class NumberStyle { Plain, Day, Clock, DayAndClock };

// By the letters of a format such as dd.mm.yyyy, outside its literal text and its colours.
NumberStyle styleOfCode(std::string_view code) {
  std::string letters;
  for (std::size_t at = 0; at < code.size(); ++at) {
    const char c = code[at];
    if (c == '"' || c == '[') at = std::min(code.find(c == '"' ? '"' : ']', at + 1), code.size());
    if (c == '\\' || c == '_' || c == '*') ++at;
    letters += c;
  }
  letters = lowerCase(letters);
  const bool hasDay = letters.find_first_of("yd") != std::string::npos;
  if (letters == "standard") return NumberStyle::Plain;
  if (letters.find_first_of("hs") == std::string::npos) return hasDay ? NumberStyle::Day : NumberStyle::Plain;
  return hasDay ? NumberStyle::DayAndClock : NumberStyle::Clock;
}

NumberStyle styleOfBuiltIn(Index id) {
  if ((id >= 14 && id <= 17) || (id >= 27 && id <= 31) || (id >= 50 && id <= 58)) return NumberStyle::Day;
  if ((id >= 18 && id <= 21) || (id >= 45 && id <= 47)) return NumberStyle::Clock;
  return id == 22 ? NumberStyle::DayAndClock : NumberStyle::Plain;
}

// All but the sheets: their names and members, the styles and the shared strings.
struct XlsxParts final : XmlHandler {
  void open(std::string_view name, const Attributes& attributes) override {
    if (name == "sheet") sheets.emplace_back(attributes["name"], attributes["id"]);
    if (name == "workbookPr") countsFrom1904 = attributes["date1904"] == "1" || attributes["date1904"] == "true";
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

  std::vector<std::pair<std::string, std::string>> sheets;  // the name and the key of `members`
  std::map<std::string, std::string> members;
  std::map<Index, NumberStyle> formats;
  std::vector<NumberStyle> styles;
  std::vector<std::string> strings;
  Index elements = 0;
  bool countsFrom1904 = false;
  bool inCellStyles = false;
  bool inPhonetics = false;
  bool inText = false;
};

std::string textOfSerialDate(double serial, NumberStyle style, bool countsFrom1904) {
  using namespace std::chrono;
  constexpr Index kMillisecondsADay = 86'400'000;
  const Index ticks = std::llround(serial * kMillisecondsADay);
  const bool isDuration = style == NumberStyle::Clock && serial < 4;
  const Index ofDay = isDuration ? ticks : ticks % kMillisecondsADay;
  std::string clock = fmt::format("{:02}:{:02}:{:02}", ofDay / 3'600'000, ofDay / 60'000 % 60, ofDay / 1000 % 60);
  if (ofDay % 1000 != 0) clock += fmt::format(".{:03}", ofDay % 1000);
  if (isDuration) return clock;
  // Excel counts a 29 February 1900.
  const sys_days origin =
      countsFrom1904 ? sys_days(1904y / 1 / 1) : sys_days(1899y / 12 / 30) + days(serial < 60 ? 1 : 0);
  const year_month_day date = origin + days(ticks / kMillisecondsADay);
  const std::string calendar = fmt::format("{}-{:02}-{:02}", static_cast<int>(date.year()),
                                           static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()));
  return style == NumberStyle::Day && ofDay == 0 ? calendar : calendar + ' ' + clock;
}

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
    if (name == "c") sheet_.put(std::max<Index>(row_, 0), column_, shownText());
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

  std::string shownText() const {
    if (value_.empty() && hasFormula_ && type_ != "str")
      throw InputError(
          "line {}, column {} is a formula without a result. Open the workbook in a spreadsheet and save it", row_ + 1,
          column_ + 1);
    if (value_.empty()) return {};
    if (type_ == "b") return value_ == "0" ? "FALSE" : "TRUE";
    if (type_ == "s") {
      std::size_t index = parts_.strings.size();
      std::from_chars(value_.data(), value_.data() + value_.size(), index);
      if (index >= parts_.strings.size())
        throw InputError("the workbook is damaged: line {}, column {} names a text that it lacks", row_ + 1,
                         column_ + 1);
      return parts_.strings[index];
    }
    const NumberStyle style = style_ < std::ssize(parts_.styles) ? parts_.styles[style_] : NumberStyle::Plain;
    const std::optional<double> number = type_.empty() || type_ == "n" ? Cell{value_}.number() : std::nullopt;
    if (!number) return value_;
    constexpr double kYear10000 = 2'958'466;
    if (style != NumberStyle::Plain && *number >= 0 && *number < kYear10000)
      return textOfSerialDate(*number, style, parts_.countsFrom1904);
    return fmt::format("{}", *number);  // Excel writes 18.1 as 18.100000000000001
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

  std::vector<std::string> sheetNames() const override {
    std::vector<std::string> names(parts_.sheets.size());
    std::ranges::transform(parts_.sheets, names.begin(), [](const auto& sheet) { return sheet.first; });
    return names;
  }

  Sheet sheet(std::size_t index) const override {
    const auto member = parts_.members.find(parts_.sheets[index].second);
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
