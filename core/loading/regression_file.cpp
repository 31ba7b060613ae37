#include "core/loading/regression_file.h"

#include <map>
#include <numeric>

#include "core/base/memory.h"
#include "core/formats/files.h"
#include "core/formats/libsvm/libsvm.h"
#include "core/formats/table/table_cells.h"
#include "core/loading/empty_columns.h"
#include "core/loading/row_order.h"
#include "core/loading/table_columns.h"

namespace pdscope {
namespace {

// The design, from the numbers or the codes of each predictor. NaN marks a gap, and a predictor without values is zero.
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

// A feature has the same number in the model's file and in the new one.
Array rowsByFeature(const Array& rows, const Array& own, Index count, std::vector<std::string>& notes) {
  const Index given = rows.firstFeature.value_or(1);
  const Index first = own.firstFeature.value_or(given);
  if (!own.firstFeature && given == 1 && rows.cols() < count)
    notes.emplace_back("It has no feature 0, so its feature 1 was taken as the model's first column.");
  if (given < first) notes.emplace_back("The model has never seen the feature 0, so it was left out.");
  if (given + rows.cols() > first + count)
    notes.push_back(
        fmt::format("The model has never seen the features past {}, so they were left out.", first + count - 1));
  return withFeatures(rows, first, count);
}

// As the model's own rows were given: by place, without names.
Array rowsByPlace(const Dataset& dataset, const RegressionTable& own, std::vector<std::string>& notes,
                  Progress& progress) {
  Array rows = dataset.pick(dataset.arrays.size() == 1 ? "" : "A");
  if (rows.imaginary || rows.shape.size() > 2) throw InputError("is no table of real numbers");
  const Indices kept = placesOfKeptColumns(own.a);
  const Index wanted = kept.empty() ? own.a.cols() : kept.back() + 1;
  if (rows.shape.size() == 1 && rows.rows() == wanted) {
    rows = Array::ofMatrix("A", std::get<Array::Dense>(rows.content)->transpose());
  } else if (rows.firstFeature) {
    rows = rowsByFeature(rows, own.a, wanted, notes);
  } else if (rows.cols() != wanted) {
    throw InputError("has {}, but the model has {}", counted(rows.cols(), "column"), wanted);
  } else if ((own.hasNames && kept.empty()) || !rows.columnNames.empty()) {
    notes.emplace_back("The columns were taken in the model's order, since only one of the two files names them.");
  }
  return kept.empty() ? rows : rows.withColumns(kept, progress);
}

Array rowsByName(const Array& table, const TableOptions& options, const RegressionTable& own, const LinearModel& model,
                 std::vector<std::string>& notes, Progress& progress) {
  const TableColumns columns(table, options.missing, progress);
  std::vector<std::string> lacking;
  std::vector<std::string> spared;
  Array rows = designOf(own.predictors, table.rows(), [&](Index place) {
    const auto& [name, ownColumns, levels] = own.predictors[place];
    const bool isUsed = model.effects[place] != 0;
    const TableColumn* column = columns.find(name);
    if (column == nullptr) (isUsed ? lacking : spared).push_back(name);
    if (column == nullptr || !isUsed) return Vector();
    if (levels.empty()) {
      if (column->holdsWords())
        throw InputError("the column {} holds words, such as {}, but the model needs numbers there", excerpt(name),
                         excerpt(column->cells->front()));
      return columns.valuesOf(*column);
    }
    Vector codes = columns.codesOf(*column, levels);
    if (Index row = 0; (codes.array() < 0).maxCoeff(&row)) {
      notes.push_back(
          fmt::format("{} is {} in {}, a category that the model has never seen; it knows {}.", excerpt(name),
                      excerpt(columns.wordAt(*column, row)),
                      table.places ? fmt::format("line {}", table.places->lines[row]) : fmt::format("row {}", row + 1),
                      someOf(levels)));
    }
    return codes;
  });
  if (!lacking.empty())
    throw InputError("a column that the model needs is missing, or is there twice: {}", someOf(lacking));
  if (!spared.empty())
    notes.push_back(fmt::format("Missing from the new rows, but not used by the model: {}.", someOf(spared)));
  rows.rowNames = table.rowNames;
  rows.places = table.places;
  return rows;
}

// The new rows with the names of their columns; nothing where they have none. A header of numbers, such as
// wavelengths, looks like a row unless one knows the names.
std::optional<Array> namedRowsIn(const Dataset& dataset, const RegressionTable& own, Progress& progress) {
  if (!dataset.table) {
    const Array* names = dataset.find("column_names");
    if (names == nullptr || dataset.find("A") == nullptr || std::ssize(names->lines()) != dataset.pick("A").cols() ||
        dataset.find("column_levels") != nullptr)
      return std::nullopt;
    Array rows = dataset.pick("A");
    rows.columnNames = names->lines();
    return rows;
  }
  const Array& table = realTableIn(dataset);
  if (!table.columnNames.empty()) return table;
  std::map<double, std::string> numbered;
  for (const Predictor& predictor : own.predictors) {
    if (const std::optional<double> number = Cell{predictor.name}.number(); number && std::isfinite(*number))
      numbered[*number] = predictor.name;
  }
  std::vector<std::string> names;
  const Vector first = table.dense(progress)->row(0);
  for (const double value : first) {
    auto known = numbered.extract(std::isfinite(value) ? value : kInfinity);
    names.push_back(known ? std::move(known.mapped()) : "");
  }
  if (table.rows() < 2 || 2 * std::ranges::count(names, "") >= std::ssize(names))
    return table.cols() != own.a.cols() ? std::optional(table) : std::nullopt;
  Indices body(table.rows() - 1);
  std::iota(body.begin(), body.end(), 1);
  Array rows = table.withRows(body, progress);
  rows.columnNames = std::move(names);
  return rows;
}

// Numbers are read as the model's own were, and categories as words.
TableOptions optionsForNewRows(const TableOptions& given, const RegressionTable& own) {
  TableOptions options{.missing = given.missing, .decimal = given.decimal};
  if (const char mark = own.a.places ? own.a.places->groupMark : '\0'; mark != 0)
    options.decimal = mark == ',' ? DecimalMark::Point : DecimalMark::Comma;
  for (const Predictor& predictor : own.predictors) {
    if (!predictor.levels.empty()) options.words.push_back(predictor.name);
  }
  return options;
}

}  // namespace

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
  for (const auto& [member, name] : {std::pair("sample_weights", source.sampleWeights), {"folds", source.foldColumn}}) {
    if (name.empty()) continue;
    const TableColumn& column = columns.named(name);
    if (std::ranges::count(taken, &column) > 0)
      throw InputError(
          "the column {} has two parts to play; the response, the weights and the folds each need their own",
          excerpt(name));
    if (column.holdsWords() && name == source.sampleWeights)
      throw InputError("the sample weights must be numbers, but {} holds {}", excerpt(name),
                       excerpt(column.cells->front()));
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

Array predictRowsOf(const std::filesystem::path& path, const TableOptions& options, const Regression& regression,
                    const LinearModel& model, std::vector<std::string>& notes, Progress& progress) {
  const RegressionTable& own = regression.table();
  const Dataset dataset = readFile(path, progress, optionsForNewRows(options, own));
  // Those that tell of a guess name the flag that overrules it.
  std::ranges::copy_if(dataset.notes, std::back_inserter(notes),
                       [](const std::string& note) { return note.find("--") != std::string::npos; });
  return naming(path.string(), [&] {
    const std::optional<Array> named = own.hasNames ? namedRowsIn(dataset, own, progress) : std::nullopt;
    const Array rows =
        named ? rowsByName(*named, options, own, model, notes, progress) : rowsByPlace(dataset, own, notes, progress);
    const Vector values = regression.predict(model, rows, progress);
    if (const Index lost = values.array().isNaN().count(); lost > 0)
      notes.push_back(fmt::format("New rows without a prediction, for a missing cell or an unseen category: {} of {}.",
                                  withThousands(lost), withThousands(values.size())));
    Array predictions = Array::ofVector("prediction", values);
    predictions.columnNames = {"prediction"};
    if (std::ssize(rows.rowNames) == values.size() + 1) predictions.rowNames = rows.rowNames;
    return predictions;
  });
}

}  // namespace pdscope
