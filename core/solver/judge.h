#pragma once

#include "core/solver/report.h"

namespace pdscope {

/// A model's own test of optimality, where the general one, entry by entry, does not suit it.
class Judge {
 public:
  virtual ~Judge() = default;

  /// Asked after every epoch, so it should fail cheaply. It also tells divergence. An optimum must be shown afresh
  /// from the data.
  virtual Status verdict(const Iterate& iterate, const SolverOptions& options, Progress& progress) const = 0;
  virtual Measures measure(const Iterate& iterate) const = 0;
  /// A sentence on an optimum that is unlikely to be what the user wanted; otherwise empty.
  virtual std::string remarkOn(const Iterate& /*optimum*/) const { return {}; }
};

}  // namespace pdscope
