#pragma once

#include <optional>
#include <string_view>

/// Numbers as people, spreadsheets, MATLAB and NumPy spell them in a cell.
namespace pdscope {

inline constexpr std::string_view kTruthUnit = "true or false";

struct CellValue {
  double real = 0;
  std::optional<double> imaginary = {};
  std::string_view digits = {};  ///< the part that shows the decimal mark
  char groupMark = 0;            ///< between its thousands
  std::string_view unit = {};    ///< such as "%", "$", "mg" or kTruthUnit
};

/// Such as 1,234.5, 1+2i, (1+2j), 12%, $640, 5 mg or TRUE. A plain number is not looked for first, so 1,234 is taken
/// as a fraction unless `groupMark` is the comma.
std::optional<CellValue> spelledValue(std::string_view text, char groupMark = 0);

/// Such as V, mg/L, °C or [a.u.].
bool isUnit(std::string_view text);

}  // namespace pdscope
