#include "core/run/advice.h"

#include <fmt/format.h>

namespace pdscope {
namespace {

// To two digits, since the suggestion is itself rough.
std::string roughly(double ratio) {
  if (ratio >= 1e9) return fmt::format("{:.0e}", ratio);
  const double unit = std::max(1.0, std::pow(10.0, std::floor(std::log10(ratio)) - 1));
  return withThousands(std::llround(std::round(ratio / unit) * unit));
}

std::string adviceOnDivergence(const Report& report, const SolverOptions& options) {
  if (report.stepCondition >= 1) {
    return fmt::format("The steps are too large: τσ‖Aᵢ‖² = {:.3g}, and it must be under 1. Lower {}.",
                       report.stepCondition, options.steps.tau ? "σ or τ" : "the step factor");
  }
  if (std::isnan(report.stepCondition)) return "The step is too long for this method. Move σ toward the suggestion.";
  if (options.order == Order::Random) return "The numbers overflowed: move σ toward the suggestion.";
  return fmt::format(
      "τσ‖Aᵢ‖² < 1 holds, but the theorem covers the random order only, not the {} one. Use that, "
      "or lower the step factor.",
      options.order == Order::Cyclic ? "cyclic" : "shuffled");
}

struct Symptoms {
  std::string_view ofSmallSigma;
  std::string_view ofLargeSigma;
  std::string_view ofData;
};

std::string adviceWith(const Symptoms& symptoms, const Report& report, const SolverOptions& options) {
  if (report.status == Status::Diverged || report.stepCondition > 1) return adviceOnDivergence(report, options);
  if (isSolved(report.status) || report.epochs == 0) return "";
  if (options.method == Method::Auto && !options.earlyStop) {
    return "No optimum has been proved yet. Allow more epochs or time, or loosen the tolerance.";
  }
  if (options.accelerate && options.neverRestarts)
    return "Without restarts the error falls only as 1/epochs. Allow them, or loosen the tolerance.";
  constexpr double kFarOff = 4;
  // A σ that varies is no longer the one that was given.
  const double ratio = options.accelerate || options.steps.adapt ? 1 : report.sigma / report.suggestedSigma;
  if (std::isnan(report.stepCondition))
    return std::abs(std::log(ratio)) > std::log(kFarOff)
               ? "It is slow with this σ. Move σ toward the suggestion, or let a tuned race find the best."
               : "It needs more epochs or time. A tuned race may find a better σ.";
  if (ratio < 1 / kFarOff)
    return fmt::format("{}: σ is about {} times too small. Raise it.", symptoms.ofSmallSigma, roughly(1 / ratio));
  if (ratio > kFarOff)
    return fmt::format("{}: σ is about {} times too large. Lower it.", symptoms.ofLargeSigma, roughly(ratio));
  if (report.status != Status::Running && report.epochs < 100) return "It needs more epochs or time.";
  if (options.order == Order::Cyclic && report.blocks > 1)
    return "The cyclic order can stall on correlated columns. Use the shuffled one.";
  return std::string(options.accelerate ? "Varying steps are slow on this problem. Allow more epochs, or use Auto."
                                        : symptoms.ofData);
}

}  // namespace

std::string adviceFor(const Report& report, const SolverOptions& options) {
  return adviceWith({"The constraints are slow to be met", "The objective is slow to fall",
                     "One fixed σ is slow on this problem. Try others, or use Auto."},
                    report, options);
}

std::string adviceForPursuit(const Report& report, const SolverOptions& options, bool nearlyFits) {
  if (report.status == Status::Infeasible) {
    return "No least-squares solution meets the constraint on x. The result is the closest fit that does.";
  }
  if (options.earlyStop && !isSolved(report.status) && report.status != Status::Diverged &&
      std::ranges::count(report.events, Event::Kind::EarlyStop, &Event::kind) == 0) {
    const bool far = report.sigma > 4 * report.suggestedSigma || 4 * report.sigma < report.suggestedSigma;
    return fmt::format("The iteration has not found a sparse signal yet, so there was no early stop. {}",
                       far ? "Move σ toward the suggestion, or allow more epochs or time."
                           : "Allow more epochs or time; if x stays dense, the signal is not sparse enough.");
  }
  if (std::isnan(report.stepCondition) && report.epochs >= 100 && !isSolved(report.status) &&
      report.status != Status::Diverged)
    return adviceFor(report, options) +
           " If Ax = b has no solution, as with noise in more rows than columns, most rivals cannot converge; Auto and "
           "the paper's methods can.";
  return adviceWith(
      {report.measures.nonzeros == 0 ? "x has not left zero" : "Small entries are slow to appear",
       "x fits b before it becomes sparse",
       nearlyFits ? kPlateauAdvice
                  : "σ is near the suggestion, so the data makes this run slow. If the signal has tiny entries, raise "
                    "σ. If b is noisy, stop early. If the columns are correlated, use Auto."},
      report, options);
}

}  // namespace pdscope
