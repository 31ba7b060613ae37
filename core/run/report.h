#pragma once

#include "core/base/text.h"
#include "core/run/measures.h"

namespace pdscope {

struct Report {
  /// An early stop for noise ends in a refit. One for a signal that has settled does not.
  bool endsInRefit() const {
    return status == Status::EarlyStop && std::ranges::count(events, Event::Kind::Settle, &Event::kind) == 0;
  }

  Status status = Status::Running;
  std::string model;
  Method method = Method::Auto;
  Index epochs = 0;
  double passes = 0;   ///< the work, in products with A and Aᵀ; see Algorithm::passes()
  double seconds = 0;  ///< from data in memory to the answer, with all set-up
  double sigma = kNaN;
  double suggestedSigma = kNaN;
  double stepCondition = kNaN;  ///< the largest τᵢσ‖Aᵢ‖²
  Measures measures;            ///< of the answer; afresh from A and b, unless the run was cancelled
  double leastError = kNaN;     ///< the least signal error of any epoch
  Index leastErrorEpoch = 0;
  double noiseLevel = kNaN;          ///< after an early stop: the standard deviation that the residual implies
  double svds = kNaN;                ///< for a model whose cost is in them
  Index blocks = 1;                  ///< p, and so the iterations in an epoch
  std::string counted = "non-zero";  ///< what measures.nonzeros counts
  bool fixedBlocks = false;          ///< the block width played no part
  std::string algorithm;             ///< what made the answer
  std::vector<Event> events;
  std::string advice;  ///< why the run ended badly and what to try; or empty
};

struct Result {
  Report report;
  Vector x;                 ///< without the slack
  Vector y;                 ///< −Aᵀy ∈ ∂g(x) at an optimum
  Vector average;           ///< s of Algorithm 2; empty where there is none
  Vector slack = {};        ///< w of a model with [K | −I], for a later run to start from
  Vector certificate = {};  ///< the ray that shows a linear program infeasible or unbounded
};

/// Such as "7.5" or "1,204".
std::string passesText(double passes);
/// The label of its status, or "Settled".
std::string_view endingOf(const Report& report);
/// Such as "Optimal after 109 epochs · error 4e-09 · 200 non-zeros".
std::string summaryOf(const Report& report);

}  // namespace pdscope
