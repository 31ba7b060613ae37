#pragma once

#include <QTableWidget>

#include "core/arrays/array.h"

namespace pdscope {

/// The top left corner of an array, as it was read.
class ArrayPreview : public QTableWidget {
 public:
  ArrayPreview();

  /// Null for none.
  void showArray(const Array* array);
};

}  // namespace pdscope
