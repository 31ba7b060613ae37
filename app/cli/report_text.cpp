#include "app/cli/report_text.h"

#include "app/cli/terminal.h"
#include "core/algorithms/iterative_thresholding.h"

namespace pdscope {

void printReport(const Report& report, const Capabilities& can, const ModelOptions& options, double intercept) {
  fmt::print("{}\n", summaryOf(report));
  const auto row = [](std::string_view label, const auto& value) { fmt::print("  {:<17}{}\n", label, value); };
  std::string model = report.model;
  if (!can.prior.empty() && can.prior != "l1" && can.prior != model)
    model += fmt::format(" with the prior {}", can.prior);
  if (report.algorithm == kThresholdingName)
    model = fmt::format("repeated denoising with the prior {} (no objective is minimised)", can.prior);
  for (const auto& [key, symbol, value] : constantsOf(can, options))
    model += fmt::format(", {} = {:.6g}", symbol, value);
  row("Model", model);
  row("Method", fmt::format("{} ({})", labelOf(report.method), report.algorithm));
  if (!std::isnan(report.sigma))
    row("σ", fmt::format("{:.4g} (suggested {:.4g})", report.sigma, report.suggestedSigma));
  for (const auto& quantity : kNames<Quantity>) {
    const double value = report.measures[quantity.value];
    const bool inFull = quantity.value == Quantity::Objective || quantity.value == Quantity::Nonzeros;
    const bool isOtherCount = quantity.value == Quantity::Nonzeros && report.counted != Report().counted;
    const bool isNotSought = quantity.value == Quantity::Objective && report.algorithm == kThresholdingName;
    if (!std::isnan(value) && !isOtherCount && !isNotSought)
      row(quantity.label, fmt::format("{:.{}g}", value, inFull ? 12 : 3));
  }
  if (!std::isnan(intercept)) row("Intercept", fmt::format("{:.12g}", intercept));
  if (!std::isnan(report.svds)) row("SVDs", report.svds);
  row("Passes", passesText(report.passes));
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
  if (solver.status() != Status::Running || options.method == Method::Auto) return;
  if (const double condition = solver.stepScale().condition(options.steps); condition >= 1)
    printNote(fmt::format("warning: τσ‖Aᵢ‖² = {:.3g} is not under 1, so the run may diverge", condition));
}

std::string progressText(const Solver& solver, Index unknowns) {
  return fmt::format("Epoch {} · residual {:.2e} · {} non-zeros", withThousands(solver.epoch()),
                     maxAbs(solver.iterate().residual),
                     withThousands(countNonzeros(solver.iterate().x.head(unknowns))));
}

void printNamedValues(const Array& column) {
  const Matrix& values = *std::get<Array::Dense>(column.content);
  for (Index i = 0; i < values.rows(); ++i)
    fmt::print("  {:<10} {:.6g}\n", column.rowNames.empty() ? std::to_string(i + 1) : printable(column.rowNames[i + 1]),
               values(i, 0));
}

}  // namespace pdscope
