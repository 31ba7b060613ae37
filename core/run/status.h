#pragma once

#include "core/base/names.h"
#include "core/public/pdscope/terms.h"

namespace pdscope {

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
                                                                     {Status::Infeasible, "infeasible", "Infeasible"},
                                                                     {Status::Unbounded, "unbounded", "Unbounded"}});

constexpr bool isSolved(Status status) {
  return status == Status::Optimal || status == Status::LeastSquares || status == Status::EarlyStop;
}

}  // namespace pdscope
