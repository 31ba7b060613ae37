#include "core/loading/new_rows.h"

#include <map>
#include <numeric>

#include "core/formats/files.h"
#include "core/formats/libsvm/libsvm.h"
#include "core/loading/regression_file.h"
#include "core/loading/table_columns.h"

namespace pdscope {
namespace {

// A feature has the same number in the model's file and in the new one.
Array rowsByFeature(const Array& rows, const Forecaster& own, Index count, std::vector<std::string>& notes) {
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
Array rowsByPlace(const Dataset& dataset, const Forecaster& own, std::vector<std::string>& notes) {
  Array rows = dataset.pick(dataset.arrays.size() == 1 ? "" : "A");
  if (rows.imaginary || rows.shape.size() > 2) throw InputError("is no table of real numbers");
  const Index wanted = own.slopes.size();
  if (rows.shape.size() == 1 && rows.rows() == wanted) {
    rows = Array::ofMatrix("A", std::get<Array::Dense>(rows.content)->transpose());
  } else if (rows.firstFeature) {
    rows = rowsByFeature(rows, own, wanted, notes);
  } else if (rows.cols() != wanted) {
    throw InputError("has {}, but the model has {}", counted(rows.cols(), "column"), wanted);
  } else if (!own.predictors.empty() || !rows.columnNames.empty()) {
    notes.emplace_back("The columns were taken in the model's order, since only one of the two files names them.");
  }
  return rows;
}

Array rowsByName(const Array& table, const TableOptions& options, const Forecaster& own,
                 std::vector<std::string>& notes, Progress& progress) {
  const TableColumns columns(table, options.missing, progress);
  std::vector<std::string> lacking;
  std::vector<std::string> spared;
  Array rows = designOf(own.predictors, table.rows(), [&](Index place) {
    const auto& [name, ownColumns, levels] = own.predictors[place];
    const bool isUsed = own.uses(own.predictors[place]);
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
std::optional<Array> namedRowsIn(const Dataset& dataset, const Forecaster& own, Progress& progress) {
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
    return table.cols() != own.slopes.size() ? std::optional(table) : std::nullopt;
  Indices body(table.rows() - 1);
  std::iota(body.begin(), body.end(), 1);
  Array rows = table.withRows(body, progress);
  rows.columnNames = std::move(names);
  return rows;
}

// Numbers are read as the model's own were, and categories as words.
TableOptions optionsForNewRows(const TableOptions& given, const Forecaster& own) {
  TableOptions options{.missing = given.missing, .decimal = given.decimal};
  if (own.groupMark != 0) options.decimal = own.groupMark == ',' ? DecimalMark::Point : DecimalMark::Comma;
  for (const Predictor& predictor : own.predictors) {
    if (!predictor.levels.empty()) options.words.push_back(predictor.name);
  }
  return options;
}

// From the column or the array of its name. Empty for a model without one.
Vector offsetOfNewRows(const Dataset& dataset, const std::optional<Array>& named, const TableOptions& options,
                       const Forecaster& own, Index rows, Progress& progress) {
  if (own.offsetName.empty()) return {};
  for (const Array* array : {dataset.find(own.offsetName), dataset.find("offset")}) {
    if (array != nullptr && array->rows() * array->cols() == rows) return array->dense(progress)->reshaped();
  }
  if (named) {
    const TableColumns columns(*named, options.missing, progress);
    if (const TableColumn* column = columns.find(own.offsetName); column != nullptr && !column->holdsWords())
      return columns.valuesOf(*column);
  }
  throw InputError("the model has an offset, so the new rows need a column or an array of numbers called {}",
                   excerpt(own.offsetName));
}

}  // namespace

Array predictRowsOf(const std::filesystem::path& path, const TableOptions& options, const Forecaster& model,
                    std::vector<std::string>& notes, Progress& progress) {
  const Dataset dataset = readFile(path, progress, optionsForNewRows(options, model));
  // Those that tell of a guess name the flag that overrules it.
  std::ranges::copy_if(dataset.notes, std::back_inserter(notes),
                       [](const std::string& note) { return note.find("--") != std::string::npos; });
  return naming(path.string(), [&] {
    const std::optional<Array> named = model.predictors.empty() ? std::nullopt : namedRowsIn(dataset, model, progress);
    const Array rows = named ? rowsByName(*named, options, model, notes, progress) : rowsByPlace(dataset, model, notes);
    const Vector values =
        model.predict(rows, offsetOfNewRows(dataset, named, options, model, rows.rows(), progress), progress);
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
