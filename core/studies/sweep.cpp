#include "core/studies/sweep.h"

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/models/models.h"
#include "core/solver/solver.h"

namespace pdscope {
namespace {

bool hasConverged(const Report& report) {
  return report.status == Status::Optimal || report.status == Status::LeastSquares;
}

// The lower the better; infinite for a run that does not count.
double scoreOf(const Report& report, SweepGoal goal) {
  if (goal == SweepGoal::LeastError) return std::isnan(report.leastError) ? kInfinity : report.leastError;
  return isSolved(report.status) ? static_cast<double>(report.epochs) : kInfinity;
}

}  // namespace

std::vector<SweepPoint> sweep(const Model& model, const SolverOptions& options, const std::vector<double>& exponents,
                              Progress& progress, const std::function<void(const SweepPoint&)>& arrived) {
  const auto optionsAt = [&](double exponent) {
    SolverOptions single = options;
    single.steps.sigma.reset();
    single.steps.sigmaExponent = exponent;
    return single;
  };
  for (const double exponent : exponents) optionsAt(exponent).validate();
  // From the middle outward: the runs at the ends are the slow ones, and the least telling.
  std::vector<double> queue = exponents;
  const double middle = exponents.empty() ? 0 : (exponents.front() + exponents.back()) / 2;
  std::ranges::stable_sort(queue, {}, [&](double exponent) { return std::abs(exponent - middle); });

  std::vector<SweepPoint> points;
  std::mutex mutex;
  parallelFor(std::ssize(queue), 1, [&](Index i, Index) {
    if (progress.cancelled()) return;
    SweepPoint point{queue[i], solve(model, optionsAt(queue[i]), progress).report};
    const std::scoped_lock lock(mutex);
    if (arrived) arrived(point);
    points.push_back(std::move(point));
  });
  std::ranges::sort(points, {}, &SweepPoint::exponent);
  return points;
}

std::vector<double> exponentsAround(const StepScale& scale) {
  const double middle = std::round(scale.exponentOfSigma(scale.suggestedSigma));
  std::vector<double> exponents;
  for (int offset = -5; offset <= 5; ++offset) exponents.push_back(middle + offset);
  return exponents;
}

SweepGoal goalOf(std::span<const SweepPoint> points) {
  const auto any = [&](auto test) { return std::ranges::any_of(points, test, &SweepPoint::report); };
  if (!any([](const Report& report) { return !std::isnan(report.leastError); })) return SweepGoal::Epochs;
  // Where the error passed through a clearly better value on its way, the optimum fits noise.
  const auto reachedTruth = [](const Report& report) {
    return hasConverged(report) &&
           (report.measures.signalError <= 1e-4 || report.leastError > 0.9 * report.measures.signalError);
  };
  return any(reachedTruth) ? SweepGoal::Epochs : SweepGoal::LeastError;
}

std::optional<double> bestExponent(std::span<const SweepPoint> points) {
  const SweepGoal goal = goalOf(points);
  const auto score = [goal](const SweepPoint& point) { return scoreOf(point.report, goal); };
  const auto best = std::ranges::min_element(points, {}, score);
  return best != points.end() && score(*best) < kInfinity ? std::optional(best->exponent) : std::nullopt;
}

void SigmaSweep::run(const Problem& problem, Progress& progress, const std::function<void()>& advanced) {
  forget();
  const Model model = modelOf(problem, settings);
  SolverOptions options = settings.solver;
  if (preview) {
    options.maxEpochs = std::min(options.maxEpochs, kPreviewEpochs);
    options.runOnEpochs = 0;
  }
  const StepScale scale = StepScale::of(model, options, progress);
  sigmaAtExponentZero = scale.sigmaAtExponentZero;
  if (const std::vector<double> around = exponentsAround(scale); std::exchange(aroundSuggested, false))
    range = {around.front(), around.back()};
  if (preview) {
    constexpr double kWidest = 60;
    if (range.first > range.last) std::swap(range.first, range.last);
    range.last = std::min(range.last, range.first + kWidest);
  }
  std::vector<double> exponents;
  exponents.reserve(solvesPlanned());
  for (int i = 0; i < solvesPlanned(); ++i) exponents.push_back(range.first + i * range.step);

  advanced();
  sweep(model, options, exponents, progress, [&](const SweepPoint& point) {
    if (preview && point.report.status == Status::Cancelled) return;
    points.insert(std::ranges::upper_bound(points, point.exponent, std::greater(), &SweepPoint::exponent), point);
    advanced();
  });
}

Index SigmaSweep::solvesPlanned() const {
  return static_cast<Index>((range.last - range.first) / range.step + 1e-9) + 1;
}

Array SigmaSweep::table() const {
  Matrix rows(solvesDone(), 7);
  for (Index row = rows.rows(); const auto& [exponent, report] : points) {
    rows.row(--row) << exponent, report.sigma, isSolved(report.status) ? 1 : 0, static_cast<double>(report.epochs),
        report.seconds, report.leastError, report.measures.signalError;
  }
  Array array = Array::ofMatrix("sweep", std::move(rows));
  array.columnNames = {"sigma_exponent", "sigma", "solved", "epochs", "seconds", "least_signal_error", "signal_error"};
  return array;
}

Settings SigmaSweep::settingsAt(double exponent) const {
  Settings adopted = settings;
  adopted.solver.steps.sigmaExponent = exponent;
  return adopted;
}

Parameters SigmaSweep::parameters() {
  Parameters all;
  declare(all, range.first,
          {.key = "first",
           .name = "the first exponent",
           .help = "The sweep tries every j from this one. A larger j is a smaller σ.",
           .caption = "j from",
           .least = -600,
           .most = 600});
  declare(all, range.last,
          {.key = "last",
           .name = "the last exponent",
           .help = "The sweep tries every j up to this one. A larger j is a smaller σ.",
           .caption = "to",
           .least = -600,
           .most = 600});
  return all;
}

void SigmaSweep::validate() const {
  Study::validate();
  for (const SweepPoint& point : points) settingsAt(point.exponent).solver.validate();
  if (!(sigmaAtExponentZero > 0 && std::isfinite(sigmaAtExponentZero))) throw InputError("the sweep has no σ");
  if (!std::ranges::is_sorted(points, std::greater(), &SweepPoint::exponent))
    throw InputError("the sweep is out of order");
}

}  // namespace pdscope
