#include "core/arrays/column_types.h"

#include <set>

#include "core/arrays/dates.h"
#include "core/base/text.h"

namespace pdscope {
namespace {

bool areDistinct(const ConstView& values) {
  std::vector<double> sorted(values.begin(), values.end());
  std::ranges::sort(sorted);
  return std::ranges::adjacent_find(sorted) == sorted.end();
}

// Such as 20240131.
bool isPackedDate(double value) {
  const double month = std::floor(std::fmod(value, 1e4) / 100);
  const double day = std::fmod(value, 100);
  return value > 1900e4 && value < 2101e4 && month >= 1 && month <= 12 && day >= 1 && day <= 31;
}

// In seconds or in milliseconds, between 1998 and 2039.
bool isUnixTime(double value) { return (value > 9e8 && value < 2.2e9) || (value > 9e11 && value < 2.2e12); }

// Days as a spreadsheet counts them, between 1970 and 2060, where the cells have lost their format.
bool isSerialDate(double value) { return value > 25'568 && value < 58'441; }

}  // namespace

ColumnType typeOfText(const std::vector<std::string>& cells) {
  const auto isGap = [](const std::string& cell) { return cell.empty() || isMarkOfMissing(cell); };
  const std::size_t filled = cells.size() - std::ranges::count_if(cells, isGap);
  if (filled > 0 && std::ranges::all_of(cells, [&](const std::string& cell) { return isGap(cell) || isDate(cell); }))
    return ColumnType::Date;
  std::set<std::string_view> levels;
  for (const std::string& cell : cells) {
    if (!isGap(cell)) levels.insert(cell);
    if (2 * levels.size() > filled) return ColumnType::Text;
  }
  return ColumnType::Category;
}

bool isAxis(const ConstView& values) {
  const std::span all(values.data(), values.size());
  const auto keepsOrder = [&](auto order) { return std::ranges::adjacent_find(all, std::not_fn(order)) == all.end(); };
  return values.size() > 2 && (keepsOrder(std::less()) || keepsOrder(std::greater()));
}

ColumnType typeOfNumbers(std::string_view name, const ConstView& values, bool isFirst) {
  constexpr Index kTellingCount = 8;
  const auto all = [&](auto test) { return std::all_of(values.begin(), values.end(), test); };
  const bool areWhole = all([](double value) { return value == std::floor(value); });
  const std::string lower = lowerCase(name);
  const bool namesTimes = lower.find("time") != std::string::npos || lower.find("date") != std::string::npos;
  if (all(isUnixTime) && (namesTimes || (areWhole && isAxis(values)))) return ColumnType::Date;
  if (areWhole && all(isPackedDate) && (namesTimes || values.size() >= kTellingCount)) return ColumnType::Date;
  if ((lower == "day" || lower.starts_with("date") || lower.ends_with("_date")) && all(isSerialDate))
    return ColumnType::Date;
  if (areWhole && values.size() > 2) {
    const bool areConsecutive = values.maxCoeff() - values.minCoeff() + 1 == static_cast<double>(values.size());
    if ((namesIdentifiers(name) || (areConsecutive && isFirst && name.empty())) && areDistinct(values))
      return ColumnType::Identifier;
  }
  return isFirst && isAxis(values) ? ColumnType::Axis : ColumnType::Number;
}

std::optional<double> likelyMarkForMissing(const ConstView& values) {
  static constexpr std::array kMarks{99.0,   99.9,    99.99,    999.0,   999.9,   999.25, 999.99, 9999.0,
                                     9999.9, 99999.0, 999999.0, 32767.0, 32768.0, 1e20,   1e30,   9.9e37};
  constexpr Index kFewestOthers = 5;
  if (values.size() <= kFewestOthers) return std::nullopt;
  for (const double extreme :
       {values.minCoeff<Eigen::PropagateNumbers>(), values.maxCoeff<Eigen::PropagateNumbers>()}) {
    if (std::ranges::count(kMarks, std::abs(extreme)) == 0) continue;
    const Vector others = (values.array() == extreme).select(kNaN, values);
    const double low = others.minCoeff<Eigen::PropagateNumbers>();
    const double high = others.maxCoeff<Eigen::PropagateNumbers>();
    const double distance = std::max(low - extreme, extreme - high);
    const bool hasOtherSign = extreme < 0 && low >= 0;
    if (others.array().isFinite().count() >= kFewestOthers && (hasOtherSign || distance > 2 * (high - low)))
      return extreme;
  }
  return std::nullopt;
}

bool namesIdentifiers(std::string_view heading) {
  static constexpr auto kWords = std::to_array<std::string_view>(
      {"id", "name", "sample", "label", "index", "row", "no", "nr", "subject", "patient"});
  const std::string lower = lowerCase(heading);
  return std::ranges::find(kWords, lower) != kWords.end() || lower.ends_with("_id") || lower.ends_with(" id") ||
         lower.ends_with(".id") ||
         (heading.size() > 2 && heading[heading.size() - 3] >= 'a' &&
          (heading.ends_with("ID") || heading.ends_with("Id")));
}

bool isMarkOfMissing(std::string_view text) {
  static constexpr auto kMarks =
      std::to_array<std::string_view>({"NA", "N/A", "n/a", "na", "#N/A", "#NV", "<NA>", "NULL", "null", "None"});
  return std::ranges::find(kMarks, text) != kMarks.end();
}

}  // namespace pdscope
