#include "core/loading/run_file.h"

#include "core/arrays/array_checks.h"
#include "core/problem/history.h"

namespace pdscope {
namespace {

constexpr const char* kRunFormatMember = "run_format";
constexpr double kRunFormat = 1;

Vector numbersIn(const Dataset& dataset, const char* name, Index size, Progress& progress) {
  const Array* array = dataset.find(name);
  if (array == nullptr) throw InputError("the array {} is missing", name);
  requireRealNumbers(*array, name);
  Vector values = array->dense(progress)->reshaped();
  if (size >= 0 && values.size() != size) throw InputError("{} has {} entries, not {}", name, values.size(), size);
  if (!values.allFinite()) throw InputError("{} is not finite", name);
  return values;
}

RunFile checkedRun(const Dataset& dataset, Progress& progress) {
  const auto numbers = [&](const char* name, Index size = -1) { return numbersIn(dataset, name, size, progress); };
  const auto count = [&](const char* name) { return static_cast<Index>(std::clamp(numbers(name, 1)[0], 1.0, 1e15)); };
  RunFile run{.result = {{}, numbers("x"), numbers("y"), {}}, .ranks = count("ranks")};
  const Index cols = run.result.x.size();
  run.b = numbers("b", run.result.y.size());
  run.correlation = numbers("correlation", cols);
  if (dataset.find("s") != nullptr) run.result.average = numbers("s", cols);
  if (dataset.find("x_true") != nullptr) run.truth = numbers("x_true", cols);
  run.records = recordsOf(*dataset.pick("history").dense(progress),
                          dataset.text("history_columns").find("passes") != std::string::npos);
  for (Record& record : run.records) record.passes = static_cast<double>(record.epoch);
  if (run.records.empty()) throw InputError("its history is empty");
  requireSoundHistory(run.records);

  const Record& last = run.records.back();
  run.result.report.passes = last.passes;
  if (!(last.x.nonzeros >= 0 && last.x.nonzeros <= static_cast<double>(cols)))
    throw InputError("its count of non-zeros is impossible");
  run.settings.model.nonnegative = numbers("nonnegative", 1)[0] != 0;
  SolverOptions& options = run.settings.solver;
  options = {.method = dataset.choice<Method>("method"),
             .blockWidth = count("block_width"),
             .order = dataset.choice<Order>("order"),
             .steps = {.sigma = last.sigma},
             .tolerance = numbers("tolerance", 1)[0],
             .paperStop = numbers("paper_stop", 1)[0] != 0,
             .maxEpochs = count("max_epochs")};
  if (dataset.find("blocks_per_step") != nullptr) options.blocksPerStep = count("blocks_per_step");
  options.validate();
  Report& report = run.result.report;
  report.status = dataset.choice<Status>("status");
  report.model = nameOf(ModelKind::BasisPursuit);
  report.method = options.method;
  report.epochs = last.epoch;
  report.seconds = last.seconds;
  report.sigma = last.sigma;
  report.measures = last.x;
  for (const Record& record : run.records) {
    if (record.x.signalError >= report.leastError) continue;
    report.leastError = record.x.signalError;
    report.leastErrorEpoch = record.epoch;
  }
  return run;
}

}  // namespace

bool RunFile::isIn(const Dataset& dataset) { return dataset.find(kRunFormatMember) != nullptr; }

RunFile RunFile::of(const Dataset& dataset, Progress& progress) {
  try {
    if (const double format = numbersIn(dataset, kRunFormatMember, 1, progress)[0]; format > kRunFormat)
      throw InputError("a newer pdscope wrote it, in format {}; this one reads up to format {}", format, kRunFormat);
    return checkedRun(dataset, progress);
  } catch (const InputError& error) {
    throw InputError("{}: cannot be read as a run of pdscope-mpi: {}", dataset.path.string(), error.what());
  }
}

std::vector<Array> RunFile::arrays() const {
  const SolverOptions& options = settings.solver;
  const auto named = [](const char* name, auto value) { return Array::ofText(name, std::string(nameOf(value))); };
  const auto scalar = [](const char* name, auto value) { return Array::ofScalar(name, static_cast<double>(value)); };
  Array history = historyTable(records);
  const Array columns = Array::ofLines("history_columns", std::exchange(history.columnNames, {}));
  std::vector<Array> members{Array::ofVector("x", result.x),
                             Array::ofVector("y", result.y),
                             history,
                             columns,
                             Array::ofVector("b", b),
                             Array::ofVector("correlation", correlation),
                             named("status", result.report.status),
                             named("method", options.method),
                             named("order", options.order),
                             scalar("block_width", options.blockWidth),
                             scalar("blocks_per_step", options.blocksPerStep),
                             scalar("tolerance", options.tolerance),
                             scalar("paper_stop", options.paperStop),
                             scalar("max_epochs", options.maxEpochs),
                             scalar("nonnegative", settings.model.nonnegative),
                             scalar("ranks", ranks),
                             scalar(kRunFormatMember, kRunFormat)};
  if (result.average.size() > 0) members.push_back(Array::ofVector("s", result.average));
  if (truth.size() > 0) members.push_back(Array::ofVector("x_true", truth));
  return members;
}

}  // namespace pdscope
