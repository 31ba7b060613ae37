#pragma once

#include <stdexcept>

#include "core/arrays/array.h"
#include "core/base/error.h"
#include "core/operators/linear_system.h"
#include "core/public/pdscope/pdscope.h"

namespace pdscope {

struct __attribute__((visibility("hidden"))) LinearMap::Internals {
  /// The map's A with this b. Throws an InputError for a b that does not fit.
  static std::shared_ptr<const LinearSystem> systemOf(const LinearMap& map, std::span<const double> b);
  static const Array& arrayOf(const LinearMap& map) { return map.internals_->array; }

  std::shared_ptr<const LinearSystem> system;  ///< with b = 0
  Array array;
};

/// It copies no number.
Array lentMatrix(std::size_t rows, std::size_t cols, const double* values, MemoryOrder order);

/// InputError is not a part of the library's interface.
template <class Work>
auto withStandardErrors(Work work) {
  try {
    return work();
  } catch (const InputError& error) {
    throw std::invalid_argument(error.what());
  }
}

}  // namespace pdscope
