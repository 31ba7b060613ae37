#pragma once

#include "core/arrays/array.h"
#include "core/problem/formulation.h"

namespace pdscope {

/// One run of basis pursuit without its matrix: a cluster's result or checkpoint, which the window can show.
struct RunFile {
  /// Throws an InputError for a damaged or a newer file.
  static RunFile of(const Dataset& dataset, Progress& progress);
  static bool isIn(const Dataset& dataset);
  std::vector<Array> arrays() const;

  Result result;
  Settings settings = {};  ///< those that name the run: the method, the block width, σ and the sign constraint
  std::vector<Record> records = {};  ///< the last is of the result
  Vector b = {};
  Vector correlation = {};  ///< Aᵀb, by which a resumed job knows its matrix
  Vector truth = {};        ///< empty when unknown
  Index ranks = 1;
};

}  // namespace pdscope
