// pdscope._core: the public library's commands, with the interpreter's lock released while they work.

#include <pybind11/stl.h>

#include "app/python/values.h"

namespace pdscope::python {
namespace {

using commands::Command;

// Lets Python handle Ctrl+C during the work, and keeps what its handler raises.
class Signals {
 public:
  // Python handles signals on its main thread only, so other threads need not take the lock.
  explicit Signals(bool isMainThread) : isMainThread_(isMainThread) {}

  commands::Watcher watcher() {
    if (!isMainThread_) return nullptr;
    return [this] {
      const py::gil_scoped_acquire locked;
      if (PyErr_CheckSignals() != 0) raised_ = std::make_exception_ptr(py::error_already_set());
      return raised_ != nullptr;
    };
  }

  template <class Work>
  auto during(Work work) {
    try {
      const py::gil_scoped_release unlocked;
      auto result = work();
      if (!raised_) return result;
    } catch (const std::exception&) {
      if (!raised_) throw;
    }
    std::rethrow_exception(raised_);
  }

 private:
  bool isMainThread_;
  std::exception_ptr raised_;
};

// `callback` gets x and the measures after each epoch, and returns whether to go on.
py::tuple run(Command command, const py::dict& given, const py::dict& words, const py::object& callback,
              bool isMainThread) {
  std::vector<py::buffer_info> held;
  commands::Inputs inputs = inputsFrom(given, held);
  const commands::Keywords keywords = keywordsFrom(words);
  const bool isObserved = !callback.is_none();
  Signals signals(isMainThread);
  return tupleOf(signals.during([&] {
    commands::Run own(command, std::move(inputs), keywords, signals.watcher());
    for (bool goesOn = isObserved; goesOn;) {
      const std::int64_t before = own.epoch();
      goesOn = own.step();
      if (own.epoch() == before) break;
      commands::OwnedArray x = own.current();
      const std::map<std::string, double> measures = own.measures();
      const py::gil_scoped_acquire locked;
      if (!callback(objectOf(std::move(x)), measures).cast<bool>()) own.cancel();
    }
    return own.finish();
  }));
}

py::tuple race(const py::dict& given, const py::dict& words, bool isMainThread) {
  std::vector<py::buffer_info> held;
  commands::Inputs inputs = inputsFrom(given, held);
  const commands::Keywords keywords = keywordsFrom(words);
  Signals signals(isMainThread);
  commands::Standings standings =
      signals.during([&] { return commands::race(std::move(inputs), keywords, signals.watcher()); });
  py::list runs;
  for (commands::Answer& answer : standings.runs) runs.append(tupleOf(std::move(answer)));
  return py::make_tuple(runs, standings.skipped);
}

py::dict generate(const std::string& kind, const py::dict& words, bool isMainThread) {
  const commands::Keywords keywords = keywordsFrom(words);
  Signals signals(isMainThread);
  return dictOf(signals.during([&] { return commands::generate(kind, keywords, signals.watcher()); }));
}

py::list keywordsOf(Command command) {
  constexpr std::array kTypes{"switch", "count", "number", "choice", "text"};
  py::list all;
  for (const auto& [name, type, help, preset, choices] : commands::keywordsOf(command))
    all.append(py::make_tuple(name, kTypes[static_cast<std::size_t>(type)], help, objectOf(preset), choices));
  return all;
}

}  // namespace
}  // namespace pdscope::python

PYBIND11_MODULE(_core, module) {
  using namespace pdscope::python;
  module.attr("version") = PDSCOPE_VERSION;
  py::enum_<Command>(module, "Command")
      .value("solve", Command::Solve)
      .value("recover", Command::Recover)
      .value("fit", Command::Fit)
      .value("rpca", Command::RobustPca)
      .value("generate", Command::Generate)
      .value("race", Command::Race);
  py::class_<Numbers>(module, "Numbers", py::buffer_protocol()).def_buffer(&Numbers::buffer);
  module.def("run", run);
  module.def("race", race);
  module.def("generate", generate);
  module.def("keywords_of", keywordsOf);
  module.def("limit_threads", pdscope::limitThreads);
}
