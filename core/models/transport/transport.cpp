#include "core/models/transport/transport.h"

#include "core/algorithms/structures.h"
#include "core/arrays/array_checks.h"
#include "core/base/memory.h"
#include "core/base/stopwatch.h"
#include "core/functions/linear_cost.h"
#include "core/models/transport/transport_criterion.h"
#include "core/operators/structured_operator.h"

namespace pdscope {
namespace {

// The rule of the operator that gives a plan's row sums and then its column sums.
struct Marginals {
  static constexpr bool kDefersStatistics = true;

  Index rows() const { return sources + targets; }
  Index cols() const { return sources * targets; }
  double squaredNorm(Columns block) const {
    const Index touchedTargets = (block.count + sources - 1) / sources;
    return static_cast<double>(std::min(block.count, sources) + touchedTargets);
  }

  template <class Visitor>
  void forEntries(Columns block, Visitor visit) const {
    for (Index j = 0; j < block.count;) {
      const Index source = (block.first + j) % sources;
      const Index target = sources + (block.first + j) / sources;
      const Index run = std::min(sources - source, block.count - j);
      for (Index i = 0; i < run; ++i) visit(j + i, source + i, 1.0);
      for (Index i = 0; i < run; ++i) visit(j + i, target, 1.0);
      j += run;
    }
  }

  Index sources;
  Index targets;
};

Vector massesOf(const Dataset& members, const char* name, Index size, Progress& progress) {
  Vector masses = finiteVector(members.pick(name), name, size, members.pick("cost"), progress);
  if (Index i = 0; masses.minCoeff(&i) < 0)
    throw InputError("{} is {:g} at entry {} (counted from 1), but a mass must not be negative", name, masses[i],
                     i + 1);
  return masses;
}

}  // namespace

Transport::Transport(Dataset members, std::vector<std::string>& notes, Progress& progress)
    : members_(std::move(members)) {
  const Stopwatch clock;
  const Array& given = members_.pick("cost");
  requireRealNumbers(given, "cost");
  cost_ = given.dense(progress);
  // An infinite cost forbids its route.
  const bool forbids = !cost_->allFinite();
  if (Index row = 0, column = 0; forbids && (cost_->array() == -kInfinity).maxCoeff(&row, &column))
    throw InputError("cost is minus infinity at {}; only plus infinity forbids a route", given.placeText(row, column));
  finiteMatrix(forbids ? withoutInfinities(given, "cost", progress) : given, "cost", progress);
  requireMemory(16.0 * sizeof(double) * static_cast<double>(cost_->size()), "transport with " + description());
  if (cost_->size() >= 0xFFFFFFFF) throw InputError("cost has {} entries, and the limit is 4 billion", cost_->size());
  const Vector source = massesOf(members_, "source", cost_->rows(), progress);
  const Vector target = massesOf(members_, "target", cost_->cols(), progress);
  const double total = source.sum();
  // Single precision, or five printed digits, leave about this.
  constexpr double kRounding = 1e-5;
  const double mismatch = std::abs(total - target.sum());
  if (mismatch > kRounding * total)
    throw InputError("source sums to {:.9g} and target to {:.9g}, but the totals must be equal", total, target.sum());
  if (mismatch > 1e-12 * total)
    notes.push_back(fmt::format("The totals differ by rounding, {:.1e} of either, so target was scaled to match.",
                                mismatch / total));
  Vector masses(source.size() + target.size());
  masses << source, target * (total > 0 ? total / target.sum() : 1);
  system_ = std::make_shared<LinearSystem>(
      std::make_shared<StructuredOperator<Marginals>>(Marginals{cost_->rows(), cost_->cols()}), masses, progress);
  const auto ordinary = cost_->array().abs() <= 10 * ordinaryCost(*cost_);
  const auto count = static_cast<double>(ordinary.count());
  const double mean = ordinary.select(*cost_, 0).sum() / count;
  const double spread = ordinary.select((cost_->array() - mean).abs(), 0).sum() / count;
  if (spread > 0 && total > 0) primalWeight_ = 0.1 * spread * static_cast<double>(masses.size()) / total;
  setupSeconds_ = clock.seconds();
}

Model Transport::model(const Settings& /*settings*/) const {
  Model model{.name = {},
              .system = system_,
              .g = std::make_shared<LinearCost>(cost_),
              .setupSeconds = setupSeconds_,
              .primalWeight = primalWeight_,
              .counted = "route"};
  model.criterion = [cost = cost_](const Model& self, const SolverOptions& options) {
    return std::make_unique<TransportCriterion>(cost, self, options);
  };
  model.structure = TransportCosts{cost_};
  return model;
}

Capabilities Transport::capabilities() const {
  return {.kind = ModelKind::Transport,
          .formula = "Σ costᵢⱼ·planᵢⱼ with given marginals",
          .autoTakesSigma = false,
          .tolerance = 1e-6};
}

std::string Transport::description() const {
  return counted(cost_->rows(), "source") + " · " + counted(cost_->cols(), "target");
}

std::vector<Array> Transport::answer(const Result& result, const ModelOptions& /*options*/) const {
  Array plan = Array::ofMatrix("plan", result.x.reshaped(cost_->rows(), cost_->cols()));
  plan.columnNames = members_.pick("cost").columnNames;
  plan.rowNames = members_.pick("cost").rowNames;
  std::vector<Array> arrays{plan, Array::ofVector("y", result.y)};
  if (result.certificate.size() > 0) arrays.push_back(Array::ofVector("certificate", result.certificate));
  return arrays;
}

}  // namespace pdscope
