#pragma once

#include "core/formats/workbook/sheet.h"

/// How Excel stores values: a date is a number that only its format tells apart, and text has escapes of its own.
namespace pdscope {

/// A Clock shows a time of day, and a Duration counts hours past 24.
enum class NumberStyle { Plain, Day, Clock, DayAndClock, Duration };

/// Of a format such as dd.mm.yyyy or [h]:mm.
NumberStyle styleOfCode(std::string_view code);
NumberStyle styleOfBuiltIn(Index id);

SheetCell cellOfNumber(double number, NumberStyle style, bool countsFrom1904);

/// With each _x000D_ and the like as the character that it stands for.
std::string withoutExcelEscapes(std::string_view text);

}  // namespace pdscope
