#pragma once

#include "core/arrays/array.h"
#include "core/run/report.h"
#include "core/settings/settings.h"

namespace pdscope {

/// A model of its own, such as robust PCA: it builds A, b and g from its data, and reads the answer back.
class Formulation {
 public:
  virtual ~Formulation() = default;

  /// The settings are within the capabilities.
  virtual Model model(const Settings& settings) const = 0;
  virtual Capabilities capabilities() const = 0;
  /// Such as "M is 1000×500".
  virtual std::string description() const = 0;
  /// The members of a problem file.
  virtual std::vector<Array> arrays() const = 0;
  /// The members of a result file. A format for one array gets the first.
  virtual std::vector<Array> answer(const Result& result, const ModelOptions& options) const = 0;
};

}  // namespace pdscope
