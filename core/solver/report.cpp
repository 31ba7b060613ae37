#include "core/solver/report.h"

#include <fmt/format.h>

namespace pdscope {
namespace {

std::string counted(Index count, std::string_view noun) {
  return fmt::format("{} {}{}", withThousands(count), noun, count == 1 ? "" : "s");
}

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
  if (options.order == Order::Random) return "The numbers overflowed: move σ toward the suggestion.";
  return fmt::format(
      "τσ‖Aᵢ‖² < 1 holds, but the theorem covers the random order only, not the {} one. Use that, "
      "or lower the step factor.",
      options.order == Order::Cyclic ? "cyclic" : "shuffled");
}

}  // namespace

std::string withThousands(Index count) { return fmt::format("{}", fmt::group_digits(count)); }

std::string summaryOf(const Report& report) {
  std::string text = fmt::format("{} after {}", labelOf(report.status), counted(report.epochs, "epoch"));
  const Measures& measures = report.measures;
  if (std::isnan(measures.nonzeros)) return text;
  text += std::isnan(measures.signalError) ? fmt::format(" · objective {:.7g}", measures.objective)
                                           : fmt::format(" · error {:.2g}", measures.signalError);
  text += " · " + counted(static_cast<Index>(measures.nonzeros), "non-zero");
  if (report.status == Status::LeastSquares) text += fmt::format(" · least residual {:.3g}", measures.residual);
  if (!std::isnan(report.noiseLevel)) text += fmt::format(" · noise level {:.3g}", report.noiseLevel);
  return text;
}

std::string adviceFor(const Report& report, const SolverOptions& options) {
  if (report.status == Status::Diverged || report.stepCondition > 1) return adviceOnDivergence(report, options);
  if (report.status == Status::Infeasible) {
    return "No least-squares solution meets the constraint on x. The result is the closest fit that does.";
  }
  if (isSolved(report.status) || report.epochs == 0) return "";
  if (options.method == Method::Auto && !options.earlyStop) {
    return "No optimum has been proved yet. Allow more epochs or time, or loosen the tolerance.";
  }
  constexpr double kFarOff = 4;
  const double ratio = report.sigma / report.suggestedSigma;
  if (ratio < 1 / kFarOff) {
    return fmt::format("{}: σ is about {} times too small. Raise it.",
                       report.measures.nonzeros == 0 ? "x has not left zero" : "Small entries are slow to appear",
                       roughly(1 / ratio));
  }
  if (ratio > kFarOff) {
    return fmt::format("x fits b before it becomes sparse: σ is about {} times too large. Lower it.", roughly(ratio));
  }
  if (report.status != Status::Running && report.epochs < 100) return "It needs more epochs or time.";
  return "σ is near the suggestion, so the data is the cause: tiny entries (raise σ), noise (stop early) or "
         "correlated columns (use Auto).";
}

}  // namespace pdscope
