#include "core/commands/tiles.h"

#include "core/base/text.h"
#include "core/measurements/picture_tiles.h"
#include "core/models/models.h"
#include "core/solver/solver.h"

namespace pdscope {
namespace {

// The progress of one tile. It follows a cancellation of the whole picture, but reports nothing to it, so that the
// user goes on seeing how many tiles are done.
struct TileProgress : Progress {
  explicit TileProgress(const Progress& whole) {
    watch([&whole] { return whole.cancelled(); });
  }
};

// A prior that was not tuned takes its λ from the data, and a λ for each tile would leave seams.
Settings withSharedLambda(const Problem& typical, Settings settings) {
  const Capabilities can = capabilitiesOf(typical, settings.model);
  const bool isTuned = typical.arrays.tuning && typical.arrays.tuning->of(can.prior) != nullptr;
  if (!isTuned && can.parameter && can.parameter->member == &ModelOptions::lambda)
    settings.model.lambda = can.parameter->in(settings.model);
  return settings;
}

}  // namespace

Result solveTile(const Problem& tile, const Settings& settings, std::vector<std::string>& notes, Progress& progress) {
  TileProgress own(progress);
  Solver solver(modelOf(tile, settings), settings.solver, own);
  while (solver.step()) continue;
  progress.checkpoint();
  const auto sayOnce = [&notes](const std::string& note) {
    if (std::ranges::count(notes, note) == 0) notes.push_back(note);
  };
  Result result = solver.resultSoFar();
  if (!isSolved(result.report.status)) sayOnce("Not every tile was solved to its end.");
  if (!solver.findings().empty()) sayOnce("In one tile: " + solver.findings());
  return result;
}

void solveOtherTiles(Problem& problem, const Settings& settings, std::vector<std::string>& notes, Progress& progress) {
  const auto picture = std::dynamic_pointer_cast<const PictureTiles>(problem.arrays.measurement);
  if (!picture) return;
  const Stopwatch clock;
  const std::vector<PictureTiles::Tile>& tiles = picture->tiles();
  notes.push_back(fmt::format("The picture was solved in {}. The epochs and measures are those of a typical one.",
                              counted(std::ssize(tiles), "tile")));
  const Settings shared = withSharedLambda(problem, settings);
  Vector solved = picture->measured().samples;
  Vector plain = picture->original() ? solved : Vector();
  for (std::size_t i = 1; i < tiles.size(); ++i) {
    progress.report("Solving tile by tile", static_cast<double>(i) / static_cast<double>(tiles.size()));
    TileProgress own(progress);
    ProblemArrays arrays = problem.arrays;
    arrays.measurement = picture->measurementOf(tiles[i]);
    Problem tile = Problem::of(std::move(arrays), own);
    tile.setupSeconds = problem.setupSeconds + clock.seconds();  // the tiles share the time limit
    picture->paste(tiles[i], unknownsOf(tile, shared.model, solveTile(tile, shared, notes, progress).x), solved);
    if (plain.size() > 0) picture->paste(tiles[i], *tile.domain.estimate, plain);
  }
  problem.arrays.measurement = picture->withOtherTiles(std::move(solved), std::move(plain));
  problem.setupSeconds += clock.seconds();
}

}  // namespace pdscope
