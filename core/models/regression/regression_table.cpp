#include "core/models/regression/regression_table.h"

#include <fmt/ranges.h>

#include <set>

#include "core/arrays/array_checks.h"
#include "core/base/text.h"
#include "core/run/report.h"

namespace pdscope {
namespace {

// The text of a member with a line for each of `count` things; empty where there is none such.
std::vector<std::string> linesOfMember(const Dataset& members, std::string_view name, Index count) {
  const Array* member = members.find(name);
  return member != nullptr && std::ssize(member->lines()) == count ? member->lines() : std::vector<std::string>();
}

// NaN stands for missing.
Vector entryForEachRow(const Array& array, std::string_view role, const Array& a, Progress& progress) {
  requireRealNumbers(array, role);
  if (std::min(array.rows(), array.cols()) > 1 || array.rows() * array.cols() != a.rows())
    throw InputError("A has {} rows, so {} needs one number for each, but it is {}", a.rows(), role, array.shapeText());
  Vector values = array.dense(progress)->reshaped();
  if (Index row = 0; values.array().isInf().maxCoeff(&row))
    throw InputError("{} is infinite at {}", role,
                     array.cols() == 1 ? array.placeText(row, 0) : array.placeText(0, row));
  requireOrdinaryScale(maxAbs(values.array().isNaN().select(0, values)), role);
  return values;
}

// Marks the rows of A that have a gap, and returns how many each column has.
Indices markGaps(const Array& a, std::vector<bool>& hasGap, Progress& progress) {
  Indices gaps(a.cols());
  double largest = 0;
  const auto review = [&](Index i, Index j, double value) {
    if (std::isinf(value)) throw InputError("a predictor is infinite at {}", a.placeText(i, j));
    if (!std::isnan(value)) return void(largest = std::max(largest, std::abs(value)));
    hasGap[i] = true;
    ++gaps[j];
  };
  if (const auto* sparse = std::get_if<Array::Sparse>(&a.content)) {
    for (Index j = 0; j < a.cols(); ++j) {
      for (SparseMatrix::InnerIterator entry(**sparse, j); entry; ++entry) review(entry.row(), j, entry.value());
    }
  } else {
    const Array::Dense values = a.dense(progress);
    for (Index j = 0; j < a.cols(); ++j) {
      if (std::isfinite(values->col(j).squaredNorm())) {
        largest = std::max(largest, values->col(j).lpNorm<Eigen::Infinity>());
      } else {
        for (Index i = 0; i < a.rows(); ++i) review(i, j, (*values)(i, j));
      }
    }
  }
  requireOrdinaryScale(largest, "A");
  return gaps;
}

void takePredictors(RegressionTable& table, const Dataset& members) {
  const Index count = table.a.cols();
  std::vector<std::string> names =
      table.a.columnNames.empty() ? linesOfMember(members, "column_names", count) : table.a.columnNames;
  const std::vector<std::string> levels = linesOfMember(members, "column_levels", count);
  table.hasNames = !names.empty();
  table.predictors = predictorsOf(names, levels, count);
  table.a.columnNames = std::move(names);
  if (!table.hasNames) return;
  std::set<std::string_view> seen;
  for (const Predictor& predictor : table.predictors) {
    if (!seen.insert(predictor.name).second)
      throw InputError(
          "two columns are called {}, so their coefficients could not be told apart. Rename one, or leave it out by "
          "its place with --exclude",
          excerpt(predictor.name));
  }
}

void dropUnusableRows(RegressionTable& table, Vector& folds, std::vector<std::string>& notes, Progress& progress) {
  const Index rows = table.a.rows();
  std::vector<bool> hasGap(rows);
  const Indices gaps = markGaps(table.a, hasGap, progress);
  Indices kept;
  Index incomplete = 0;
  for (Index i = 0; i < rows; ++i) {
    if (table.weights[i] < 0)
      throw InputError("the sample weight of {} {} is negative", table.rowNames()[0], table.rowNames()[i + 1]);
    const bool isComplete =
        !hasGap[i] && !std::isnan(table.response[i] + table.weights[i] + (folds.size() > 0 ? folds[i] : 0) +
                                  (table.offset.size() > 0 ? table.offset[i] : 0));
    incomplete += isComplete ? 0 : 1;
    if (isComplete && table.weights[i] > 0) kept.push_back(i);
  }
  if (std::ssize(kept) == rows) return;
  const Predictor& emptiest =
      *std::ranges::max_element(table.predictors, {}, [&](const Predictor& each) { return gaps[each.columns.first]; });
  const Index worst = gaps[emptiest.columns.first];
  if (incomplete > 0) {
    notes.push_back(fmt::format(
        "Rows with a missing cell were left out: {} of {}.{}", withThousands(incomplete), withThousands(rows),
        10 * worst > rows ? fmt::format(" {} alone lacks {}; to keep them, leave it out (--exclude).",
                                        excerpt(emptiest.name), withThousands(worst))
                          : ""));
  }
  if (const Index weightless = rows - incomplete - std::ssize(kept); weightless > 0)
    notes.push_back(fmt::format("Rows of weight 0 were left out: {}.", withThousands(weightless)));
  if (kept.empty()) throw InputError("no row is left to fit. {}", notes.back());
  table.a = table.a.withRows(kept, progress);
  for (Vector* values : {&table.response, &table.weights, &table.offset, &folds}) {
    if (values->size() > 0) *values = (*values)(kept).eval();
  }
}

// A level whose rows have all been left out was never seen.
void dropEmptyLevels(RegressionTable& table, std::vector<std::string>& notes, Progress& progress) {
  if (std::ranges::all_of(table.predictors, [](const Predictor& each) { return each.levels.empty(); })) return;
  const auto* sparse = std::get_if<Array::Sparse>(&table.a.content);
  const Vector counts = sparse != nullptr ? Vector((*sparse)->transpose() * Vector::Ones(table.a.rows()))
                                          : Vector(table.a.dense(progress)->colwise().sum());
  Indices kept;
  for (auto& [name, columns, levels] : table.predictors) {
    const Index first = std::ssize(kept);
    std::vector<std::string> seen;
    for (Index k = 0; k < columns.count; ++k) {
      if (!levels.empty() && counts[columns.first + k] == 0) continue;
      kept.push_back(columns.first + k);
      if (!levels.empty()) seen.push_back(levels[k]);
    }
    columns = {first, std::ssize(kept) - first};
    levels = std::move(seen);
    if (columns.count == 0) throw InputError("the category {} has no level in any row", excerpt(name));
    if (levels.size() > 1)
      notes.push_back(fmt::format("{} is a category of {}, whose coefficients are relative to {}.", excerpt(name),
                                  counted(columns.count, "level"), excerpt(levels[0])));
    const auto twin = std::ranges::adjacent_find(levels, {}, [](const std::string& level) {
      return lowerCase(level.substr(0, level.find_last_not_of(". ") + 1));
    });
    if (twin != levels.end())
      notes.push_back(fmt::format("Warning: in {}, {} and {} count as different levels.", excerpt(name),
                                  excerpt(twin[0]), excerpt(twin[1])));
  }
  if (std::ssize(kept) == table.a.cols()) return;
  table.a = table.a.withColumns(kept, progress);
  if (table.factors.size() > 0) table.factors = table.factors(kept).eval();
}

std::vector<double> distinctValues(const Vector& values) {
  std::vector<double> distinct(values.begin(), values.end());
  std::ranges::sort(distinct);
  distinct.erase(std::unique(distinct.begin(), distinct.end()), distinct.end());
  return distinct;
}

bool mayBeClasses(const std::vector<double>& values, Index rows) {
  constexpr Index kMostClasses = 10;
  return std::ssize(values) <= kMostClasses && rows >= 3 * std::ssize(values) &&
         std::ranges::all_of(values, [](double value) { return value == std::floor(value); });
}

void takePenaltyOptions(RegressionTable& table, const Dataset& members, Progress& progress) {
  if (const Array* flag = members.find("standardizes_columns"))
    table.standardizes = !finiteVector(*flag, "standardize", progress).isZero(0);
  const Array* alphas = members.find("validated_alphas");
  if (alphas == nullptr) return;
  table.alphas = finiteVector(*alphas, "alphas", progress);
  if (table.alphas.size() == 0 || !(table.alphas.minCoeff() > 0)) throw InputError("alphas must all be more than 0");
  std::sort(table.alphas.begin(), table.alphas.end(), std::greater());
}

// A category has the factor of its first column throughout.
void takePenaltyFactors(RegressionTable& table, const Dataset& members, Progress& progress) {
  const Array* weights = members.find("weights");
  const Array* unpenalised = members.find("unpenalised");
  if (weights == nullptr && unpenalised == nullptr) return;
  table.factors = weights != nullptr ? finiteVector(*weights, "weights", progress) : Vector::Ones(table.a.cols());
  if (table.factors.size() != table.a.cols())
    throw InputError(
        "A has {}, so weights needs one factor on the penalty of each, but it has {}. The weights of rows are called "
        "sample_weights",
        counted(table.a.cols(), "column"), table.factors.size());
  if (table.factors.minCoeff() < 0) throw InputError("weights has a negative factor; 0 leaves a column unpenalised");
  for (const std::string& name : unpenalised != nullptr ? unpenalised->lines() : std::vector<std::string>()) {
    auto found = std::ranges::find(table.predictors, name, &Predictor::name);
    if (found == table.predictors.end())
      found = std::ranges::find(table.predictors, lowerCase(name),
                                [](const Predictor& each) { return lowerCase(each.name); });
    if (found == table.predictors.end())
      throw InputError("--unpenalised names {}, which is none of the predictors{}", excerpt(name),
                       table.hasNames ? "" : ". Columns without names are called x1, x2 and so on");
    table.factors[found->columns.first] = 0;
  }
  for (const auto& [name, columns, levels] : table.predictors)
    table.factors.segment(columns.first, columns.count).setConstant(table.factors[columns.first]);
  if (table.factors.isZero(0))
    throw InputError("no predictor is penalised. For plain regression, give --alpha 0 instead");
}

void requireCountsAndOffset(const RegressionTable& table) {
  constexpr double kWidestOffset = 30;
  if (Index row = 0; table.response.minCoeff(&row) < 0)
    throw InputError("the family poisson needs counts, which are never negative, but {} is {:g} in {} {}",
                     excerpt(table.responseName), table.response[row], table.rowNames()[0], table.rowNames()[row + 1]);
  if (table.offset.size() > 0 &&
      (table.offset.maxCoeff() - table.offset.minCoeff() > kWidestOffset || maxAbs(table.offset) > 3 * kWidestOffset))
    throw InputError(
        "the offset {} runs from {:g} to {:g}. It is added to the logarithm of the expected count, so for an exposure, "
        "such as a time or a population, give its logarithm",
        excerpt(table.offsetName), table.offset.minCoeff(), table.offset.maxCoeff());
}

void takeFamily(RegressionTable& table, const Dataset& members, std::vector<std::string>& notes) {
  const std::vector<double> values = distinctValues(table.response);
  const std::vector<std::string> named = linesOfMember(members, "classes", 2);
  const auto nameOfValue = [&](double value) {
    return named.empty() ? fmt::to_string(value) : named[value > 0 ? 1 : 0];
  };
  const double width = values.back() - values.front();
  if (width <= 8 * kEpsilon * std::abs(values[0]))
    throw InputError("the response {} is constant: it is {} in every row, so there is nothing to predict",
                     excerpt(table.responseName), nameOfValue(values[0]));
  const bool isStated = !members.text("family").empty();
  table.family = isStated ? members.choice<Family>("family") : values.size() == 2 ? Family::Binomial : Family::Gaussian;
  if (table.family == Family::Poisson) return requireCountsAndOffset(table);
  if (table.offset.size() > 0) throw InputError("an offset is for counts: give --family poisson");
  if (table.family == Family::Gaussian) {
    if (!isStated && mayBeClasses(values, table.response.size()))
      notes.push_back(fmt::format(
          "The response {} has only {} different whole numbers, which may stand for classes. It was fitted as a "
          "quantity; for classes, fit a column of 0 and 1 for each. --family gaussian drops this note.",
          excerpt(table.responseName), values.size()));
    if (!named.empty())
      notes.push_back(fmt::format("In {}, {} counts as 1 and {} as 0.", excerpt(table.responseName), excerpt(named[1]),
                                  excerpt(named[0])));
    return;
  }
  if (values.size() != 2)
    throw InputError("the family binomial needs a response with two values, but {} has {}", excerpt(table.responseName),
                     withThousands(std::ssize(values)));
  table.classes = {nameOfValue(values[0]), nameOfValue(values[1])};
  table.response = (table.response.array() == values[1]).cast<double>();
}

}  // namespace

std::vector<Predictor> predictorsOf(const std::vector<std::string>& names, const std::vector<std::string>& levels,
                                    Index count) {
  std::vector<Predictor> predictors;
  predictors.reserve(count);
  for (Index j = 0; j < count; ++j) {
    const bool isLevel = !names.empty() && !levels.empty() && !levels[j].empty();
    if (!isLevel || j == 0 || levels[j - 1].empty() || names[j] != names[j - 1])
      predictors.push_back({names.empty() ? "x" + std::to_string(j + 1) : names[j], {j, 0}});
    ++predictors.back().columns.count;
    if (isLevel) predictors.back().levels.push_back(levels[j]);
  }
  return predictors;
}

std::array<Array, 2> arraysOfPredictors(const std::vector<Predictor>& predictors) {
  std::vector<std::string> names;
  std::vector<std::string> levels;
  for (const Predictor& predictor : predictors) {
    names.insert(names.end(), predictor.columns.count, predictor.name);
    levels.insert(levels.end(), predictor.levels.begin(), predictor.levels.end());
    levels.resize(names.size());
  }
  return {Array::ofLines("column_names", std::move(names)), Array::ofLines("column_levels", std::move(levels))};
}

std::vector<std::string_view> regressionMemberNames() {
  return {"b",
          "A",
          "sample_weights",
          "folds",
          "column_names",
          "column_levels",
          "row_names",
          "response_name",
          "classes",
          "family",
          "dated_by",
          "validated_alphas",
          "standardizes_columns",
          "weights",
          "unpenalised",
          "offset",
          "offset_name"};
}

RegressionTable RegressionTable::of(const Dataset& members, std::vector<std::string>& notes, Progress& progress) {
  constexpr Index kFewestRows = 3;
  RegressionTable table{members.pick("A")};
  Array& a = table.a;
  requireRealNumbers(a, "A");
  table.responseName = members.text("response_name").empty() ? "b" : members.text("response_name");
  table.response = entryForEachRow(members.pick("b"), table.responseName, a, progress);
  const Array* weights = members.find("sample_weights");
  table.weights =
      weights != nullptr ? entryForEachRow(*weights, "sample_weights", a, progress) : Vector::Ones(a.rows());
  Vector folds =
      members.find("folds") != nullptr ? entryForEachRow(members.pick("folds"), "folds", a, progress) : Vector();
  if (const Array* offset = members.find("offset")) {
    table.offsetName = members.text("offset_name").empty() ? "offset" : members.text("offset_name");
    table.offset = entryForEachRow(*offset, table.offsetName, a, progress);
  }
  takePredictors(table, members);
  takePenaltyFactors(table, members, progress);
  if (a.rowNames.empty()) a.rowNames = linesOfMember(members, "row_names", a.rows() + 1);
  if (a.rowNames.empty()) {
    a.rowNames.emplace_back(a.places ? "line" : "row");
    for (Index i = 0; i < a.rows(); ++i) a.rowNames.push_back(std::to_string(a.places ? a.places->lines[i] : i + 1));
  }
  a.textColumns.clear();
  dropUnusableRows(table, folds, notes, progress);
  if (a.rows() < kFewestRows)
    throw InputError("too few rows: a fit needs {} complete ones at least, and there {} {}", kFewestRows,
                     a.rows() == 1 ? "is" : "are", a.rows());
  dropEmptyLevels(table, notes, progress);
  takeFamily(table, members, notes);
  table.datedBy = members.text("dated_by");
  takePenaltyOptions(table, members, progress);
  const std::vector<double> labels = distinctValues(folds);
  for (const double label : folds) table.folds.push_back(std::ranges::lower_bound(labels, label) - labels.begin());
  return table;
}

std::vector<std::string> RegressionTable::termNames() const {
  std::vector<std::string> names;
  for (const Predictor& predictor : predictors) {
    if (predictor.levels.empty()) names.push_back(predictor.name);
    for (const std::string& level : predictor.levels) names.push_back(predictor.name + '=' + level);
  }
  return names;
}

std::vector<Array> RegressionTable::arrays() const {
  std::vector<Array> members{a.renamed("A"),
                             Array::ofVector("b", response),
                             Array::ofVector("sample_weights", weights),
                             Array::ofLines("row_names", rowNames()),
                             Array::ofText("response_name", responseName),
                             Array::ofText("family", std::string(nameOf(family)))};
  if (!classes.empty()) members.push_back(Array::ofLines("classes", classes));
  if (alphas.size() > 0) members.push_back(Array::ofVector("validated_alphas", alphas));
  if (!standardizes) members.push_back(Array::ofScalar("standardizes_columns", 0));
  if (!datedBy.empty()) members.push_back(Array::ofText("dated_by", datedBy));
  if (!folds.empty())
    members.push_back(
        Array::ofVector("folds", Eigen::VectorX<Index>::Map(folds.data(), std::ssize(folds)).cast<double>()));
  if (factors.size() > 0) members.push_back(Array::ofVector("weights", factors));
  if (offset.size() > 0)
    members.insert(members.end(), {Array::ofVector("offset", offset), Array::ofText("offset_name", offsetName)});
  if (hasNames) std::ranges::move(arraysOfPredictors(predictors), std::back_inserter(members));
  return members;
}

}  // namespace pdscope
