#include "core/formats/table/cell_values.h"

#include <array>

#include "core/formats/table/table_cells.h"
#include "core/formats/text_encoding.h"

namespace pdscope {
namespace {

constexpr auto kCurrencies = std::to_array<std::string_view>({"$", "€", "£", "¥", "₹", "USD", "EUR", "GBP", "CHF"});

bool isListed(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

std::size_t digitsAtStart(std::string_view text) { return std::min(text.find_first_not_of("0123456789"), text.size()); }

bool takePrefix(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text = trimmedCell(text.substr(prefix.size()));
  return true;
}

double takeSign(std::string_view& text) {
  if (takePrefix(text, "-") || takePrefix(text, "\u2212")) return -1;
  takePrefix(text, "+");
  return 1;
}

// Without a sign.
std::optional<CellValue> groupedValue(std::string_view text) {
  static constexpr auto kMarks = std::to_array<std::string_view>({",", ".", " ", "'", "\u00A0", "\u202F", "\u2019"});
  std::size_t count = digitsAtStart(text);
  if (count < 1 || count > 3 || text[0] == '0') return std::nullopt;
  std::string plain(text.substr(0, count));
  text.remove_prefix(count);
  const auto* mark = std::ranges::find_if(kMarks, [&](std::string_view each) { return text.starts_with(each); });
  if (mark == kMarks.end()) return std::nullopt;
  for (; text.starts_with(*mark); text.remove_prefix(mark->size() + count)) {
    count = digitsAtStart(text.substr(mark->size()));
    if (count != 3) return std::nullopt;
    plain += text.substr(mark->size(), count);
  }
  if (!text.empty() && ((text[0] != '.' && text[0] != ',') || digitsAtStart(text.substr(1)) + 1 != text.size()))
    return std::nullopt;
  const std::optional<double> value = Cell{plain.append(text)}.number();
  if (!value) return std::nullopt;
  return CellValue{.real = *value, .digits = text, .groupMark = mark->size() == 1 ? mark->front() : ' '};
}

// Without a sign.
std::optional<CellValue> magnitudeOf(std::string_view text, char groupMark) {
  if (text.empty() || (digitsAtStart(text) == 0 && text[0] != '.')) return std::nullopt;
  if (groupMark == 0 || text.find(groupMark) == std::string_view::npos) {
    if (const std::optional<double> value = Cell{text}.number()) return CellValue{.real = *value, .digits = text};
  }
  return groupedValue(text);
}

std::optional<CellValue> complexValue(std::string_view text) {
  if (text.ends_with("im")) text.remove_suffix(1);  // as Julia writes it
  if (!text.ends_with('i') && !text.ends_with('j')) return std::nullopt;
  const std::string_view both = trimmedCell(text.substr(0, text.size() - 1));
  std::size_t sign = both.find_last_of("+-");
  if (sign != std::string_view::npos && sign > 1 && (both[sign - 1] == 'e' || both[sign - 1] == 'E'))
    sign = both.find_last_of("+-", sign - 1);
  // NumPy once wrote 1+-2j.
  const std::size_t end = sign == std::string_view::npos ? 0 : sign - (sign > 1 && both[sign - 1] == '+' ? 1 : 0);
  std::string_view second = both.substr(sign == std::string_view::npos ? 0 : sign);
  const double direction = takeSign(second);
  const std::optional<double> imaginary = Cell{second}.number();
  const std::optional<double> real = end == 0 ? 0 : Cell{trimmedCell(both.substr(0, end))}.number();
  if (!real || !imaginary) return std::nullopt;
  return CellValue{.real = *real, .imaginary = direction * *imaginary, .digits = both};
}

// Takes a currency from either end, or a unit from the end.
std::string_view takeUnit(std::string_view& text) {
  for (const std::string_view currency : kCurrencies) {
    if (takePrefix(text, currency)) return currency;
  }
  const std::size_t last = text.find_last_of("0123456789");
  if (last == std::string_view::npos) return {};
  const std::string_view unit = trimmedCell(text.substr(last + 1));
  // 1A and 2m are more often names.
  const bool isName = last + 2 == text.size() && unit != "%" && unit != "$";
  if (unit.empty() || isName || unit == "-" || !isUnit(unit)) return {};
  text = text.substr(0, last + 1);
  return unit;
}

// The nearest number to the decimal fraction, which a division can miss.
double hundredthOf(const CellValue& value) {
  return Cell{std::string(value.digits) + "e-2"}.number().value_or(value.real / 100);
}

bool isSimpleUnit(std::string_view text) {
  if (isListed(lowerCase(text),
               {"volt",   "volts",    "second", "seconds", "sec", "min", "minutes", "hours", "day",  "days",
                "years",  "deg",      "degc",   "degf",    "ppm", "ppb", "rpm",     "psi",   "a.u.", "au",
                "counts", "sequence", "ampere", "lb",      "lbs", "mph", "mmhg",    "db",    "dbm",  "percent"}))
    return true;
  if (isListed(text, {"%", "‰", "°", "°C", "°F", "C", "h", "ft"}) || std::ranges::count(kCurrencies, text) > 0)
    return true;
  for (const std::string_view prefix : {"", "p", "n", "u", "µ", "μ", "m", "c", "d", "h", "k", "M", "G"}) {
    if (text.starts_with(prefix) &&
        isListed(text.substr(prefix.size()), {"s", "m",  "g",  "l",   "L",   "V", "A",  "W", "Wh",  "J",  "N",
                                              "K", "Hz", "Pa", "bar", "mol", "M", "eV", "Ω", "Ohm", "rad"}))
      return true;
  }
  return false;
}

}  // namespace

std::optional<CellValue> spelledValue(std::string_view text, char groupMark) {
  if (isListed(text, {"TRUE", "True", "true", "WAHR"})) return CellValue{.real = 1, .unit = kTruthUnit};
  if (isListed(text, {"FALSE", "False", "false", "FALSCH"})) return CellValue{.real = 0, .unit = kTruthUnit};
  const bool isBracketed = text.size() > 2 && text.front() == '(' && text.back() == ')';
  if (isBracketed) text = trimmedCell(text.substr(1, text.size() - 2));
  if (std::optional<CellValue> value = complexValue(text)) return value;
  double sign = takeSign(text);
  const std::string_view unit = takeUnit(text);
  if (!unit.empty()) sign *= takeSign(text);
  std::optional<CellValue> value = magnitudeOf(text, groupMark);
  // Accountants bracket a loss, but (1) alone is more often a label.
  if (!value || (isBracketed && unit.empty() && text.size() == 1)) return std::nullopt;
  if (unit == "%") value->real = value->groupMark == 0 ? hundredthOf(*value) : value->real / 100;
  value->real *= isBracketed ? -1 : sign;
  value->unit = unit;
  return value;
}

bool isUnit(std::string_view text) {
  if (text == "-" || ((text.starts_with('[') || text.starts_with('(')) && (text.ends_with(']') || text.ends_with(')'))))
    return true;
  if (text.starts_with("1/")) text.remove_prefix(2);
  text = text.substr(
      0, std::min({text.find_first_of("/^*"), text.find("-1"), text.find("²"), text.find("³"), text.find("⁻")}));
  return isSimpleUnit(text);
}

}  // namespace pdscope
