#include "core/run/report.h"

#include <fmt/format.h>

namespace pdscope {

std::string_view endingOf(const Report& report) {
  return report.status == Status::EarlyStop && !report.endsInRefit() ? "Settled" : labelOf(report.status);
}

std::string summaryOf(const Report& report) {
  std::string text = fmt::format("{} after {}", endingOf(report), counted(report.epochs, "epoch"));
  if (const auto stop = std::ranges::find(report.events, Event::Kind::EarlyStop, &Event::kind);
      report.endsInRefit() && stop != report.events.end())
    text = fmt::format("Early stop at epoch {} (the run went on to {})", withThousands(stop->epoch),
                       withThousands(report.epochs));
  const Measures& measures = report.measures;
  if (std::isnan(measures.nonzeros)) return text;
  if (!std::isnan(measures.signalError)) {
    text += fmt::format(" · error {:.2g}", measures.signalError);
  } else if (!std::isnan(measures.objective)) {
    text += fmt::format(" · objective {:.7g}", measures.objective);
  }
  text += " · " + counted(static_cast<Index>(measures.nonzeros), report.counted);
  if (report.status == Status::LeastSquares) text += fmt::format(" · least residual {:.3g}", measures.residual);
  if (!std::isnan(report.noiseLevel)) text += fmt::format(" · noise level {:.3g}", report.noiseLevel);
  return text;
}

std::string passesText(double passes) {
  return passes < 10 ? fmt::format("{:.2g}", passes) : withThousands(std::llround(passes));
}

}  // namespace pdscope
