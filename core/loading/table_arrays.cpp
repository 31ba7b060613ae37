#include "core/loading/table_arrays.h"

#include <fmt/ranges.h>

#include <unordered_map>

#include "core/formats/table/table_cells.h"
#include "core/loading/unicode_form.h"

namespace pdscope {
namespace {

using NameList = std::span<const std::string>;

NameList namesOfRows(const Array& array) {
  return array.rowNames.empty() ? NameList() : NameList(array.rowNames).subspan(1);
}

// As pandas and R name rows that have no names.
bool onlyCount(NameList names) {
  const Index first = names[0] == "1" ? 1 : 0;
  for (Index i = 0; i < std::ssize(names); ++i) {
    if (names[i] != std::to_string(first + i)) return false;
  }
  return true;
}

// Where each wanted name stands among the given ones; nothing where they are paired as they stand.
std::optional<Indices> orderByName(NameList wantedNames, NameList givenNames, const std::string& owner,
                                   const std::string& role, std::vector<std::string>& notes) {
  const auto composed = [](NameList names) {
    std::vector<std::string> forms(names.size());
    std::ranges::transform(names, forms.begin(), composedForm);
    return forms;
  };
  const std::vector<std::string> wanted = composed(wantedNames);
  const std::vector<std::string> given = composed(givenNames);
  if (wanted.empty() || given.empty() || std::ranges::equal(wanted, given) || (onlyCount(wanted) && onlyCount(given)))
    return std::nullopt;
  std::unordered_map<std::string_view, Index> places;
  for (Index i = 0; i < std::ssize(given); ++i) places.emplace(given[i], i);
  const auto isGiven = [&](const std::string& name) { return places.contains(name); };
  if (std::ranges::none_of(wanted, isGiven)) {
    notes.push_back(fmt::format("{} and {} share no name, so they are paired as they stand.", owner, role));
    return std::nullopt;
  }
  constexpr const char* kRemedy = "To pair them as they stand, leave out the names with --exclude 1";
  if (const auto lacking = std::ranges::find_if_not(wanted, isGiven); lacking != wanted.end())
    throw InputError("{} has {}, but {} has not. {}", owner, excerpt(*lacking), role, kRemedy);
  if (places.size() < given.size())
    throw InputError("the names of {} repeat, and are in another order than those of {}. {}", role, owner, kRemedy);
  Indices order;
  for (const std::string& name : wanted) order.push_back(places[name]);
  notes.push_back(fmt::format("{} was put in the order of {}, by name{}.", role, owner,
                              given.size() > wanted.size() ? ", and its other entries were left out" : ""));
  return order;
}

// Where the shorter of A and b is a table, the lines that its reader passed over are the likely cause.
void requireNoLostRows(const ProblemArrays& problem) {
  const Array& a = problem.a;
  const Array& b = problem.b;
  const Array& shorter = a.rows() < b.rows() ? a : b;
  if (!a.holdsNumbers() || !shorter.places || a.rows() == b.rows() || a.cols() == b.rows() || b.rows() == 1) return;
  const std::string file = shorter.places->file + ": ";
  std::string skipped;
  for (const std::string& note : problem.notes) {
    const bool tellsOfLines = note.find("skipped") != std::string::npos || note.starts_with(file + "Comment") ||
                              note.find("names the columns") != std::string::npos;
    if (note.starts_with(file) && tellsOfLines) skipped += ' ' + note.substr(file.size());
  }
  if (skipped.empty()) return;
  skipped.pop_back();
  throw InputError("{}: A is {}×{}, so b needs {} {}, but has {}. In {}:{}", problem.name, a.rows(), a.cols(), a.rows(),
                   b.cols() > 1 ? "rows" : "entries", b.rows(), shorter.places->file, skipped);
}

}  // namespace

Index columnNamed(const Dataset& dataset, const std::string& name) {
  const Array& table = dataset.pick("");
  const std::vector<std::string>& names = table.columnNames;
  if (const Indices places = placesOfName(names, name); places.size() == 1) return places[0];
  if (const auto text = std::ranges::find(table.textColumns, name, &TextColumn::name); text != table.textColumns.end())
    throw InputError("{}: the column {} holds {}, such as {}, and no numbers", dataset.path.string(), excerpt(name),
                     labelOf(text->type), excerpt(text->cells->front()));
  const auto shown = std::span(names).first(std::min<std::size_t>(names.size(), 8));
  throw InputError("{}: needs exactly one column named \"{}\"; its header is: {}{}", dataset.path.string(), name,
                   names.empty() ? "missing" : fmt::to_string(fmt::join(shown, ", ")),
                   shown.size() < names.size() ? ", …" : "");
}

void matchNames(Dataset& members, bool turned, std::vector<std::string>& notes, Progress& progress) {
  struct Link {
    const char* follower;
    const char* owner;
    bool toRows;
  };
  static constexpr auto kLinks = std::to_array<Link>({{"b", "A", true},
                                                      {"x_true", "A", false},
                                                      {"weights", "A", false},
                                                      {"lower", "A", false},
                                                      {"upper", "A", false},
                                                      {"groups", "A", false},
                                                      {"c", "A", false},
                                                      {"source", "cost", true},
                                                      {"target", "cost", false}});
  for (const Link& link : kLinks) {
    const auto follower = std::ranges::find(members.arrays, link.follower, &Array::name);
    const Array* owner = members.find(link.owner);
    if (owner == nullptr || follower == members.arrays.end() || !follower->places) continue;
    const NameList wanted = link.toRows != turned ? namesOfRows(*owner) : NameList(owner->columnNames);
    const bool isRow = follower->rows() == 1 && follower->cols() > 1;
    const std::optional<Indices> order = orderByName(
        wanted, isRow ? NameList(follower->columnNames) : namesOfRows(*follower), link.owner, link.follower, notes);
    if (order) *follower = isRow ? follower->withColumns(*order, progress) : follower->withRows(*order, progress);
  }
}

void dropIncompleteRows(ProblemArrays& problem, Progress& progress) {
  if (!problem.a.holdsNumbers() || !problem.b.holdsNumbers() || problem.a.rows() != problem.b.rows() ||
      problem.a.shape.size() > 2 || problem.b.shape.size() > 2)
    return;
  const auto hasGaps = [&](const Array& array) {
    return array.dense(progress)->array().isNaN().rowwise().any().eval();
  };
  const Indices complete = supportOf((!(hasGaps(problem.a) || hasGaps(problem.b))).cast<double>());
  if (complete.empty())
    throw InputError("{}: every row has a missing cell; leave out the emptiest columns with --exclude", problem.name);
  problem.notes.push_back(fmt::format("Rows with a missing cell were left out: {} of {}.",
                                      problem.a.rows() - std::ssize(complete), problem.a.rows()));
  for (Array* array : {&problem.a, &problem.b}) *array = array->withRows(complete, progress);
}

void reviewTables(ProblemArrays& problem, bool turned, Progress& progress) {
  for (const auto& [role, array] : {std::pair("A", &problem.a), {"b", &problem.b}}) {
    if (!array->places) continue;
    const Array::Dense values = array->dense(progress);
    Index row = 0;
    Index column = 0;
    if (values->array().isFinite().minCoeff(&row, &column)) continue;
    if (!std::isnan((*values)(row, column)))
      throw InputError("{} is infinite at {}", role, array->placeText(row, column));
    throw InputError(
        "{} has no number at {}. Fill it in, or leave out such rows with --drop-incomplete, or the column with "
        "--exclude",
        role, array->placeText(row, column));
  }
  const Array& a = problem.a;
  const Array& b = problem.b;
  if (b.places && b.cols() == 1 && b.rows() == a.rows() + 1 && b.columnNames.empty() && (*b.dense(progress))(0) == 0)
    throw InputError(
        "b has {} entries for the {} rows of A. The 0 at {} may be the header that pandas gives a column without a "
        "name; delete it, or put a name there",
        b.rows(), a.rows(), b.placeText(0, 0));
  if (!turned) requireNoLostRows(problem);
  if (!a.places) return;
  for (Index j = 0; j < a.cols(); ++j) {
    const ColumnType type = a.places->types[j];
    if (type != ColumnType::Identifier && type != ColumnType::Date) continue;
    const std::string name = a.columnNames.empty() ? fmt::to_string(a.places->columns[j]) : a.columnNames[j];
    problem.notes.push_back(fmt::format("The column {} looks like {}, but is part of A; --exclude leaves it out{}.",
                                        excerpt(name), labelOf(type),
                                        type == ColumnType::Date ? ", and --centre takes away its large mean" : ""));
  }
  for (const TextColumn& column : a.textColumns) {
    if (column.type == ColumnType::Category)
      problem.notes.push_back(
          fmt::format("{} is a category, and no part of A. To use it, fit a model (pdscope fit), or give each of its "
                      "values but one a column of 0 and 1.",
                      excerpt(column.name)));
  }
}

}  // namespace pdscope
