#include "core/models/regression/forecaster.h"

#include "core/arrays/array_checks.h"
#include "core/models/regression/empty_columns.h"

namespace pdscope {
namespace {

std::vector<std::string> linesIn(const Dataset& dataset, std::string_view name) {
  return dataset.find(name) != nullptr ? dataset.find(name)->lines() : std::vector<std::string>();
}

double numberIn(const Dataset& dataset, std::string_view name, Progress& progress) {
  const Vector values = finiteVector(dataset.pick(name), name, progress);
  if (values.size() != 1) throw InputError("{} must be one number", name);
  return values[0];
}

// A model without a version has only the names of its terms, such as "dose" and "site=west". A category's first level
// has the slope 0.
void splitTermNames(std::vector<std::string>& names, std::vector<std::string>& levels, const Vector& slopes) {
  if (std::ssize(names) != slopes.size()) return;
  if (names.front() == "x1" && names.back() == fmt::format("x{}", names.size())) return names.clear();
  levels.resize(names.size());
  for (std::size_t j = 0; j < names.size(); ++j) {
    const std::size_t sign = names[j].find('=');
    const bool goesOn = j > 0 && !levels[j - 1].empty() && names[j].substr(0, sign) == names[j - 1];
    if (sign == std::string::npos || (!goesOn && slopes[static_cast<Index>(j)] != 0)) continue;
    levels[j] = names[j].substr(sign + 1);
    names[j].resize(sign);
  }
}

}  // namespace

Forecaster Forecaster::of(const Regression& regression, const LinearModel& model) {
  const RegressionTable& table = regression.table();
  Forecaster made{.family = table.family,
                  .slopes = model.slopes,
                  .intercept = model.intercept,
                  .responseName = table.responseName,
                  .classes = table.classes,
                  .offsetName = table.offsetName,
                  .firstFeature = table.a.firstFeature,
                  .groupMark = table.a.places ? table.a.places->groupMark : '\0'};
  if (const Indices kept = placesOfKeptColumns(table.a); !kept.empty()) {
    made.slopes.setZero(kept.back() + 1);
    made.slopes(kept) = model.slopes;
  } else if (table.hasNames) {
    made.predictors = table.predictors;
  }
  return made;
}

bool Forecaster::isIn(const Dataset& dataset) {
  return dataset.find("A") == nullptr &&
         std::ranges::all_of(std::array{"x", "intercept", "alpha", "names"},
                             [&](const char* name) { return dataset.find(name) != nullptr; });
}

Forecaster Forecaster::stored(const Dataset& dataset, std::optional<Family> family, Progress& progress) {
  if (!isIn(dataset)) throw InputError("is no saved model. fit -o MODEL.npz or -o MODEL.mat writes one");
  const bool hasVersion = dataset.find("model_version") != nullptr;
  if (hasVersion && numberIn(dataset, "model_version", progress) > kVersion)
    throw InputError("was saved by a newer pdscope, which is needed to read it");
  if (!hasVersion && !family)
    throw InputError(
        "was saved before models recorded what they predict. Give --family gaussian for a number, or binomial for two "
        "classes");
  Forecaster made{.family = hasVersion ? dataset.choice<Family>("family") : family.value_or(Family::Gaussian),
                  .slopes = finiteVector(dataset.pick("x"), "x", progress),
                  .intercept = numberIn(dataset, "intercept", progress),
                  .responseName = dataset.text("response_name"),
                  .classes = linesIn(dataset, "classes"),
                  .offsetName = dataset.text("offset_name")};
  if (family && family != made.family)
    throw InputError("is a model of the family {}, not {}", nameOf(made.family), nameOf(*family));
  if (dataset.find("first_feature") != nullptr)
    made.firstFeature = numberIn(dataset, "first_feature", progress) == 0 ? 0 : 1;
  if (const std::string mark = dataset.text("group_mark"); !mark.empty()) made.groupMark = mark[0];
  std::vector<std::string> names = linesIn(dataset, hasVersion ? "column_names" : "names");
  std::vector<std::string> levels = linesIn(dataset, "column_levels");
  if (made.slopes.size() == 0 || (!names.empty() && std::ssize(names) != made.slopes.size()) ||
      levels.size() > names.size() || made.classes.size() == 1)
    throw InputError("is damaged: its names do not match its coefficients");
  if (!hasVersion) splitTermNames(names, levels, made.slopes);
  levels.resize(names.size());
  if (!names.empty()) made.predictors = predictorsOf(names, levels, made.slopes.size());
  return made;
}

std::vector<Array> Forecaster::arrays() const {
  std::vector<Array> members{Array::ofScalar("model_version", kVersion),
                             Array::ofText("family", std::string(nameOf(family))),
                             Array::ofText("response_name", responseName)};
  if (!predictors.empty()) std::ranges::move(arraysOfPredictors(predictors), std::back_inserter(members));
  if (!classes.empty()) members.push_back(Array::ofLines("classes", classes));
  if (!offsetName.empty()) members.push_back(Array::ofText("offset_name", offsetName));
  if (firstFeature) members.push_back(Array::ofScalar("first_feature", static_cast<double>(*firstFeature)));
  if (groupMark != 0) members.push_back(Array::ofText("group_mark", std::string(1, groupMark)));
  return members;
}

Vector Forecaster::predict(const Array& rows, const Vector& offset, Progress& progress) const {
  Vector eta = Vector::Constant(rows.rows(), intercept);
  if (offset.size() > 0) eta += offset;
  Indices used = predictors.empty() ? supportOf(slopes) : Indices();
  // A category's first level has the slope 0, but it is where a gap is marked.
  for (const Predictor& predictor : predictors) {
    for (Index k = uses(predictor) ? 0 : predictor.columns.count; k < predictor.columns.count; ++k)
      used.push_back(predictor.columns.first + k);
  }
  const auto* sparse = std::get_if<Array::Sparse>(&rows.content);
  const Array::Dense dense = sparse == nullptr ? rows.dense(progress) : nullptr;
  for (const Index j : used) {
    if (dense) {
      eta += slopes[j] * dense->col(j);
    } else {
      eta += slopes[j] * (*sparse)->col(j);
    }
  }
  return eta.array().isFinite().select(lossOf(family).likelihood->means(eta), kNaN);
}

std::string Forecaster::predicted() const {
  const std::string name = responseName.empty() ? "the response" : responseName;
  if (family != Family::Binomial) return family == Family::Poisson ? "the expected count of " + name : name;
  return fmt::format("the probability that {} is {}", name, classes.empty() ? "its second class" : classes[1]);
}

std::vector<std::pair<std::string, double>> Forecaster::terms() const {
  std::vector<std::pair<std::string, double>> found{{"intercept", intercept}};
  for (const Index j : supportOf(slopes)) {
    const auto next =
        std::ranges::upper_bound(predictors, j, {}, [](const Predictor& each) { return each.columns.first; });
    if (next == predictors.begin()) {
      found.emplace_back(fmt::format("x{}", j + 1), slopes[j]);
      continue;
    }
    const auto& [name, columns, levels] = next[-1];
    found.emplace_back(levels.empty() ? name : name + '=' + levels[j - columns.first], slopes[j]);
  }
  return found;
}

}  // namespace pdscope
