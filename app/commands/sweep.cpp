#include "core/studies/sweep.h"

#include <QJsonArray>

#include "app/cli/json.h"
#include "app/cli/terminal.h"
#include "app/commands/commands.h"
#include "app/commands/run_flags.h"
#include "core/base/error.h"

namespace pdscope {
namespace {

void printSweep(const std::vector<SweepPoint>& points, std::optional<double> best) {
  fmt::print("{:>7}  {:>9}  {:>8}  {:>8}  {:>11}  {}\n", "j", "σ", "Epochs", "Seconds", "Least error", "Status");
  for (const auto& [exponent, report] : points) {
    fmt::print("{:>7g}  {:>9.3g}  {:>8}  {:>8.3f}  {:>11}  {}{}\n", exponent, report.sigma,
               withThousands(report.epochs), report.seconds,
               std::isnan(report.leastError) ? "" : fmt::format("{:.2e}", report.leastError), labelOf(report.status),
               exponent == best ? "  ← best" : "");
  }
  if (!best) return fmt::print("No run converged. Allow more epochs, or try another range.\n");
  fmt::print("Best: --sigma-exponent {:g}, with the {}.\n", *best,
             goalOf(points) == SweepGoal::Epochs ? "fewest epochs" : "least signal error");
  if (points.size() > 1 && (best == points.front().exponent || best == points.back().exponent)) {
    fmt::print("That is the end of the range, so a better one may lie beyond it.\n");
  }
}

QJsonObject sweepJson(const std::vector<SweepPoint>& points, std::optional<double> best) {
  QJsonArray runs;
  for (const auto& [exponent, report] : points) {
    QJsonObject run = toJson(report);
    run["sigma_exponent"] = exponent;
    runs.append(run);
  }
  return {{"runs", runs},
          {"best", best ? QJsonValue(*best) : QJsonValue()},
          {"goal", goalOf(points) == SweepGoal::Epochs ? "epochs" : "least_signal_error"}};
}

class Sweep final : public Command {
 public:
  Help help() const override {
    return {
        "sweep", "Run a range of exponents of sigma on all cores, and find the best",
        "Example:\n  pdscope sweep problem.npz --method block --from 6 --to 16 --max-epochs 3000\n\n"
        "The method is block unless given, since auto finds its own sigma. Exits with 1 when there is no best run."};
  }

  void declare(Flags& flags) override {
    solver_.options.method = Method::Block;
    flags.number("--from", "J", from_, "the first exponent (default: 5 under the suggested one)");
    flags.number("--to", "J", to_, "the last exponent (default: 5 over it)");
    flags.number("--by", "D", by_, "the distance between exponents (default 1)");
    flags.flag("--json", json_, "print the runs and the best exponent as one JSON object");
    problem_.declare(flags);
    solver_.declare(flags, false);
  }

  ExitCode run(Progress& progress) override {
    solver_.apply();
    const Problem problem = problem_.load(progress);
    const SolverOptions options = solver_.optionsFor(problem);
    const Model model = modelOf(problem, {problem_.model, options});
    std::optional<ProgressLine> line(std::in_place, progress);
    const std::vector<double> exponents = range(StepScale::of(model, options, progress));
    std::size_t done = 0;
    const auto count = [&, &shown = *line](const SweepPoint&) {
      shown.show(fmt::format("{} of {} runs", ++done, exponents.size()));
    };
    const std::vector<SweepPoint> points = sweep(model, options, exponents, progress, count);
    line.reset();
    const std::optional<double> best = bestExponent(points);
    json_ ? printJson(sweepJson(points, best)) : printSweep(points, best);
    return best && !progress.cancelled() ? kSolved : kUnsolved;
  }

 private:
  std::vector<double> range(const StepScale& scale) const {
    constexpr double kMostRuns = 10'000;
    const std::vector<double> usual = exponentsAround(scale);
    const double from = from_.value_or(std::min(usual.front(), to_.value_or(kInfinity)));
    const double to = to_.value_or(std::max(usual.back(), from));
    if (from > to) throw InputError("--from {:g} is past --to {:g}", from, to);
    if (!(by_ > 0 && (to - from) / by_ < kMostRuns)) {
      throw InputError("--by must be positive and leave at most {:g} runs from {:g} to {:g}", kMostRuns, from, to);
    }
    std::vector<double> exponents{from};
    for (int i = 1; i <= (to - from) / by_ + 1e-9; ++i) exponents.push_back(from + i * by_);
    return exponents;
  }

  ProblemFlags problem_;
  SolverFlags solver_;
  std::optional<double> from_;
  std::optional<double> to_;
  double by_ = 1;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> makeSweepCommand() { return std::make_unique<Sweep>(); }

}  // namespace pdscope
