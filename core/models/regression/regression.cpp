#include "core/models/regression/regression.h"

#include <fmt/ranges.h>

#include "core/algorithms/regression/proximal_newton.h"
#include "core/models/regression/regression_criterion.h"
#include "core/models/regression/standardized_operator.h"
#include "core/run/slack_form.h"

namespace pdscope {
namespace {

// The path begins at the model of the unpenalised columns alone.
double strengthBesideFreeColumns(const RegressionProblem& problem, const Progress& progress) {
  ProximalNewton newton(problem, nullptr, progress);
  newton.solve({.alpha = 1e100}, 1e-8);
  return std::max(newton.fit(0).largestStrength(), 1e-9 * problem.spread);
}

// b of the lowered model.
Vector rightHandSideOf(const RegressionProblem& problem) {
  if (problem.family == Family::Gaussian) return problem.rowScales().cwiseProduct(problem.y);
  if (problem.family == Family::Binomial) return 2 * problem.y.array() - 1;
  return problem.terms.offset.size() > 0 ? Vector(-problem.terms.offset) : Vector::Zero(problem.y.size());
}

}  // namespace

std::string someOf(const std::vector<std::string>& names) {
  const auto shown = std::span(names).first(std::min<std::size_t>(names.size(), 8));
  return fmt::format("{}{}", fmt::join(shown, ", "),
                     shown.size() < names.size() ? fmt::format(", and {} more", names.size() - shown.size()) : "");
}

Regression::Regression(const Dataset& members, std::vector<std::string>& notes, Progress& progress) {
  const Stopwatch clock;
  table_ = RegressionTable::of(members, notes, progress);
  if (table_.hasNames) spectrum_ = Spectrum::among(table_.predictors);
  std::vector<Columns> categories;
  for (Index place = 0; const Predictor& predictor : table_.predictors) {
    if (!predictor.levels.empty()) categories.push_back(predictor.columns);
    predictorOf_.insert(predictorOf_.end(), predictor.columns.count, place++);
  }
  const auto problem = std::make_shared<RegressionProblem>(
      table_.a, table_.response, table_.weights, table_.family,
      RegressionTerms{std::move(categories), table_.standardizes, table_.factors, table_.offset}, progress);
  if (problem->hasFreeColumns()) problem->largestStrength = strengthBesideFreeColumns(*problem, progress);
  problem_ = problem;

  std::vector<std::string> constant;
  for (const auto& [name, columns, levels] : table_.predictors) {
    if (problem_->whole.perScale.segment(columns.first, columns.count).isZero(0)) constant.push_back(name);
  }
  if (constant.size() == table_.predictors.size())
    throw InputError("every predictor is constant, so there is nothing to predict from");
  if (!constant.empty()) notes.push_back(fmt::format("Constant, and so of no use: {}.", someOf(constant)));

  system_ = std::make_shared<LinearSystem>(std::make_shared<StandardizedOperator>(problem_), rightHandSideOf(*problem_),
                                           progress);
  setupSeconds_ = clock.seconds();
}

// It is m times the mean loss and its penalty.
Model Regression::model(const Settings& settings) const {
  const ElasticNet net{capabilities().parameter->in(settings.model), settings.model.l1Ratio};
  const auto rows = static_cast<double>(system_->rows());
  Term term{.weight = rows * net.l1()};
  std::vector<double> factors;
  for (Index j = 0; j < system_->cols();) {
    const PenaltyGroup group = j < problem_->design.cols() ? problem_->whole.groupAt(j) : PenaltyGroup{j};
    if (!problem_->whole.groups.empty()) term.groups.insert(term.groups.end(), group.count, std::ssize(factors));
    factors.push_back(group.factor);
    j += group.count;
  }
  factors.back() = 0;  // the intercept is free
  term.entryWeights = std::make_shared<const Vector>(Vector::Map(factors.data(), std::ssize(factors)));

  // For least squares the response is centred, so the ridge finds the intercept at zero.
  const bool isCounts = table_.family == Family::Poisson;
  Model model = lower({.system = system_,
                       .single = system_,
                       .domain = {{system_->cols(), 1, 1}},
                       .fit = fitOf(table_.family),
                       .terms = {std::move(term)},
                       .ridge = rows * net.l2(),
                       .intercepts = table_.family == Family::Gaussian ? 0 : 1,
                       .rowWeights = std::make_shared<const Vector>(rows * problem_->weights),
                       .cache = cache_,
                       .givenB = isCounts ? std::make_shared<const Vector>(problem_->y) : nullptr,
                       .ownLoss = &lossOf(table_.family)},
                      settings.solver.method);
  model.structure = PenalisedRegression{problem_, net};
  model.criterion = [](const Model& self, const SolverOptions& options) {
    return std::make_unique<RegressionCriterion>(self, options);
  };
  // The ratio of y, the misfit of each row, to θ is about the curvature of the loss.
  const double curvature = isCounts ? problem_->weights.dot(problem_->y) : table_.family == Family::Binomial ? 0.3 : 1;
  model.primalWeight = curvature * std::sqrt(rows * std::clamp(net.alpha / problem_->largestStrength, 1e-2, 1.0));
  model.counted = "predictor";
  model.setupSeconds = setupSeconds_;
  return model;
}

Model Regression::startingAt(const Settings& settings, const Coefficients& start) const {
  Model begun = model(settings);
  begun.start = [from = Start{withFittingSlack(begun, problem_->unknownsOf(start)),
                              Vector::Zero(begun.system->rows())}] { return from; };
  return begun;
}

Capabilities Regression::capabilities() const {
  const double most = problem_->largestAlpha(1);
  return {.kind = ModelKind::Regression,
          .formula = table_.family == Family::Gaussian   ? "mean ½(y − ŷ)² + α·penalty"
                     : table_.family == Family::Binomial ? "mean log loss + α·penalty"
                                                         : "mean (ŷ − y·log ŷ) + α·penalty",
          .parameter = Regularization{"α", "alpha", &ModelOptions::alpha, most / 10, most / 1000, most},
          .warmStarts = true,
          .fitsExactly = false,
          .autoTakesSigma = false};
}

std::string Regression::description() const {
  return fmt::format("{} from {} · {}",
                     table_.classes.empty() ? table_.responseName : table_.responseName + " = " + table_.classes[1],
                     counted(std::ssize(table_.predictors), "predictor"), counted(table_.a.rows(), "row"));
}

Eigen::SparseVector<double> Regression::effectsOf(const Coefficients& coefficients) const {
  Eigen::SparseVector<double> effects(std::ssize(table_.predictors));
  for (Eigen::SparseVector<double>::InnerIterator entry(coefficients.slopes); entry; ++entry) {
    const Index place = predictorOf_[entry.index()];
    const double theta = entry.value() / problem_->whole.perScale[entry.index()];
    double& effect = effects.coeffRef(place);
    effect = table_.predictors[place].levels.size() > 2 ? std::hypot(effect, theta) : theta;
  }
  return effects;
}

LinearModel Regression::inTableUnits(const Coefficients& coefficients, double alpha) const {
  LinearModel model{alpha, coefficients.slopes, coefficients.intercept + problem_->level, effectsOf(coefficients)};
  model.intercept -= problem_->design.shifts().dot(model.slopes);
  for (const auto& [name, columns, levels] : table_.predictors) {
    if (levels.empty()) continue;
    auto own = model.slopes.segment(columns.first, columns.count);
    const double ofFirst = own[0];
    model.intercept += ofFirst;
    own.array() -= ofFirst;
  }
  return model;
}

LinearModel Regression::modelOfResult(const Result& result, const ModelOptions& options) const {
  return inTableUnits(problem_->coefficientsOf(result.x), capabilities().parameter->in(options));
}

Indices Regression::chosenIn(const Coefficients& coefficients) const {
  Indices chosen;
  for (Eigen::SparseVector<double>::InnerIterator entry(coefficients.slopes); entry; ++entry) {
    if (chosen.empty() || chosen.back() != predictorOf_[entry.index()]) chosen.push_back(predictorOf_[entry.index()]);
  }
  return chosen;
}

Array Regression::termTable(const LinearModel& model) const {
  Vector values(model.slopes.size() + 1);
  values << model.intercept, model.slopes;
  Array terms = Array::ofVector("terms", values);
  terms.columnNames = {"value"};
  terms.rowNames = table_.termNames();
  terms.rowNames.insert(terms.rowNames.begin(), {"name", "intercept"});
  return terms;
}

std::vector<Array> Regression::arraysOf(const LinearModel& model) const {
  return {Array::ofVector("x", model.slopes), Array::ofScalar("intercept", model.intercept),
          Array::ofScalar("alpha", model.alpha), Array::ofLines("names", table_.termNames())};
}

std::vector<Array> Regression::answer(const Result& result, const ModelOptions& options) const {
  const LinearModel model = modelOfResult(result, options);
  std::vector<Array> arrays = arraysOf(model);
  arrays.insert(arrays.begin(), termTable(model));
  return arrays;
}

}  // namespace pdscope
