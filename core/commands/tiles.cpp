#include "core/commands/tiles.h"

#include "core/measurements/picture_tiles.h"
#include "core/models/models.h"
#include "core/solver/solver.h"

namespace pdscope {

void solveOtherTiles(Problem& problem, const Settings& settings, std::vector<std::string>& notes, Progress& progress) {
  const auto picture = std::dynamic_pointer_cast<const PictureTiles>(problem.arrays.measurement);
  if (!picture) return;
  const Stopwatch clock;
  const std::vector<PictureTiles::Tile>& tiles = picture->tiles();
  Vector solved = picture->measured().samples;
  Vector plain = picture->original() ? solved : Vector();
  for (std::size_t i = 1; i < tiles.size(); ++i) {
    progress.report("Solving tile by tile", static_cast<double>(i) / static_cast<double>(tiles.size()));
    Progress own(&progress);
    ProblemArrays arrays = problem.arrays;
    arrays.measurement = picture->measurementOf(tiles[i]);
    Problem tile = Problem::of(std::move(arrays), own);
    tile.setupSeconds = problem.setupSeconds + clock.seconds();  // the tiles share the time limit
    Solver solver(modelOf(tile, settings), settings.solver, own);
    while (solver.step()) continue;
    progress.checkpoint();
    Result result = solver.resultSoFar();
    picture->paste(tiles[i], unknownsOf(tile, settings.model, std::move(result.x)), solved);
    if (plain.size() > 0) picture->paste(tiles[i], *tile.domain.estimate, plain);
    if (const std::string note = "In another tile: " + solver.findings();
        !solver.findings().empty() && std::ranges::count(notes, note) == 0)
      notes.push_back(note);
  }
  problem.arrays.measurement = picture->withOtherTiles(std::move(solved), std::move(plain));
  problem.setupSeconds += clock.seconds();
}

}  // namespace pdscope
