#pragma once

#include <matio.h>
#include <memory>
#include <mutex>
#include <string>

#include "core/base/progress.h"

namespace pdscope {

using MatFile = std::unique_ptr<mat_t, decltype(&Mat_Close)>;

struct FreeMatVariable {
  void operator()(matvar_t* variable) const { Mat_VarFree(variable); }
};
using MatVariable = std::unique_ptr<matvar_t, FreeMatVariable>;

/// The right to call matio and HDF5, which are not thread-safe. What they would print is kept instead.
class MatLibrary {
 public:
  /// Waits for its turn, and can be cancelled meanwhile.
  explicit MatLibrary(const Progress& progress);

  /// The cause of the first failure since the last call; empty when there was none.
  std::string takeComplaint();

 private:
  std::unique_lock<std::timed_mutex> lock_;
};

}  // namespace pdscope
