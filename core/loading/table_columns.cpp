#include "core/loading/table_columns.h"

#include <fmt/ranges.h>

#include <map>
#include <set>

#include "core/formats/table/table_cells.h"
#include "core/formats/text_encoding.h"
#include "core/loading/unicode_form.h"

namespace pdscope {
namespace {

// As in a dictionary, so that "no" comes before "Yes".
bool comesBefore(const std::string& first, const std::string& second) {
  return std::pair(lowerCase(first), first) < std::pair(lowerCase(second), second);
}

// Among words, None is a level more often than a gap, as for a treatment.
bool marksGapAmongWords(const std::string& word) {
  return (Cell{word}.isMissingMark() && word != "None") || word == "nan" || word == "NaN";
}

// The others can also be the name of something, such as North America or sodium.
bool canOnlyMarkGap(const std::string& word) { return word.starts_with('#') || word.starts_with('<'); }

}  // namespace

TableColumns::TableColumns(const Array& table, const std::string& missing, Progress& progress)
    : numbers_(table.dense(progress)), marks_(itemsOf(missing)) {
  auto text = table.textColumns.begin();
  for (Index j = 0; j <= table.cols(); ++j) {
    for (; text != table.textColumns.end() && text->before <= j; ++text)
      columns_.push_back({text->name, text->type, -1, text->cells});
    if (j < table.cols())
      columns_.push_back({table.columnNames.empty() ? "" : table.columnNames[j],
                          table.places ? table.places->types[j] : ColumnType::Number, j});
  }
  for (TableColumn& column : columns_) {
    if (column.name.empty())
      column.name =
          fmt::format("column {}", table.places && !column.holdsWords() ? table.places->columns[column.numbers]
                                                                        : std::ssize(names_) + 1);
    names_.push_back(composedForm(column.name));
  }
}

const TableColumn* TableColumns::find(const std::string& name) const {
  Indices places = placesOfName(names_, composedForm(name));
  if (places.empty()) places = placesOfName(names_, "column " + name);
  return places.size() == 1 ? &columns_[places[0]] : nullptr;
}

const TableColumn& TableColumns::named(const std::string& name) const {
  if (const TableColumn* found = find(name)) return *found;
  const auto shown = std::span(names_).first(std::min<std::size_t>(names_.size(), 12));
  throw InputError("needs exactly one column named \"{}\"; it has: {}{}", name, fmt::join(shown, ", "),
                   shown.size() < names_.size() ? ", …" : "");
}

std::string TableColumns::wordAt(const TableColumn& column, Index row) const {
  if (!column.holdsWords()) {
    const double value = (*numbers_)(row, column.numbers);
    return std::isnan(value) ? "" : fmt::to_string(value);
  }
  const std::string& word = (*column.cells)[row];
  const bool isGap = (marksGapAmongWords(word) && (!column.keepsMarks || canOnlyMarkGap(word))) || isUsersMark(word);
  return isGap ? "" : composedForm(word);
}

std::string TableColumns::firstMarkIn(const TableColumn& column) const {
  if (!column.holdsWords() || column.keepsMarks) return {};
  const auto mark = std::ranges::find_if(*column.cells, [&](const std::string& word) {
    return marksGapAmongWords(word) && !canOnlyMarkGap(word) && !isUsersMark(word);
  });
  return mark != column.cells->end() ? *mark : "";
}

bool TableColumns::hasNumberIn(const TableColumn& column) const {
  return !column.holdsWords() || std::ranges::any_of(*column.cells, [](const std::string& word) {
    return std::isfinite(Cell{word}.number().value_or(kNaN));
  });
}

std::vector<std::string> TableColumns::levelsOf(const TableColumn& column) const {
  std::set<std::string> levels;
  for (Index i = 0; i < numbers_->rows(); ++i) levels.insert(wordAt(column, i));
  levels.erase("");
  std::vector<std::string> sorted(levels.begin(), levels.end());
  std::ranges::sort(sorted, comesBefore);
  return sorted;
}

Vector TableColumns::codesOf(const TableColumn& column, const std::vector<std::string>& levels) const {
  std::map<std::string, double> codes{{"", kNaN}};
  for (double code = 0; const std::string& level : levels) codes[composedForm(level)] = code++;
  return Vector::NullaryExpr(numbers_->rows(), [&](Index i) {
    // A level that the model knows, such as NA, is no gap in new rows either.
    auto found = column.holdsWords() ? codes.find((*column.cells)[i]) : codes.end();
    if (found == codes.end()) found = codes.find(wordAt(column, i));
    return found != codes.end() ? found->second : -1;
  });
}

}  // namespace pdscope
