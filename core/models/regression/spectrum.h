#pragma once

#include "core/models/regression/regression_table.h"

namespace pdscope {

/// The columns of a table that are samples of one spectrum.
struct Spectrum {
  /// Where most predictors have names such as "NIR.902 nm" or "1350.5", whose numbers rise or fall in even steps.
  /// Names that only count, such as V1, V2 and V3, are none.
  static std::optional<Spectrum> among(const std::vector<Predictor>& predictors);

  Indices columns;   ///< of the design
  Vector places;     ///< ascending
  std::string unit;  ///< "nm", "1/cm" or empty
};

}  // namespace pdscope
