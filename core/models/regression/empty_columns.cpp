#include "core/models/regression/empty_columns.h"

#include <fmt/compile.h>

#include <charconv>

#include "core/base/memory.h"

namespace pdscope {
namespace {

bool areMostlyEmpty(Index used, Index all) {
  constexpr Index kFewestWorthDropping = 50'000;
  return all - used > std::max(used, kFewestWorthDropping);
}

Array withAllColumns(const Array& path, const Indices& places) {
  const Matrix& values = *std::get<Array::Dense>(path.content);
  std::vector<Eigen::Triplet<double>> entries;
  for (Index j = 0; j < values.cols(); ++j) {
    for (const Index i : supportOf(values.col(j))) entries.emplace_back(i, places[j], values(i, j));
  }
  const auto whole = std::make_shared<SparseMatrix>(values.rows(), places.back() + 1);
  whole->setFromTriplets(entries.begin(), entries.end());
  return {path.name, {whole->rows(), whole->cols()}, Array::Sparse(whole)};
}

}  // namespace

void dropEmptyColumns(Dataset& members, std::vector<std::string>& notes, Progress& progress) {
  const auto a = std::ranges::find(members.arrays, "A", &Array::name);
  if (a == members.arrays.end() || a->imaginary || !a->columnNames.empty() || members.find("column_names") != nullptr ||
      members.find("weights") != nullptr)
    return;
  const auto* sparse = std::get_if<Array::Sparse>(&a->content);
  if (sparse == nullptr) return;
  const Index all = a->cols();
  Indices kept;
  for (Index j = 0; j < all; ++j) {
    if (SparseMatrix::InnerIterator(**sparse, j) || j + 1 == all) kept.push_back(j);
  }
  if (!areMostlyEmpty(std::ssize(kept), all)) return;
  *a = a->withColumns(kept, progress);
  for (const Index j : kept) a->columnNames.push_back(fmt::format("x{}", j + 1));
  notes.push_back(fmt::format("Empty columns were left out of the fit: {} of {}.", all - std::ssize(kept), all));
}

Indices placesOfKeptColumns(const Array& a) {
  if (!std::holds_alternative<Array::Sparse>(a.content)) return {};
  Indices places;
  for (const std::string& name : a.columnNames) {
    SparseMatrix::StorageIndex number = 0;
    const char* end = name.data() + name.size();
    if (!name.starts_with('x') || std::from_chars(name.data() + 1, end, number).ptr != end ||
        number <= (places.empty() ? 0 : places.back() + 1))
      return {};
    places.push_back(number - 1);
  }
  return !places.empty() && areMostlyEmpty(std::ssize(places), places.back() + 1) ? places : Indices();
}

void restoreEmptyColumns(std::vector<Array>& model, const Array& a) {
  const Indices places = placesOfKeptColumns(a);
  if (places.empty()) return;
  const Index all = places.back() + 1;
  for (Array& array : model) {
    if (array.name == "x") {
      Matrix x = allocateMatrix(all, 1);
      x.setZero();
      x(IndexSpan(places), 0) = *std::get<Array::Dense>(array.content);
      array = {"x", {all}, std::make_shared<const Matrix>(std::move(x))};
    } else if (array.name == "names") {
      requireMemory(32.0 * static_cast<double>(all), "the list of names");
      std::string names = "x1";
      for (Index j = 2; j <= all; ++j) fmt::format_to(std::back_inserter(names), FMT_COMPILE("\nx{}"), j);
      array.content = std::move(names);
    } else if (array.name == "path") {
      array = withAllColumns(array, places);
    }
  }
}

}  // namespace pdscope
