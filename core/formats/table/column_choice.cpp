#include "core/formats/table/column_choice.h"

#include <charconv>

namespace pdscope {
namespace {

// By name, or else as a place or a range of places.
Indices columnsCalled(const std::string& item, const TableLayout& layout) {
  Indices columns = placesOfName(layout.columnNames, item);
  if (!columns.empty()) return columns;
  Index first = 0;
  const char* end = item.data() + item.size();
  const char* at = std::from_chars(item.data(), end, first).ptr;
  Index last = first;
  if (at != end && *at == '-') at = std::from_chars(at + 1, end, last).ptr;
  if (at != end || first < layout.placeOf(0) || last >= layout.placeOf(layout.width)) return {};
  for (Index place = first; place <= last; ++place) columns.push_back(place - layout.placeOf(0));
  return columns;
}

Indices columnsListed(const std::vector<std::string>& items, const TableLayout& layout,
                      std::vector<std::string>& found) {
  Indices columns;
  std::vector<bool> isListed(layout.width);
  for (const std::string& item : items) {
    const Indices called = columnsCalled(item, layout);
    if (!called.empty()) found.push_back(item);
    for (const Index j : called) {
      if (!isListed[j]) columns.push_back(j);
      isListed[j] = true;
    }
  }
  return columns;
}

}  // namespace

ColumnChoice chooseColumns(const TableLayout& layout, const TableOptions& options) {
  ColumnChoice choice;
  std::vector<std::string> wanted = itemsOf(options.columns);
  if (layout.width > 1 && !columnsListed(wanted, layout, choice.found).empty()) {
    wanted.insert(wanted.end(), options.needed.begin(), options.needed.end());
    choice.numbers = columnsListed(wanted, layout, choice.found);
  }
  const bool takesAll = choice.numbers.empty();
  for (Index j = 0; j < layout.width; ++j) {
    if (!takesAll && std::ranges::count(choice.numbers, j) > 0) continue;
    // Dates and names still tell the rows apart.
    if (j < layout.labels ||
        (!takesAll && (layout.kinds[j] == CellKind::Date || (j == 0 && layout.kinds[j] == CellKind::Word)))) {
      choice.labels.push_back(j);
    } else if (takesAll) {
      choice.numbers.push_back(j);
    }
  }
  std::vector<std::string> found;
  for (const Index j : columnsListed(options.words, layout, found)) {
    if (choice.numbers.size() > 1 && std::erase(choice.numbers, j) > 0) choice.labels.push_back(j);
  }
  found.clear();
  Indices unwanted = columnsListed(itemsOf(options.exclude), layout, found);
  std::ranges::sort(unwanted);
  const auto isUnwanted = [&](Index j) { return std::ranges::binary_search(unwanted, j); };
  if (std::ranges::all_of(choice.numbers, isUnwanted)) return choice;
  std::erase_if(choice.numbers, isUnwanted);
  std::erase_if(choice.labels, isUnwanted);
  choice.found.insert(choice.found.end(), found.begin(), found.end());
  return choice;
}

}  // namespace pdscope
