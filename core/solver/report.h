#pragma once

#include "core/solver/measures.h"
#include "core/solver/step_sizes.h"

namespace pdscope {

enum class Status {
  Running,
  Optimal,       ///< Ax = b and −Aᵀy ∈ ∂g(x), checked afresh
  LeastSquares,  ///< Ax = b has no solution; x is the best of the minimisers of ‖Ax − b‖, checked afresh
  EarlyStop,     ///< x is an estimate from noisy data, not an optimum
  EpochLimit,    ///< x is the last iterate, as for the next two
  TimeLimit,
  Cancelled,
  Diverged,    ///< x is the last iterate before it blew up
  Infeasible,  ///< no minimiser of ‖Ax − b‖ lies in g's domain; x is the closest fit that does, checked afresh
};
template <>
inline constexpr auto kNames<Status> = std::to_array<Named<Status>>({{Status::Running, "running", "Running"},
                                                                     {Status::Optimal, "optimal", "Optimal"},
                                                                     {Status::LeastSquares, "least_squares",
                                                                      "Least squares"},
                                                                     {Status::EarlyStop, "early_stop", "Early stop"},
                                                                     {Status::EpochLimit, "epoch_limit", "Epoch limit"},
                                                                     {Status::TimeLimit, "time_limit", "Time limit"},
                                                                     {Status::Cancelled, "cancelled", "Stopped"},
                                                                     {Status::Diverged, "diverged", "Diverged"},
                                                                     {Status::Infeasible, "infeasible", "Infeasible"}});

constexpr bool isSolved(Status status) {
  return status == Status::Optimal || status == Status::LeastSquares || status == Status::EarlyStop;
}

struct Report {
  Status status = Status::Running;
  std::string model;
  Method method = Method::Auto;
  Index epochs = 0;
  double seconds = 0;  ///< from data in memory to the answer, with all set-up
  double sigma = kNaN;
  double suggestedSigma = kNaN;
  double stepCondition = kNaN;  ///< the largest τᵢσ‖Aᵢ‖²
  Measures measures;            ///< of the answer; afresh from A and b, unless the run was cancelled
  double leastError = kNaN;     ///< the least signal error of any epoch
  Index leastErrorEpoch = 0;
  double noiseLevel = kNaN;  ///< after an early stop: the standard deviation that the residual implies
  double svds = kNaN;        ///< for a model whose cost is in them
  Index blocks = 1;          ///< p, and so the iterations in an epoch
  std::vector<Event> events;
  std::string advice;  ///< why the run ended badly and what to try; or empty
};

struct Result {
  Report report;
  Vector x;
  Vector y;        ///< −Aᵀy ∈ ∂g(x) at an optimum
  Vector average;  ///< s of Algorithm 2; empty where there is none
};

/// Such as "Optimal after 109 epochs · error 4e-09 · 200 non-zeros".
std::string summaryOf(const Report& report);

/// Why a run that has not converged is slow, or has diverged, and which way to move σ.
std::string adviceFor(const Report& report, const SolverOptions& options);

/// Such as "16,000".
std::string withThousands(Index count);

}  // namespace pdscope
