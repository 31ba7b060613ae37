#include "core/formats/workbook/xlsx_values.h"

#include <fmt/format.h>

#include <charconv>
#include <chrono>

#include "core/formats/text_encoding.h"

namespace pdscope {
namespace {

// The UTF-16 unit of the escape that the text starts with.
std::optional<std::uint16_t> escapedUnitAt(std::string_view text) {
  std::uint16_t unit = 0;
  if (text.size() < 7 || !text.starts_with("_x") || text[6] != '_') return std::nullopt;
  return std::from_chars(&text[2], &text[6], unit, 16).ptr == &text[6] ? std::optional(unit) : std::nullopt;
}

}  // namespace

// By its letters, outside its literal text and its colours.
NumberStyle styleOfCode(std::string_view code) {
  const std::string lower = lowerCase(code);
  std::string letters;
  for (std::size_t at = 0; at < lower.size(); ++at) {
    const char c = lower[at];
    if (c == '"' || c == '[') {
      const std::size_t end = std::min(lower.find(c == '"' ? '"' : ']', at + 1), lower.size());
      if (c == '[' && end > at + 1 && lower.find_first_not_of("hms", at + 1) == end) return NumberStyle::Duration;
      at = end;
    }
    if (c == '\\' || c == '_' || c == '*') ++at;
    letters += c;
  }
  const bool hasDay = letters.find_first_of("yd") != std::string::npos || letters.find("mmm") != std::string::npos;
  if (letters == "standard") return NumberStyle::Plain;
  if (letters.find_first_of("hs") == std::string::npos) return hasDay ? NumberStyle::Day : NumberStyle::Plain;
  return hasDay ? NumberStyle::DayAndClock : NumberStyle::Clock;
}

NumberStyle styleOfBuiltIn(Index id) {
  if ((id >= 14 && id <= 17) || (id >= 27 && id <= 31) || id == 36 || (id >= 50 && id <= 58)) return NumberStyle::Day;
  if ((id >= 18 && id <= 21) || (id >= 32 && id <= 35) || id == 45 || id == 47) return NumberStyle::Clock;
  return id == 22 ? NumberStyle::DayAndClock : id == 46 ? NumberStyle::Duration : NumberStyle::Plain;
}

SheetCell cellOfNumber(double number, NumberStyle style, bool countsFrom1904) {
  using namespace std::chrono;
  constexpr double kYear10000 = 2'958'466;
  constexpr double kTenYears = 3653;
  constexpr Index kMillisecondsADay = 86'400'000;
  if (style == NumberStyle::Plain || !(std::abs(number) < kYear10000)) return SheetCell::ofNumber(number);
  // A clock may hide the days since the start of a series, or a whole date.
  if (style == NumberStyle::Duration || (style == NumberStyle::Clock && number < kTenYears))
    return SheetCell::ofDuration(86'400 * number);
  const Index ticks = std::llround(number * kMillisecondsADay);
  const Index ofDay = (ticks % kMillisecondsADay + kMillisecondsADay) % kMillisecondsADay;
  // Excel counts a 29 February 1900, and has no earlier dates than 1900; LibreOffice has.
  const sys_days origin =
      countsFrom1904 ? sys_days(1904y / 1 / 1) : sys_days(1899y / 12 / 30) + days(number >= 0 && number < 60 ? 1 : 0);
  const year_month_day date = origin + days((ticks - ofDay) / kMillisecondsADay);
  const std::string calendar = fmt::format("{:04}-{:02}-{:02}", static_cast<int>(date.year()),
                                           static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()));
  if (style == NumberStyle::Day && ofDay == 0) return {calendar};
  return {calendar + ' ' + SheetCell::ofDuration(static_cast<double>(ofDay) / 1000).text};
}

std::string withoutExcelEscapes(std::string_view text) {
  std::string plain;
  while (!text.empty()) {
    // Two units in a row may be one character.
    std::string units;
    while (const std::optional<std::uint16_t> unit = escapedUnitAt(text)) {
      units += {static_cast<char>(*unit >> 8), static_cast<char>(*unit & 0xFF)};
      text.remove_prefix(7);
    }
    if (!units.empty()) plain += toUtf8(units, "UTF-16BE", Progress()).value_or("\uFFFD");
    const std::string_view literal = text.substr(0, text.find("_x", 1));
    plain += literal;
    text.remove_prefix(literal.size());
  }
  return plain;
}

}  // namespace pdscope
