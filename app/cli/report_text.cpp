#include "app/cli/report_text.h"

#include "app/cli/terminal.h"

namespace pdscope {

void printReport(const Report& report, const std::optional<Regularization>& parameter, const ModelOptions& options) {
  fmt::print("{}\n", summaryOf(report));
  const auto row = [](std::string_view label, const auto& value) { fmt::print("  {:<17}{}\n", label, value); };
  row("Model", parameter ? fmt::format("{}, {} = {:.6g}", report.model, parameter->symbol, parameter->in(options))
                         : report.model);
  row("Method", labelOf(report.method));
  if (!std::isnan(report.sigma))
    row("σ", fmt::format("{:.4g} (suggested {:.4g})", report.sigma, report.suggestedSigma));
  for (const auto& quantity : kNames<Quantity>) {
    const double value = report.measures[quantity.value];
    const bool inFull = quantity.value == Quantity::Objective || quantity.value == Quantity::Nonzeros;
    const bool isOtherCount = quantity.value == Quantity::Nonzeros && report.counted != Report().counted;
    if (!std::isnan(value) && !isOtherCount) row(quantity.label, fmt::format("{:.{}g}", value, inFull ? 12 : 3));
  }
  if (!std::isnan(report.svds)) row("SVDs", report.svds);
  row("Seconds", fmt::format("{:.3g}", report.seconds));
  constexpr std::size_t kMostEvents = 12;
  if (report.events.size() > kMostEvents)
    row("…", fmt::format("{} earlier events", report.events.size() - kMostEvents));
  for (const Event& event : std::span(report.events).last(std::min(kMostEvents, report.events.size()))) {
    row(fmt::format("Epoch {}", event.epoch), event.text);
  }
  if (!report.advice.empty()) fmt::print("{}\n", report.advice);
}

void warnOfSteps(const Solver& solver, const SolverOptions& options) {
  const Steps& steps = options.steps;
  if (solver.status() != Status::Running) return;
  if (options.method == Method::Auto) {
    if (!steps.tau && steps.factor == Steps().factor) return;
    printNote("warning: auto chooses its own τ; --tau and --step-factor are for the other methods");
  } else if (const double condition = solver.stepScale().condition(steps); condition >= 1) {
    printNote(fmt::format("warning: τσ‖Aᵢ‖² = {:.3g} is not under 1, so the run may diverge", condition));
  }
}

std::string progressText(const Solver& solver, Index unknowns) {
  return fmt::format("Epoch {} · residual {:.2e} · {} non-zeros", withThousands(solver.epoch()),
                     maxAbs(solver.iterate().residual),
                     withThousands(countNonzeros(solver.iterate().x.head(unknowns))));
}

}  // namespace pdscope
