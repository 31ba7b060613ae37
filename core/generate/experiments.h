#pragma once

#include "core/generate/generator.h"
#include "core/models/models.h"

/// The experiments of Luke and Malitsky, with the settings behind their published results.
namespace pdscope {

struct Experiment {
  std::string title;
  std::string group;  ///< where it stands in the paper
  std::string watchFor;
  GeneratorSpec problem;  ///< with seed 0
  std::vector<Settings> runs;
  std::vector<Index> publishedEpochs = {};  ///< one a run, for a row of a table; iterations in Table 3
  std::uint64_t typicalSeed = 0;            ///< a draw of median difficulty, for showing one draw alone
};

/// Table 1 (Gaussian) or Table 2 (DCT): three sizes, each with PDA, Block and Coordinate.
std::vector<Experiment> tableExperiments(ProblemKind kind);

/// Table 3: five sizes of robust PCA, each with PDA and the two blocks, by exact and then by randomized SVDs.
std::vector<Experiment> robustPcaExperiments();

/// Figure 1 (Gaussian), 2 (LowRank), or 3 and 4 (SmoothSignal).
Experiment noisyExperiment(ProblemKind kind, Noise noise);

/// The seed of a draw of about median difficulty, for the preset of that kind.
std::uint64_t typicalSeedOf(ProblemKind kind);

}  // namespace pdscope
