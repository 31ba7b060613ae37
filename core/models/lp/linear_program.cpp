#include "core/models/lp/linear_program.h"

#include <fmt/ranges.h>

#include "core/arrays/array_checks.h"
#include "core/base/stopwatch.h"
#include "core/functions/constrained.h"
#include "core/functions/linear_cost.h"
#include "core/models/lp/lp_criterion.h"
#include "core/run/slack_form.h"

namespace pdscope {
namespace {

bool hasEquationsOnly(const Program& program) { return program.rows.lower == program.rows.upper; }

std::vector<std::string> namesIn(const Dataset& members, const char* member, Index count) {
  const Array* names = members.find(member);
  return names != nullptr && std::ssize(names->lines()) == count ? names->lines() : std::vector<std::string>();
}

void refuseIntegers(const Dataset& members, Progress& progress) {
  const Array* marks = members.find("integer");
  const Indices places = marks == nullptr ? Indices() : supportOf(finiteVector(*marks, "integer", progress));
  if (places.empty()) return;
  const std::vector<std::string> names = namesIn(members, "column_names", marks->rows() * marks->cols());
  std::vector<std::string> shown;
  for (const Index j : IndexSpan(places).first(std::min<std::size_t>(places.size(), 5)))
    shown.push_back(names.empty() ? fmt::format("number {}", j + 1) : names[j]);
  throw InputError("it has {}: {}{}. Only continuous ones can be solved; --relax solves the relaxation",
                   counted(std::ssize(places), "integer variable"), fmt::join(shown, ", "),
                   shown.size() < places.size() ? ", …" : "");
}

Model scaledModel(const std::shared_ptr<const Program>& program, const std::shared_ptr<const LinearSystem>& system) {
  const Program& p = *program;
  const Vector cost = p.c.cwiseProduct(p.columnScale);
  const auto onColumns = std::make_shared<LinearCost>(cost, p.columns.lower.cwiseQuotient(p.columnScale),
                                                      p.columns.upper.cwiseQuotient(p.columnScale));
  const Bounds rows{p.rows.lower.cwiseProduct(p.rowScale), p.rows.upper.cwiseProduct(p.rowScale)};
  Model model = hasEquationsOnly(p) ? Model{.name = {}, .system = system, .g = onColumns}
                                    : slackForm(*system, onColumns,
                                                {{std::make_shared<Constrained>(nullptr, 0, rows), system->rows()}});
  const auto finite = [](const Vector& limits) { return Vector(limits.array().isInf().select(0, limits.cwiseAbs())); };
  // A huge cost or bound is mostly there to be avoided, and says nothing of the optimum's size.
  const auto lengthOf = [](const Vector& values) {
    const double typical = typicalSize(values, 0);
    return typical > 0 ? (values.array().abs() > 1e6 * typical).select(typical, values).norm() : 1;
  };
  model.primalWeight = lengthOf(cost) / lengthOf(finite(rows.lower).cwiseMax(finite(rows.upper)));
  const auto withoutCost = [program, system] {
    const auto bare = std::make_shared<Program>(*program);
    bare->c.setZero();
    return scaledModel(bare, system);
  };
  model.criterion = [program, withoutCost](const Model& self, const SolverOptions& options) {
    return std::make_unique<LpCriterion>(program, withoutCost, self, options);
  };
  return model;
}

}  // namespace

LinearProgram::LinearProgram(Dataset members, std::vector<std::string>& /*notes*/, Progress& progress)
    : members_(std::move(members)) {
  const Stopwatch clock;
  refuseIntegers(members_, progress);
  program_ = std::make_shared<const Program>(Program::of(members_, progress));
  const Program& p = *program_;
  const auto scaled = std::make_shared<const SparseMatrix>(p.rowScale.asDiagonal() * p.a * p.columnScale.asDiagonal());
  Vector b = hasEquationsOnly(p) ? Vector(p.rows.lower.cwiseProduct(p.rowScale)) : Vector::Zero(p.a.rows());
  system_ = std::make_shared<LinearSystem>(std::make_shared<SparseOperator>(scaled), std::move(b), progress);
  setupSeconds_ = clock.seconds();
}

Model LinearProgram::model(const Settings& /*settings*/) const {
  Model model = scaledModel(program_, system_);
  model.setupSeconds = setupSeconds_;
  return model;
}

Capabilities LinearProgram::capabilities() const {
  const bool standard =
      hasEquationsOnly(*program_) && program_->columns.lower.isZero(0) && program_->columns.upper.array().isInf().all();
  return {.kind = ModelKind::LinearProgram,
          .formula = fmt::format("{}cᵀx with {}", program_->maximises ? "−" : "",
                                 standard ? "Ax = b and x ≥ 0" : "Ax and x within bounds"),
          .tolerance = 1e-6};
}

std::string LinearProgram::description() const {
  return counted(program_->a.cols(), "variable") + " · " + counted(program_->a.rows(), "constraint");
}

std::vector<Array> LinearProgram::answer(const Result& result, const ModelOptions& /*options*/) const {
  // Without a cost, any feasible x is optimal with no multiplier at all.
  const bool hasNoCost = program_->c.isZero(0) && result.report.status == Status::Optimal;
  std::vector<Array> arrays{Array::ofVector("x", usersX(*program_, result.x)),
                            Array::ofVector("y", result.y.cwiseProduct(program_->rowScale) * (hasNoCost ? 0 : 1))};
  if (std::vector<std::string> names = namesIn(members_, "column_names", program_->a.cols()); !names.empty()) {
    names.insert(names.begin(), "variable");
    arrays[0].rowNames = std::move(names);
    arrays[0].columnNames = {"x"};
  }
  if (result.certificate.size() > 0) arrays.push_back(Array::ofVector("certificate", result.certificate));
  for (const char* member : {"column_names", "row_names"}) {
    if (const Array* names = members_.find(member)) arrays.push_back(*names);
  }
  return arrays;
}

}  // namespace pdscope
