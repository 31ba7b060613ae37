#include "core/solver/options.h"

#include "core/base/error.h"

namespace pdscope {
namespace {

void requireBetween(std::optional<double> value, double low, double high, std::string_view name) {
  if (value && !(*value >= low && *value <= high)) {
    throw InputError("{} must be between {:g} and {:g}, not {:g}", name, low, high, *value);
  }
}

}  // namespace

void Steps::validate() const {
  if (sigma && sigmaExponent) throw InputError("give σ as a value or as an exponent, not both");
  requireBetween(sigma, 1e-200, 1e200, "σ");
  requireBetween(sigmaExponent, -600, 600, "the exponent of σ");
  requireBetween(tau, 1e-200, 1e200, "τ");
  requireBetween(factor, 1e-12, 1e12, "the step factor");
}

void SolverOptions::validate() const {
  steps.validate();
  requireBetween(tolerance, 1e-16, 0.5, "the tolerance");
  if (blockWidth < 1) throw InputError("the block width must be at least 1, not {}", blockWidth);
  if (maxEpochs < 0) throw InputError("the epoch limit must not be negative, but is {}", maxEpochs);
  if (runOnEpochs < 0) throw InputError("the epochs to run on must not be negative, but are {}", runOnEpochs);
  if (!(timeLimit > 0)) throw InputError("the time limit must be positive, not {:g}", timeLimit);
}

}  // namespace pdscope
