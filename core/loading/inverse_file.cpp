#include <fmt/ranges.h>

#include <numeric>

#include "core/arrays/precision.h"
#include "core/formats/libsvm/libsvm.h"
#include "core/loading/source_files.h"
#include "core/loading/table_arrays.h"
#include "core/measurements/measurement_kind.h"
#include "core/problem/inverse_members.h"
#include "core/problem/preparation.h"

namespace pdscope {
namespace {

std::pair<Array, Array> splitTable(const Dataset& dataset, const std::string& response, Progress& progress) {
  const Array& table = dataset.pick("");
  const Index at = columnNamed(dataset, response);
  Indices others(table.cols());
  std::iota(others.begin(), others.end(), 0);
  others.erase(others.begin() + at);
  if (others.empty()) throw InputError("{}: has no column of numbers beside {}", dataset.path.string(), response);
  Array b = table.withColumns({at}, progress).renamed("b");
  b.shape = {b.rows()};
  return {table.withColumns(others, progress).renamed("A"), std::move(b)};
}

bool hasSeveralColumns(const Array& array) {
  return array.holdsNumbers() && array.shape.size() == 2 && array.rows() > 1 && array.cols() > 1;
}

Array columnOf(const Array& array, Index j, Progress& progress) {
  Array column = Array::ofVector(array.name, array.dense(progress)->col(j));
  if (array.imaginary) column.imaginary = std::make_shared<const Matrix>(array.imaginary->col(j));
  return column;
}

void pickRightHandSide(ProblemArrays& problem, Index column, Progress& progress) {
  const Index count = hasSeveralColumns(problem.b) ? problem.b.cols() : 1;
  if (column < 0 || column > count) throw InputError("{}: b has no column {}, only {}", problem.name, column, count);
  if (count == 1) return;
  if (column == 0) return problem.notes.push_back(fmt::format("b has {} columns, each a right-hand side.", count));
  problem.b = columnOf(problem.b, column - 1, progress);
  if (problem.truth && hasSeveralColumns(*problem.truth) && problem.truth->cols() == count)
    problem.truth = columnOf(*problem.truth, column - 1, progress);
  problem.name += fmt::format(", column {}", column);
}

void notePrecision(ProblemArrays& problem) {
  std::vector<std::string> parts;
  for (const auto& [role, array] : {std::pair("A", &problem.a), std::pair("b", &problem.b)}) {
    if (const Rounding rounding = roundingOf(*array); rounding.error > 0)
      parts.push_back(fmt::format("{} is rounded to {}", role, rounding.cause));
  }
  if (parts.empty()) return;
  problem.notes.push_back(
      fmt::format("{}. Basis pursuit does not fit what is below that precision.", fmt::join(parts, ", and ")));
}

// A, b and the other members, wherever the source has them.
Dataset inverseMembers(SourceFiles& files, const ProblemSource& source, ModelKind kind, Progress& progress) {
  Dataset members = gatherMembers(inverseMemberNames(), files, source);
  if (!source.response.empty()) {
    if (source.file.empty() || source.a || source.b) throw InputError("--response needs a table, and no -A or -b");
    auto [a, b] = splitTable(files.open(source.file), source.response, progress);
    std::erase_if(members.arrays, [](const Array& array) { return array.name == "b"; });
    members.arrays.insert(members.arrays.end(), {std::move(a), std::move(b)});
    members.signal = nullptr;
  }
  // A file of one array is b, unless b is given, or the file says that it is A.
  if (!source.file.empty() && source.response.empty() && files.open(source.file).arrays.size() == 1 && !source.a &&
      !source.measurement) {
    const Array& only = files.open(source.file).arrays[0];
    if (source.b) members.arrays.push_back(only.renamed("A"));
    if (!source.b && only.name == "A" && kind != ModelKind::TotalVariation && !source.prior)
      refuseWithout("b", files, source);
  }
  const bool isSignal = kind == ModelKind::TotalVariation || source.prior || members.find("sample_format") != nullptr;
  if (members.find("A") == nullptr && operatorMemberIn(members) == nullptr && !isSignal)
    refuseWithout("A", files, source);
  if (members.find("b") == nullptr) refuseWithout("b", files, source);
  shareFeatures(members.arrays);
  return members;
}

}  // namespace

ProblemArrays readInverse(SourceFiles& files, const ProblemSource& source, ModelKind kind, Progress& progress) {
  const auto measurement = source.file.empty() ? nullptr : storedMeasurement(files.open(source.file), progress);
  if (measurement && (source.a || source.b || source.truth || source.weights || source.measurement ||
                      source.frameHeight > 0 || source.layout != Signal::Layout::Guess))
    throw InputError("{}: holds a saved signal, which has its own samples, original and shape", source.file.string());
  Dataset members =
      measurement ? gatherMembers(inverseMemberNames(), files, source) : inverseMembers(files, source, kind, progress);

  const auto fileOf = [&](const auto& location) {
    return (location ? location->path : source.file).filename().string();
  };
  const bool hasMatrix = members.find("A") != nullptr;
  ProblemArrays problem{.name = fileOf(hasMatrix ? source.a : source.b),
                        .a = {},
                        .b = {},
                        .notes = files.notes(),
                        .measurement = measurement,
                        .kind = kind,
                        .prior = source.prior};
  if (fileOf(source.b) != problem.name) problem.name += " and " + fileOf(source.b);
  if (!hasMatrix &&
      (source.column > 0 || !source.response.empty() || source.transpose || source.centre || source.scale))
    throw InputError("{}: --column, --response, --transpose, --centre and --scale are for a problem with a matrix A",
                     problem.name);
  if (hasMatrix && source.layout != Signal::Layout::Guess) throw InputError("--layout is for a signal without an A");
  naming(problem.name, [&] {
    matchNames(members, source.transpose, problem.notes, progress);
    takeInverseMembers(members, problem, progress);
  });
  if (!source.file.empty() && !measurement)
    noteUnused(files.open(source.file), inverseMemberNames(), source, problem.notes);
  if (problem.extras.find("groups") != nullptr && problem.prior != "group")
    problem.notes.emplace_back("Only the group prior uses groups.");
  if (!hasMatrix) return problem;
  if (source.dropsIncomplete) dropIncompleteRows(problem, progress);
  reviewTables(problem, source.transpose, progress);

  if (const auto c = findArray(files, source, std::nullopt, {"c"});
      c && !source.model && c->rows() * c->cols() != problem.a.cols())
    problem.notes.push_back(
        fmt::format("As the costs of a linear program, c would need {} entries.", problem.a.cols()));
  if (kind == ModelKind::BasisPursuit) notePrecision(problem);
  pickRightHandSide(problem, source.column, progress);
  if (source.transpose) transposeMatrix(problem, progress);
  if (source.centre) centreColumns(problem, progress);
  if (source.scale) scaleColumns(problem, progress);
  return problem;
}

}  // namespace pdscope
