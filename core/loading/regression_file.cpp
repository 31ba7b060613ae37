#include "core/loading/regression_file.h"

#include <map>

#include "core/base/memory.h"
#include "core/formats/table/table_cells.h"
#include "core/loading/row_order.h"
#include "core/loading/table_columns.h"

namespace pdscope {
namespace {

void addResponse(const TableColumns& columns, const TableColumn& column, Dataset& members) {
  std::vector<std::string> classes = column.holdsWords() ? columns.levelsOf(column) : std::vector<std::string>();
  if (classes.size() > 2)
    throw InputError("the response {} has {} different words ({}), but it must hold numbers or two classes",
                     excerpt(column.name), classes.size(), someOf(classes));
  if (classes.size() == 1) classes.push_back(classes[0]);  // it is refused as constant, by that name
  if (column.type == ColumnType::Truth) classes = {"false", "true"};
  if (!classes.empty()) members.arrays.push_back(Array::ofLines("classes", classes));
  members.arrays.insert(members.arrays.end(),
                        {Array::ofVector("b", columns.valuesOf(column)), Array::ofText("response_name", column.name)});
}

// The response and the like do not count: a table that is sorted by its response is no series.
void addTimeOrder(const TableColumns& columns, const std::vector<const TableColumn*>& taken,
                  const ProblemSource& source, Dataset& members, std::vector<std::string>& notes) {
  const TableColumn* unordered = nullptr;
  for (const TableColumn& column : columns.all()) {
    if (!holdsTimes(column) || std::ranges::count(taken, &column) > 0) continue;
    if (isInTimeOrder(columns, column)) return members.arrays.push_back(Array::ofText("dated_by", column.name));
    if (column.type == ColumnType::Date) unordered = &column;
  }
  if (unordered != nullptr && source.foldColumn.empty())
    notes.push_back(
        fmt::format("The rows are not in the order of {}. If they are a series, sort them, or the held-out error will "
                    "look too small.",
                    excerpt(unordered->name)));
}

// Null for a column that can be a predictor.
const char* reasonToLeaveOut(const TableColumns& columns, const TableColumn& column) {
  if (column.type == ColumnType::Date) return "dates or times";
  if (column.type == ColumnType::Identifier || column.type == ColumnType::Text) return "identifiers or free text";
  return columns.valuesOf(column).array().isNaN().all() ? "empty" : nullptr;
}

}  // namespace

Array designOf(const std::vector<Predictor>& predictors, Index rows,
               const std::function<Vector(Index predictor)>& valuesOf) {
  const Index cols = predictors.back().columns.first + predictors.back().columns.count;
  const bool isSparse = cols > 4 * std::ssize(predictors);
  Matrix dense = allocateMatrix(isSparse ? 0 : rows, cols);
  dense.setZero();
  std::vector<Eigen::Triplet<double>> entries;
  for (Index place = 0; const auto& [name, columns, levels] : predictors) {
    const Vector values = valuesOf(place++);
    for (Index i = 0; i < values.size(); ++i) {
      const bool isLevel = !levels.empty() && values[i] >= 0;
      const Index j = columns.first + (isLevel ? static_cast<Index>(values[i]) : 0);
      const double value = isLevel ? 1 : levels.empty() ? values[i] : kNaN;
      if (!isSparse) {
        dense(i, j) = value;
      } else if (value != 0) {
        entries.emplace_back(i, j, value);
      }
    }
  }
  if (!isSparse) return Array::ofMatrix("A", std::move(dense));
  const auto sparse = std::make_shared<SparseMatrix>(rows, cols);
  sparse->setFromTriplets(entries.begin(), entries.end());
  return {"A", {rows, cols}, Array::Sparse(sparse)};
}

const Array& realTableIn(const Dataset& dataset) {
  const Array& table = dataset.pick("");
  if (table.imaginary) throw InputError("holds complex numbers, which cannot be predictors");
  return table;
}

Dataset regressionMembersOfTable(const Dataset& dataset, const ProblemSource& source, std::vector<std::string>& notes,
                                 Progress& progress) {
  const Array& table = realTableIn(dataset);
  TableColumns columns(table, source.table.missing, progress);
  // The notes below say what becomes of each.
  std::erase_if(
      notes, [](const std::string& note) { return note.find("Columns of text were left out") != std::string::npos; });
  Dataset members{dataset.path, {}, {}, {}};
  std::vector<const TableColumn*> taken{&columns.named(source.response)};
  addResponse(columns, *taken[0], members);
  for (const auto& [member, name] :
       {std::pair("sample_weights", source.sampleWeights), {"folds", source.foldColumn}, {"offset", source.offset}}) {
    if (name.empty()) continue;
    const TableColumn& column = columns.named(name);
    if (std::ranges::count(taken, &column) > 0)
      throw InputError(
          "the column {} has two parts to play; the response, the weights, the offset and the folds each need their "
          "own",
          excerpt(name));
    if (column.holdsWords() && name != source.foldColumn)
      throw InputError("the {} must be numbers, but {} holds {}", name == source.offset ? "offset" : "sample weights",
                       excerpt(name), excerpt(column.cells->front()));
    taken.push_back(&column);
    members.arrays.push_back(Array::ofVector(member, columns.valuesOf(column)));
  }

  addTimeOrder(columns, taken, source, members, notes);

  std::vector<const TableColumn*> declared;
  for (const std::string& name : itemsOf(source.categories)) {
    declared.push_back(&columns.named(name));
    // Among numbers, NA can only be a gap.
    if (!columns.hasNumberIn(*declared.back())) columns.keepMarksOf(*declared.back());
  }
  std::vector<Predictor> predictors;
  std::vector<const TableColumn*> sources;
  std::vector<std::string> names;
  std::vector<std::string> levels;
  Indices places;
  std::map<std::string, std::vector<std::string>> leftOut;
  for (const TableColumn& column : columns.all()) {
    if (std::ranges::count(taken, &column) > 0) continue;
    const bool isDeclared = std::ranges::count(declared, &column) > 0;
    if (const char* reason = isDeclared ? nullptr : reasonToLeaveOut(columns, column)) {
      // The reader has already told of a first column that has no heading and names the rows.
      if (!column.holdsWords() || column.name != "column 1") leftOut[reason].push_back(column.name);
      continue;
    }
    if (const std::string mark = columns.firstMarkIn(column); !mark.empty() && !columns.hasNumberIn(column))
      notes.push_back(fmt::format("In {}, {} counts as missing. If it is a level, use --categories {}.",
                                  excerpt(column.name), excerpt(mark), listOfItems({column.name})));
    std::vector<std::string> own =
        column.holdsWords() || isDeclared ? columns.levelsOf(column) : std::vector<std::string>();
    predictors.push_back({column.name, {std::ssize(names), std::max<Index>(1, std::ssize(own))}, own});
    sources.push_back(&column);
    if (own.empty()) own.emplace_back();
    levels.insert(levels.end(), own.begin(), own.end());
    names.resize(levels.size(), column.name);
    places.resize(levels.size(), table.places && !column.holdsWords() ? table.places->columns[column.numbers] : 0);
  }
  for (const auto& [reason, which] : leftOut)
    notes.push_back(fmt::format("Left out as {}: {}.", reason, someOf(which)));
  if (predictors.empty())
    throw InputError("has no column to predict {} from{}", excerpt(taken[0]->name),
                     leftOut.empty() ? "" : ". " + notes.back());

  Array a = designOf(predictors, table.rows(), [&](Index place) {
    const auto& own = predictors[place].levels;
    return own.empty() ? columns.valuesOf(*sources[place]) : columns.codesOf(*sources[place], own);
  });
  a.columnNames = std::move(names);
  if (!table.textColumns.empty() && table.textColumns[0].type != ColumnType::Category) a.rowNames = table.rowNames;
  if (table.places)
    a.places = std::make_shared<const TablePlaces>(TablePlaces{table.places->file, table.places->lines, places,
                                                               std::vector(places.size(), ColumnType::Number),
                                                               table.places->groupMark});
  members.arrays.insert(members.arrays.end(), {std::move(a), Array::ofLines("column_levels", levels)});
  return members;
}

}  // namespace pdscope
