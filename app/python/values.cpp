#include "app/python/values.h"

#include <algorithm>

namespace pdscope::python {
namespace {

py::object copyOf(std::span<const double> values) {
  return objectOf(commands::OwnedArray{{values.begin(), values.end()}, {values.size()}});
}

// The package has made sure that `source` is a contiguous array of float64 with this size.
void fillFrom(const py::object& source, std::span<double> out) {
  std::copy_n(static_cast<const double*>(py::buffer(source).request().ptr), out.size(), out.begin());
}

commands::ArrayView viewOf(const py::buffer_info& buffer) {
  const bool isByRows = PyBuffer_IsContiguous(buffer.view(), 'F') == 0;
  return {static_cast<const double*>(buffer.ptr),
          {buffer.shape.begin(), buffer.shape.end()},
          isByRows ? MemoryOrder::RowMajor : MemoryOrder::ColumnMajor,
          buffer.itemsize == 2 * sizeof(double)};
}

// ("sparse", rows, cols, row of each entry, its column, its value)
LinearMap sparseFrom(const py::tuple& parts) {
  const py::buffer_info rows = py::buffer(parts[3]).request();
  const py::buffer_info cols = py::buffer(parts[4]).request();
  const py::buffer_info values = py::buffer(parts[5]).request();
  const auto height = parts[1].cast<std::size_t>();
  const auto width = parts[2].cast<std::size_t>();
  const py::gil_scoped_release unlocked;
  std::vector<LinearMap::Entry> entries(values.size);
  for (std::size_t k = 0; k < entries.size(); ++k)
    entries[k] = {static_cast<const std::size_t*>(rows.ptr)[k], static_cast<const std::size_t*>(cols.ptr)[k],
                  static_cast<const double*>(values.ptr)[k]};
  return LinearMap::sparse(height, width, entries);
}

LinearMap::Product productFrom(py::handle function) {
  return [function](std::span<const double> in, std::span<double> out) {
    const py::gil_scoped_acquire locked;
    fillFrom(function(copyOf(in)), out);
  };
}

// ("products", rows, cols, forward, adjoint)
LinearMap productsFrom(const py::tuple& parts) {
  const auto height = parts[1].cast<std::size_t>();
  const auto width = parts[2].cast<std::size_t>();
  const LinearMap::Product forward = productFrom(parts[3].ptr());
  const LinearMap::Product adjoint = productFrom(parts[4].ptr());
  const py::gil_scoped_release unlocked;
  return LinearMap::ofProducts(height, width, forward, adjoint);
}

// ("function", proximal map, value or None)
Function functionFrom(const py::tuple& parts) {
  Function function;
  function.prox = [prox = py::handle(parts[1].ptr())](std::span<double> z, double step, std::size_t /*first*/) {
    const py::gil_scoped_acquire locked;
    fillFrom(prox(copyOf(z), step), z);
  };
  if (parts[2].is_none()) return function;
  function.value = [value = py::handle(parts[2].ptr())](std::span<const double> x) {
    const py::gil_scoped_acquire locked;
    return py::float_(value(copyOf(x))).cast<double>();
  };
  return function;
}

}  // namespace

py::buffer_info Numbers::buffer() {
  const py::ssize_t itemSize = (array.isComplex ? 2 : 1) * sizeof(double);
  std::vector<py::ssize_t> strides;
  for (py::ssize_t stride = itemSize; const std::size_t length : array.shape)
    strides.push_back(std::exchange(stride, stride * static_cast<py::ssize_t>(length)));
  return {array.values.data(), itemSize, array.isComplex ? "Zd" : "d", std::ssize(array.shape), array.shape, strides};
}

commands::Keywords keywordsFrom(const py::dict& given) {
  commands::Keywords keywords;
  for (const auto& [key, value] : given) {
    commands::Value& own = keywords[key.cast<std::string>()];
    if (py::isinstance<py::bool_>(value)) {
      own = value.cast<bool>();
    } else if (py::isinstance<py::int_>(value)) {
      own = value.cast<std::int64_t>();
    } else if (py::isinstance<py::float_>(value)) {
      own = value.cast<double>();
    } else if (!value.is_none()) {
      own = value.cast<std::string>();
    }
  }
  return keywords;
}

commands::Inputs inputsFrom(const py::dict& given, std::vector<py::buffer_info>& held) {
  commands::Inputs inputs;
  for (const auto& [key, value] : given) {
    auto name = key.cast<std::string>();
    if (py::isinstance<py::str>(value)) {
      inputs.emplace(std::move(name), value.cast<std::string>());
    } else if (!py::isinstance<py::tuple>(value)) {
      inputs.emplace(std::move(name), viewOf(held.emplace_back(value.cast<py::buffer>().request())));
    } else if (const auto parts = value.cast<py::tuple>(); parts[0].cast<std::string>() == "function") {
      inputs.emplace(std::move(name), functionFrom(parts));
    } else {
      inputs.emplace(std::move(name),
                     parts[0].cast<std::string>() == "sparse" ? sparseFrom(parts) : productsFrom(parts));
    }
  }
  return inputs;
}

py::object objectOf(const commands::Value& value) {
  return std::visit(
      []<class T>(const T& held) -> py::object {
        if constexpr (std::is_same_v<T, std::monostate>) {
          return py::none();
        } else {
          return py::cast(held);
        }
      },
      value);
}

py::object objectOf(commands::OwnedArray array) {
  return array.text ? py::str(*array.text) : py::cast(Numbers{std::move(array)});
}

py::dict dictOf(commands::Arrays&& arrays) {
  py::dict all;
  for (auto& [name, array] : arrays) all[py::str(name)] = objectOf(std::move(array));
  return all;
}

py::tuple tupleOf(commands::Answer answer) {
  py::dict report;
  for (const auto& [key, value] : answer.report) report[py::str(key)] = objectOf(value);
  // One table, since an array for each column would cost more than a small solve.
  py::list columns;
  commands::OwnedArray history;
  for (const auto& [name, values] : answer.history) {
    columns.append(name);
    history.values.insert(history.values.end(), values.begin(), values.end());
    history.shape = {values.size(), answer.history.size()};
  }
  py::list notes;
  for (const std::string& note : answer.notes) notes.append(note);
  return py::make_tuple(report, dictOf(std::move(answer.arrays)), columns, objectOf(std::move(history)), notes);
}

}  // namespace pdscope::python
