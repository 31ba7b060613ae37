#pragma once

#include <optional>

#include "core/arrays/table_facts.h"

/// What a column is, told from its name and its values.
namespace pdscope {

/// Date, Category or Text.
ColumnType typeOfText(const std::vector<std::string>& cells);

/// Date, Identifier, Axis or Number.
ColumnType typeOfNumbers(std::string_view name, const ConstView& values, bool isFirst);

/// Whether there are three values or more, and they only rise or only fall.
bool isAxis(const ConstView& values);

/// A value such as -999 that lies far from all the others, as a mark for a missing one does.
std::optional<double> likelyMarkForMissing(const ConstView& values);

/// Such as NA or #N/A.
bool isMarkOfMissing(std::string_view text);

/// Such as "id" or "sample_id".
bool namesIdentifiers(std::string_view heading);

}  // namespace pdscope
