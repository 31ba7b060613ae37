#pragma once

#include <optional>

#include "core/base/parameter.h"

namespace pdscope {

enum class DecimalMark { Guess, Point, Comma };

template <>
inline constexpr auto kNames<DecimalMark> = std::to_array<Named<DecimalMark>>({{DecimalMark::Guess, "guess", "Guess"},
                                                                               {DecimalMark::Point, "point", "Point"},
                                                                               {DecimalMark::Comma, "comma", "Comma"}});

/// What overrides the guesses in reading a table. Lists are parted by commas.
struct TableOptions {
  std::optional<Index> skipRows = {};
  std::optional<Index> takeRows = {};
  std::string columns = {};
  std::string exclude = {};
  std::string missing = {};
  DecimalMark decimal = DecimalMark::Guess;

  // These are set by the program.
  std::vector<std::string> needed = {};  ///< columns that are kept although `columns` does not list them
  std::vector<std::string> words = {};   ///< columns that are read as text, whatever they hold
  bool pairs = false;                    ///< a row such as 1,5 is two whole numbers
  bool previews = false;                 ///< keep an excerpt, and give a faulty cell as an Unreadable array

  bool operator==(const TableOptions&) const = default;
};

Parameters parametersOf(TableOptions& options);

}  // namespace pdscope
