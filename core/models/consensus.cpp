#include "core/models/consensus.h"

#include <numeric>

#include "core/arrays/array_checks.h"
#include "core/arrays/sparse_assembly.h"
#include "core/base/stopwatch.h"
#include "core/functions/distances.h"
#include "core/problem/problem.h"
#include "core/run/termination/fixed_point_criterion.h"

namespace pdscope {
namespace {

std::vector<Consensus::Edge> edgesOf(const Array& array, Index nodes, std::vector<std::string>& notes,
                                     Progress& progress) {
  if (array.holdsNumbers() && array.rows() * array.cols() == 0) return {};
  Matrix pairs = *finiteMatrix(array, "edges", progress);
  if (pairs.cols() != 2 && pairs.rows() == 2) {
    if (pairs.cols() > 1) notes.emplace_back("Took each column of edges as a pair of nodes.");
    pairs.transposeInPlace();
  }
  if (pairs.cols() != 2)
    throw InputError("edges is {}, but needs a row of two node numbers for each edge", array.shapeText());
  std::vector<Consensus::Edge> edges;
  for (Index i = 0; i < pairs.rows(); ++i) {
    for (const double node : pairs.row(i)) {
      if (node >= 0 && node < static_cast<double>(nodes) && node == std::floor(node)) continue;
      throw InputError("edge {} (counted from 1) names node {:g}, but the {} nodes are numbered from 0 to {}", i + 1,
                       node, nodes, nodes - 1);
    }
    if (pairs(i, 0) != pairs(i, 1))
      edges.emplace_back(static_cast<Index>(pairs(i, 0)), static_cast<Index>(pairs(i, 1)));
  }
  return edges;
}

Index countParts(Index nodes, const std::vector<Consensus::Edge>& edges) {
  Indices leader(nodes);
  std::iota(leader.begin(), leader.end(), 0);
  const auto leaderOf = [&](Index node) {
    while (leader[node] != node) node = leader[node] = leader[leader[node]];
    return node;
  };
  Index parts = nodes;
  for (const auto& [from, to] : edges) {
    const Index first = leaderOf(from);
    const Index second = leaderOf(to);
    parts -= first != second ? 1 : 0;
    leader[first] = second;
  }
  return parts;
}

class ConsensusCriterion final : public FixedPointCriterion {
 public:
  ConsensusCriterion(const Model& model, const SolverOptions& options, double spread, Index parts)
      : FixedPointCriterion(model, options, {spread, 1}), spread_(spread), parts_(parts) {}

  Measures measure(const Iterate& iterate) const override {
    Measures measures = FixedPointCriterion::measure(iterate);
    const Vector differences = model_.system->residual(iterate.x);
    const auto byEdge = differences.reshaped(model_.blocks.grain, differences.size() / model_.blocks.grain);
    const double agreed = std::max(1e-6, 100 * options_.tolerance) * spread_;
    measures.nonzeros = static_cast<double>((byEdge.array().abs() > agreed).colwise().any().count());
    return measures;
  }

  std::string advice(const Report& report, const SolverOptions& options, const Iterate& /*iterate*/) const override {
    if (parts_ == 1 || !isSolved(report.status)) return adviceFor(report, options);
    return fmt::format("The graph is not connected: each of its {} parts has agreed on a value of its own.", parts_);
  }

 private:
  double spread_;
  Index parts_;
};

}  // namespace

Consensus::Consensus(Dataset members, std::vector<std::string>& notes, Progress& progress)
    : members_(std::move(members)) {
  const Stopwatch clock;
  points_ = finiteMatrix(members_.pick("points"), "points", progress)->transpose();
  const Array& pairs = members_.pick("edges");
  // MATLAB keeps a list of numbers as a row.
  if (points_.cols() == 1 && pairs.rows() * pairs.cols() > 0) points_.transposeInPlace();
  edges_ = edgesOf(pairs, points_.cols(), notes, progress);
  parts_ = countParts(points_.cols(), edges_);
  if (parts_ > 1)
    notes.push_back(fmt::format(
        "Warning: the graph is not connected. Each of its {} parts will agree on a value of its own.", parts_));

  const Index axes = points_.rows();
  const Index rows = axes * std::max<Index>(1, std::ssize(edges_));
  SparseEntries entries({rows, points_.size()}, 2 * rows, false);
  for (Index row = 0; const auto& [from, to] : edges_) {
    for (Index axis = 0; axis < axes; ++axis, ++row) {
      entries.add(row, from * axes + axis, 1);
      entries.add(row, to * axes + axis, -1);
    }
  }
  system_ = systemOf(entries.assemble(progress), Vector::Zero(rows), progress);
  setupSeconds_ = clock.seconds();
}

Model Consensus::model(const Settings& /*settings*/) const {
  // Medians, so that one far-off point sets no scale: neither of the steps, nor of what counts as agreement.
  Matrix offsets = points_;
  for (auto axis : offsets.rowwise()) {
    std::vector<double> places(axis.begin(), axis.end());
    std::ranges::nth_element(places, places.begin() + axis.size() / 2);
    axis.array() -= places[axis.size() / 2];
  }
  const double reach = typicalSize(offsets.reshaped(), 1);
  const double spread = std::min(reach, typicalSize(system_->residual(points_.reshaped()), reach));
  Model model{.name = {},
              .system = system_,
              .g = std::make_shared<L1Distance>(points_.reshaped()),
              .blocks = {.grain = points_.rows(), .fixed = true},
              .setupSeconds = setupSeconds_,
              .primalWeight = 3 / reach,
              .counted = "disputed edge"};
  model.start = [start = Start{points_.reshaped(), Vector::Zero(system_->rows())}] { return start; };
  model.criterion = [spread, parts = parts_](const Model& self, const SolverOptions& options) {
    return std::make_unique<ConsensusCriterion>(self, options, spread, parts);
  };
  return model;
}

Capabilities Consensus::capabilities() const {
  return {.kind = ModelKind::Consensus, .formula = "Σ‖xᵢ − pᵢ‖₁ with xᵢ = xⱼ on each edge", .fixedBlocks = true};
}

std::string Consensus::description() const {
  return counted(points_.cols(), "node") + " · " + counted(std::ssize(edges_), "edge") +
         (parts_ > 1 ? " · not connected" : "");
}

std::vector<Array> Consensus::answer(const Result& result, const ModelOptions& /*options*/) const {
  const Array& given = members_.pick("points");
  Array x = Array::ofMatrix("x", result.x.reshaped(points_.rows(), points_.cols()).transpose());
  if (given.shape.size() == 1) x.shape = given.shape;
  if (given.rows() == points_.cols()) {
    x.columnNames = given.columnNames;
    x.rowNames = given.rowNames;
  }
  return {x};
}

}  // namespace pdscope
