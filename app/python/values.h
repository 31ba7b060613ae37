#pragma once

#include <pdscope/commands.h>
#include <pybind11/pybind11.h>

/// Between Python's objects and those of the public library. All of this needs the interpreter's lock. Arrays go by
/// the buffer protocol, so the module does not depend on the version of NumPy.
namespace pdscope::python {

namespace py = pybind11;

/// Numbers that Python reads without a copy.
struct Numbers {
  py::buffer_info buffer();

  commands::OwnedArray array;
};

commands::Keywords keywordsFrom(const py::dict& given);

/// The inputs borrow from `given`, which must outlive them. `held` keeps their buffers from being resized meanwhile.
commands::Inputs inputsFrom(const py::dict& given, std::vector<py::buffer_info>& held);

py::object objectOf(const commands::Value& value);
py::object objectOf(commands::OwnedArray array);
py::dict dictOf(commands::Arrays&& arrays);
/// Its report, arrays, history and notes.
py::tuple tupleOf(commands::Answer answer);

}  // namespace pdscope::python
