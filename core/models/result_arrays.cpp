#include "core/models/result_arrays.h"

#include "core/base/error.h"
#include "core/models/presets.h"
#include "core/operators/repeated_operator.h"

namespace pdscope {
namespace {

// x is the vector that A multiplies. It is an image only for the preset tv, and where no matrix fixes an order.
Array shapedAnswer(const Problem& problem, const Vector& x) {
  Array array = problem.unknownsAsArray("x", x);
  const Extent& extent = problem.domain.extent;
  const bool isImage = problem.arrays.kind == ModelKind::TotalVariation || !problem.arrays.a.holdsNumbers();
  if (!isImage || problem.domain.rhsCount > 1 || extent.size() == extent.height) return array;
  Array image = Signal{.extent = extent, .samples = *std::get<Array::Dense>(array.content)}.toArray("x");
  if (array.imaginary)
    image.imaginary = std::make_shared<const Matrix>(array.imaginary->reshaped(image.rows(), image.cols()));
  return image;
}

}  // namespace

std::vector<Array> arraysOfResult(Capacity capacity, const Problem& problem, const Result& result,
                                  const ModelOptions& options) {
  if (const auto& formulation = problem.arrays.formulation) {
    std::vector<Array> answer = formulation->answer(result, options);
    if (capacity != Capacity::Archive) answer.resize(1);
    return answer;
  }
  const Vector x = unknownsOf(problem, options, result.x);
  const std::vector<std::string>& names = problem.arrays.a.columnNames;
  if (capacity == Capacity::Table && !names.empty() && !problem.isComplex()) {
    // As in the table that A came from: a column for each unknown, under its name.
    Array row = Array::ofMatrix("x", separated(x, problem.domain.rhsCount, 1).transpose());
    row.columnNames = names;
    return {row};
  }
  std::vector<Array> arrays{shapedAnswer(problem, x)};
  if (capacity != Capacity::OneArray && problem.arrays.smoothSignal && problem.domain.copies() == 1)
    arrays.push_back(Array::ofVector("signal", problem.signalOf(x)));
  if (capacity == Capacity::Archive) {
    arrays.push_back(problem.multipliersAsArray("y", result.y));
    if (!names.empty()) arrays.push_back(Array::ofLines("column_names", names));
    if (result.average.size() > 0)
      arrays.push_back(problem.unknownsAsArray("s", unknownsOf(problem, options, result.average)));
    if (std::optional<Array> intercept = problem.interceptOf(x)) arrays.push_back(std::move(*intercept));
  }
  return arrays;
}

Signal signalOfAnswer(const Problem& problem, const Settings& settings, const Vector& x) {
  Vector samples = unknownsOf(problem, settings.model, x);
  const auto& measurement = problem.arrays.measurement;
  if (!measurement) return {.extent = problem.domain.extent, .samples = std::move(samples)};
  return measurement->signalOf(std::move(samples), treatsAsNoisy(problem, settings));
}

}  // namespace pdscope
