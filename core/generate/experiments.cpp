#include "core/generate/experiments.h"

#include <fmt/format.h>

namespace pdscope {
namespace {

Settings paperRun(Method method, double exponent) {
  return {.solver = {.method = method, .steps = {.sigmaExponent = exponent}, .paperStop = true}};
}

}  // namespace

std::vector<Experiment> tableExperiments(ProblemKind kind) {
  const bool gaussian = kind == ProblemKind::Gaussian;
  const std::array<Indices, 3> published =
      gaussian ? std::array<Indices, 3>{{{777, 108, 79}, {815, 103, 73}, {829, 107, 94}}}
               : std::array<Indices, 3>{{{303, 41, 27}, {284, 40, 23}, {286, 36, 24}}};
  // The draws with the median epochs of the block methods: among seeds 0 to 8 for the first row, and 0 to 4 for the
  // others.
  using Seeds = std::array<std::uint64_t, 3>;
  const Seeds typicalSeeds = gaussian ? Seeds{3, 4, 3} : Seeds{4, 3, 2};
  const double blockExponent = gaussian ? 11 : 8;
  std::vector<Experiment> rows;
  for (Index m = 1000; const Indices& epochs : published) {
    rows.push_back({.title = fmt::format("{} {}×{}", labelOf(kind), m, 4 * m),
                    .group = gaussian ? "Table 1" : "Table 2",
                    .watchFor = fmt::format("Smaller blocks allow longer steps, so Block and Coordinate finish far "
                                            "ahead of PDA. The paper's problem took {} epochs for PDA, {} for Block "
                                            "and {} for Coordinate. This is another random draw, so its counts differ.",
                                            epochs[0], epochs[1], epochs[2]),
                    .problem = {.kind = kind, .rows = m, .cols = 4 * m},
                    .runs = {paperRun(Method::Pda, gaussian ? 6 : 2), paperRun(Method::Block, blockExponent),
                             paperRun(Method::Coordinate, blockExponent)},
                    .publishedEpochs = epochs,
                    .typicalSeed = typicalSeeds[rows.size()]});
    m *= 2;
  }
  return rows;
}

std::vector<Experiment> robustPcaExperiments() {
  const std::vector<std::pair<std::array<Index, 3>, Indices>> published{{{1000, 500, 20}, {161, 219, 104, 159}},
                                                                        {{1500, 500, 20}, {150, 200, 139, 182}},
                                                                        {{2000, 500, 50}, {154, 205, 130, 180}},
                                                                        {{1000, 1000, 50}, {188, 251, 124, 174}},
                                                                        {{2000, 1000, 50}, {160, 200, 91, 120}}};
  std::vector<Settings> runs;
  for (const auto& svd : kNames<SvdKind>) {
    // For the two blocks this is the paper's j = 8, since its σ there leaves out p.
    for (const Method method : {Method::Pda, Method::Block})
      runs.emplace_back(paperRun(method, 7)).model.svd = svd.value;
  }
  std::vector<Experiment> rows;
  rows.reserve(published.size());
  for (const auto& [size, iterations] : published) {
    rows.push_back(
        {.title = fmt::format("Robust PCA {}×{}, rank {}", size[0], size[1], size[2]),
         .group = "Table 3",
         .watchFor = fmt::format(
             "The SVDs are the cost, and Block needs fewer: only half of its steps take one. The paper counts {} steps "
             "for PDA and {} for Block. The pictures show one corner of the matrices; double-click them to see all.",
             iterations[2], iterations[3]),
         .problem = {.kind = ProblemKind::RobustPca, .rows = size[0], .cols = size[1], .rank = size[2]},
         .runs = runs,
         .publishedEpochs = iterations});
  }
  return rows;
}

Experiment noisyExperiment(ProblemKind kind, Noise noise) {
  Experiment experiment{fmt::format("{}, {}", labelOf(kind), noise == Noise::Round ? "rounded" : "with Gaussian noise"),
                        "Figure 1",
                        "The signal error is least within 100 epochs. Then the run starts to fit the noise: the error "
                        "rises, while the feasibility gap goes on falling.",
                        {.kind = kind, .noise = noise},
                        {}};
  double exponent = 11;
  if (kind == ProblemKind::LowRank) {
    experiment.group = "Figure 2";
    experiment.watchFor =
        "A has low rank and b is noisy, so Ax = b has no solution. The feasibility gap still falls, and the signal "
        "error is least long before the end.";
    exponent = 20;
  } else if (kind == ProblemKind::SmoothSignal) {
    experiment.group = "Figures 3 and 4";
    experiment.watchFor =
        "The waveform is best after a few dozen epochs, and later epochs add noise to it. Drag the slider under the "
        "plot to compare them.";
    exponent = 22;
  }
  experiment.runs = {paperRun(Method::Block, exponent)};
  experiment.runs[0].solver.maxEpochs = 1000;
  return experiment;
}

// Among seeds 0 to 6, the other presets take Block about their median epochs with seed 0. The DCT's draw has one tiny
// entry then, and takes ten times as long.
std::uint64_t typicalSeedOf(ProblemKind kind) {
  return kind == ProblemKind::Dct ? tableExperiments(kind)[0].typicalSeed : 0;
}

}  // namespace pdscope
