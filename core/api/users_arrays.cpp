#include "core/api/users_arrays.h"

#include "core/base/memory.h"

namespace pdscope {
namespace {

// The real parts, or with `part` 1 the imaginary ones, with the first axis fastest.
Array::Dense partOfView(const commands::ArrayView& view, const Indices& shape, Index part) {
  Index size = 1;
  Indices strides(shape.size());
  for (std::size_t k = 0; k < shape.size(); ++k) {
    const std::size_t axis = view.order == MemoryOrder::RowMajor ? shape.size() - 1 - k : k;
    strides[axis] = (view.isComplex ? 2 : 1) * std::exchange(size, size * shape[axis]);
  }
  const Index rows = shape.empty() ? 1 : shape[0];
  Matrix values = allocateMatrix(rows, size / rows);
  for (Index j = 0; j < values.cols(); ++j) {
    const double* column = view.values + part;
    for (Index rest = j, axis = 1; axis < std::ssize(shape); rest /= shape[axis++])
      column += rest % shape[axis] * strides[axis];
    for (Index i = 0; i < rows; ++i) values(i, j) = column[shape.empty() ? 0 : i * strides[0]];
  }
  return std::make_shared<const Matrix>(std::move(values));
}

Array copyOfView(const std::string& name, const commands::ArrayView& view) {
  const Indices shape(view.shape.begin(), view.shape.end());
  naming(name, [&] { requireCountable(shape); });
  return {name, shape, partOfView(view, shape, 0), view.isComplex ? partOfView(view, shape, 1) : nullptr};
}

}  // namespace

Dataset datasetOf(const commands::Inputs& inputs, bool lendsA) {
  Dataset dataset{"the inputs", {}, {}, {}};
  for (const auto& [name, input] : inputs) {
    if (const auto* text = std::get_if<std::string>(&input)) {
      dataset.arrays.push_back(Array::ofText(name, *text));
    } else if (const auto* map = std::get_if<LinearMap>(&input)) {
      Array array = LinearMap::Internals::arrayOf(*map).renamed(name);
      if (Progress progress; !(lendsA && name == "A") && std::holds_alternative<Array::Lent>(array.content))
        array.content = array.dense(progress);
      dataset.arrays.push_back(std::move(array));
    } else if (std::holds_alternative<Function>(input)) {
      if (name != "prox" || !lendsA) throw InputError("the input \"{}\" cannot be a function here", name);
    } else {
      const auto& view = std::get<commands::ArrayView>(input);
      if (view.values == nullptr || std::ranges::count(view.shape, 0) > 0) throw InputError("{} is empty", name);
      dataset.arrays.push_back(lendsA && name == "A" && !view.isComplex && view.shape.size() == 2
                                   ? lentMatrix(view.shape[0], view.shape[1], view.values, view.order)
                                   : copyOfView(name, view));
    }
  }
  return dataset;
}

commands::OwnedArray ownedArrayOf(const Array& array) {
  if (const auto* text = std::get_if<std::string>(&array.content)) return {.text = *text};
  Progress progress;
  const Array::Dense real = array.dense(progress);
  const Index unit = array.imaginary ? 2 : 1;
  commands::OwnedArray owned{
      std::vector<double>(unit * real->size()), {array.shape.begin(), array.shape.end()}, unit == 2};
  for (Index i = 0; i < real->size(); ++i) {
    owned.values[unit * i] = (*real)(i);
    if (array.imaginary) owned.values[2 * i + 1] = (*array.imaginary)(i);
  }
  return owned;
}

commands::Arrays ownedArraysOf(const std::vector<Array>& arrays) {
  commands::Arrays owned;
  for (const Array& array : arrays) owned.emplace(array.name, ownedArrayOf(array));
  return owned;
}

commands::Inputs commands::inputsOf(const Arrays& arrays) {
  Inputs inputs;
  for (const auto& [name, array] : arrays)
    array.text ? inputs.emplace(name, *array.text) : inputs.emplace(name, array.view());
  return inputs;
}

}  // namespace pdscope
