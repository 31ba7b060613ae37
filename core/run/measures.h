#pragma once

#include "core/run/model.h"

namespace pdscope {

enum class Quantity { SignalError, FeasibilityGap, Residual, Objective, Stationarity, Nonzeros };
template <>
inline constexpr auto kNames<Quantity> =
    std::to_array<Named<Quantity>>({{Quantity::SignalError, "signal_error", "Signal error"},
                                    {Quantity::FeasibilityGap, "feasibility_gap", "Feasibility gap"},
                                    {Quantity::Residual, "residual", "Residual"},
                                    {Quantity::Objective, "objective", "Objective"},
                                    {Quantity::Stationarity, "stationarity", "Stationarity"},
                                    {Quantity::Nonzeros, "nonzeros", "Non-zeros"}});

/// How good one point is. NaN stands for "not known".
struct Measures {
  double signalError = kNaN;     ///< ‖x − x_true‖₂ / ‖x_true‖₂
  double feasibilityGap = kNaN;  ///< ‖Aᵀ(Ax − b)‖₂
  double residual = kNaN;        ///< ‖Ax − b‖∞
  double objective = kNaN;       ///< g(x)
  double stationarity = kNaN;    ///< the largest distance from −Aᵀy to ∂g(x)
  double nonzeros = kNaN;

  double& operator[](Quantity quantity);
  double operator[](Quantity quantity) const { return Measures(*this).operator[](quantity); }
};

/// One row of a run's history.
struct Record {
  Index epoch = 0;
  double seconds = 0;  ///< solver time, without pauses and without making records
  double sigma = kNaN;
  Measures x = {};
  Measures average = {};  ///< of s
  double svds = kNaN;
  double passes = kNaN;
};

/// Whether that many epochs were about as many passes. They are taken to be where the passes are not known.
inline bool epochsArePasses(Index epochs, double passes) {
  return !(std::abs(passes - static_cast<double>(epochs)) > 0.01 * static_cast<double>(epochs) + 0.5);
}

/// NaN without a truth; the absolute error where the truth is zero.
double signalError(const Model& model, const ConstView& x);

/// From the residual r = Ax − b and the products Aᵀr and Aᵀy.
Measures measuresFrom(const Model& model, const ConstView& x, const ConstView& residual, const ConstView& correlation,
                      const ConstView& gradient);

/// AᵀY for Y = [y, residuals…], from the quantized copy wherever that is accurate enough. Aᵀy is exact in each entry
/// that may matter to the optimality of x, and the others provably do not.
Matrix adjointForMeasures(const Model& model, const Vector& x, const Matrix& ys);

/// Measures x and s from their running residuals, in one pass over A or its quantized copy: good to about five digits.
Record runningRecord(const Model& model, const Iterate& iterate);

}  // namespace pdscope
