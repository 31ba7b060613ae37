#include "core/models/catalog.h"

#include "core/models/consensus.h"
#include "core/models/lp/linear_program.h"
#include "core/models/transport/transport.h"
#include "core/problem/inverse_members.h"

namespace pdscope {
namespace {

template <class Kind>
void makeFormulation(Dataset members, ProblemArrays& problem, Progress& progress) {
  problem.formulation = std::make_shared<Kind>(std::move(members), problem.notes, progress);
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): the other entries keep their members
void makeTotalVariation(Dataset members, ProblemArrays& problem, Progress& progress) {
  problem.kind = ModelKind::TotalVariation;
  takeInverseMembers(members, problem, progress);
}

}  // namespace

std::span<const CatalogEntry> catalog() {
  static const std::vector<CatalogEntry> kEntries{
      {ModelKind::TotalVariation, {"b"}, {"A", "x_true"}, makeTotalVariation},
      {ModelKind::LinearProgram,
       {"A", "c"},
       {"b", "lower", "upper", "row_lower", "row_upper", "offset", "sense", "integer", "column_names", "row_names"},
       makeFormulation<LinearProgram>},
      {ModelKind::Transport, {"cost", "source", "target"}, {}, makeFormulation<Transport>},
      {ModelKind::Consensus, {"points", "edges"}, {}, makeFormulation<Consensus>}};
  return kEntries;
}

const CatalogEntry* catalogEntry(ModelKind kind) {
  const auto entries = catalog();
  const auto found = std::ranges::find(entries, kind, &CatalogEntry::kind);
  return found == entries.end() ? nullptr : &*found;
}

std::optional<ModelKind> modelStatedBy(const Dataset& dataset) {
  if (const auto named = fromName<ModelKind>(dataset.text("model"))) return named;
  const Array* a = dataset.find("A");
  if (a != nullptr) {
    // Another variable may well be called c.
    const Array* c = dataset.find("c");
    const bool isCost =
        c != nullptr && c->holdsNumbers() && std::min(c->rows(), c->cols()) == 1 && c->rows() * c->cols() == a->cols();
    return isCost ? std::optional(ModelKind::LinearProgram) : std::nullopt;
  }
  if (dataset.find("M") != nullptr) return ModelKind::RobustPca;
  for (const CatalogEntry& entry : catalog()) {
    if (entry.needs.size() > 1 &&
        std::ranges::all_of(entry.needs, [&](std::string_view name) { return dataset.find(name) != nullptr; }))
      return entry.kind;
  }
  return std::nullopt;
}

std::vector<Array> arraysOf(const ProblemArrays& problem) {
  const ModelKind kind = problem.formulation ? problem.formulation->capabilities().kind : problem.kind;
  std::vector<Array> arrays = problem.formulation ? problem.formulation->arrays() : inverseMembersOf(problem);
  if (kind != ModelKind::BasisPursuit && kind != ModelKind::RobustPca)
    arrays.push_back(Array::ofText("model", std::string(nameOf(kind))));
  return arrays;
}

}  // namespace pdscope
