#include "core/arrays/array.h"

#include <fmt/ranges.h>

#include "core/base/error.h"
#include "core/base/memory.h"

namespace pdscope {
namespace {

std::string listOf(const std::vector<Array>& arrays) {
  constexpr std::size_t kMostListed = 12;
  std::vector<std::string> items;
  for (const Array& array : std::span(arrays).first(std::min(arrays.size(), kMostListed))) {
    items.push_back(array.holdsNumbers() ? fmt::format("{} ({})", array.name, array.shapeText()) : array.name);
  }
  if (arrays.size() > kMostListed) items.push_back(fmt::format("and {} more", arrays.size() - kMostListed));
  return fmt::format("{}", fmt::join(items, ", "));
}

Matrix expand(const SparseMatrix& sparse, Progress& progress) {
  Matrix matrix = allocateMatrix(sparse.rows(), sparse.cols());
  for (Index j = 0; j < sparse.cols(); ++j) {
    progress.report("Expanding a sparse matrix", static_cast<double>(j) / sparse.cols());
    matrix.col(j) = sparse.col(j);
  }
  return matrix;
}

// An empty list stays empty.
template <class Item>
std::vector<Item> itemsAt(const std::vector<Item>& items, const Indices& chosen, Index offset = 0) {
  if (items.empty()) return {};
  std::vector<Item> taken(items.begin(), items.begin() + offset);
  for (const Index at : chosen) taken.push_back(items[at + offset]);
  return taken;
}

template <class Rows, class Cols>
void keepEntries(Array& array, const Rows& rows, const Cols& cols, Progress& progress) {
  const auto partOf = [&](const Array::Dense& whole) {
    const auto part = (*whole)(rows, cols);
    Matrix copy = allocateMatrix(part.rows(), part.cols());
    copy = part;
    return std::make_shared<const Matrix>(std::move(copy));
  };
  const Array::Dense real = partOf(array.dense(progress));
  array.content = real;
  if (array.imaginary) array.imaginary = partOf(array.imaginary);
  array.shape = array.shape.size() == 1 ? Indices{real->rows()} : Indices{real->rows(), real->cols()};
}

// The matrix that picks those of `count` rows.
SparseMatrix pickerOf(const Indices& chosen, Index count) {
  std::vector<Eigen::Triplet<double>> ones;
  ones.reserve(chosen.size());
  for (const Index row : chosen) ones.emplace_back(ones.size(), row, 1);
  SparseMatrix picker(std::ssize(chosen), count);
  picker.setFromTriplets(ones.begin(), ones.end());
  return picker;
}

}  // namespace

Array Array::ofScalar(std::string name, double value) {
  return {std::move(name), {}, std::make_shared<const Matrix>(Matrix::Constant(1, 1, value))};
}

Array Array::ofVector(std::string name, const Vector& values) {
  return {std::move(name), {values.size()}, std::make_shared<const Matrix>(values)};
}

Array Array::ofMatrix(std::string name, Matrix values) {
  Indices shape{values.rows(), values.cols()};
  return {std::move(name), std::move(shape), std::make_shared<const Matrix>(std::move(values))};
}

Array Array::ofText(std::string name, std::string text) {
  return {std::move(name), {}, std::move(text), nullptr, "text"};
}

Array Array::ofLines(std::string name, std::vector<std::string> lines) {
  for (std::string& line : lines) std::ranges::replace(line, '\n', ' ');
  return ofText(std::move(name), fmt::to_string(fmt::join(lines, "\n")));
}

std::vector<std::string> Array::lines() const {
  const auto* text = std::get_if<std::string>(&content);
  if (text == nullptr) return {};
  std::vector<std::string> all(1);
  for (const char character : *text) character == '\n' ? all.push_back({}) : all.back().push_back(character);
  return all;
}

Array Array::renamed(std::string newName) const {
  Array copy = *this;
  copy.name = std::move(newName);
  return copy;
}

Index Array::rows() const { return shape.empty() ? 1 : shape.front(); }

Index Array::cols() const {
  Index count = 1;
  for (std::size_t axis = 1; axis < shape.size(); ++axis) count *= shape[axis];
  return count;
}

bool Array::holdsNumbers() const {
  return !std::holds_alternative<std::string>(content) && !std::holds_alternative<Unreadable>(content);
}

std::string Array::shapeText() const { return shape.empty() ? "scalar" : fmt::format("{}", fmt::join(shape, "×")); }

std::string Array::placeText(Index row, Index column) const {
  const bool isPlaced = places && row < std::ssize(places->lines) && column < std::ssize(places->columns);
  if (!isPlaced) return fmt::format("row {}, column {} (counted from 1)", row + 1, column + 1);
  const bool isNamed = column < std::ssize(columnNames) && !columnNames[column].empty();
  return fmt::format("line {}, column {}{} of {}", places->lines[row], places->columns[column],
                     isNamed ? " (" + columnNames[column] + ")" : "", places->file);
}

Array Array::withRows(const Indices& chosen, Progress& progress) const {
  Array part = *this;
  if (const auto* sparse = std::get_if<Sparse>(&content); sparse != nullptr && !imaginary) {
    part.content = std::make_shared<const SparseMatrix>(pickerOf(chosen, rows()) * **sparse);
    part.shape[0] = std::ssize(chosen);
  } else {
    keepEntries(part, IndexSpan(chosen), Eigen::indexing::all, progress);
  }
  part.rowNames = itemsAt(rowNames, chosen, 1);
  part.blankRows.clear();
  for (TextColumn& column : part.textColumns)
    column.cells = std::make_shared<const std::vector<std::string>>(itemsAt(*column.cells, chosen));
  if (places)
    part.places = std::make_shared<const TablePlaces>(
        TablePlaces{places->file, itemsAt(places->lines, chosen), places->columns, places->types, places->groupMark});
  return part;
}

Array Array::withColumns(const Indices& chosen, Progress& progress) const {
  Array part = *this;
  if (const auto* sparse = std::get_if<Sparse>(&content); sparse != nullptr && !imaginary) {
    part.content = std::make_shared<const SparseMatrix>(**sparse * pickerOf(chosen, cols()).transpose());
    part.shape = {rows(), std::ssize(chosen)};
  } else {
    keepEntries(part, Eigen::indexing::all, IndexSpan(chosen), progress);
  }
  part.columnNames = itemsAt(columnNames, chosen);
  for (TextColumn& column : part.textColumns)
    column.before = std::ranges::count_if(chosen, [&](Index j) { return j < column.before; });
  if (places)
    part.places =
        std::make_shared<const TablePlaces>(TablePlaces{places->file, places->lines, itemsAt(places->columns, chosen),
                                                        itemsAt(places->types, chosen), places->groupMark});
  return part;
}

Array::Dense Array::dense(Progress& progress) const {
  if (const auto* stored = std::get_if<Dense>(&content)) return *stored;
  if (const auto* sparse = std::get_if<Sparse>(&content)) return std::make_shared<Matrix>(expand(**sparse, progress));
  if (const auto* dct = std::get_if<DctRows>(&content)) {
    return std::make_shared<Matrix>(PartialDct(*dct).toDense(progress));
  }
  if (const auto* lent = std::get_if<Lent>(&content)) return std::make_shared<Matrix>((*lent)->toDense(progress));
  if (const auto* unreadable = std::get_if<Unreadable>(&content)) throw InputError("{} {}", name, unreadable->reason);
  throw InputError("{} holds text, not numbers", name);
}

void requireCountable(const Indices& shape) {
  constexpr double kMostItems = 1e17;
  constexpr std::size_t kMostAxes = 64;
  if (shape.size() > kMostAxes) throw InputError("the header is damaged: it claims {} axes", shape.size());
  // Zero-length axes are left out, so that no partial product of the shape can overflow either.
  double count = 1;
  for (const Index size : shape) count *= size < 0 ? kInfinity : static_cast<double>(std::max<Index>(size, 1));
  if (count > kMostItems) throw InputError("the header claims an impossible shape, {}", fmt::join(shape, "×"));
}

const Array* Dataset::find(std::string_view name) const {
  const auto found = std::ranges::find(arrays, name, &Array::name);
  return found == arrays.end() ? nullptr : &*found;
}

std::string Dataset::text(std::string_view name) const {
  const Array* member = find(name);
  const auto* held = member == nullptr ? nullptr : std::get_if<std::string>(&member->content);
  return held == nullptr ? "" : *held;
}

const Array& Dataset::pick(std::string_view name) const {
  if (arrays.empty()) throw InputError("{} holds no arrays", path.string());
  if (name.empty()) {
    if (arrays.size() == 1) return arrays.front();
    throw InputError("{0} holds several arrays: {1}. Choose one as {0}:NAME", path.string(), listOf(arrays));
  }
  if (const Array* array = find(name)) return *array;
  throw InputError("{} has no array called {}. It holds {}", path.string(), name, listOf(arrays));
}

}  // namespace pdscope
