// What a Coordinate epoch costs at 1000×4000 on one core, in products Aᵀy.
#include <fmt/format.h>

#include "core/base/parallel.h"
#include "core/generate/generator.h"
#include "core/linalg/kernels.h"
#include "core/models/models.h"
#include "core/solver/solver.h"

int main() try {
  using namespace pdscope;
  setThreadLimit(1);
  Progress progress;
  const Problem problem = Problem::of(generate({}, progress), progress);
  fmt::print("{}, one core, {}\n", problem.arrays.name, kernels::instructionSet());
  for (const Method method : {Method::Coordinate, Method::Block, Method::Pda}) {
    double product = kInfinity;
    double epoch = kInfinity;
    for (int repeat = 0; repeat < 5; ++repeat) {
      for (int i = 0; i < 20; ++i) {
        const Stopwatch clock;
        problem.system->a().adjointProduct(problem.system->b());
        product = std::min(product, clock.seconds());
      }
      Solver solver(basisPursuit(problem), {.method = method, .maxEpochs = 60}, progress);
      const Stopwatch clock;
      while (solver.step()) progress.checkpoint();
      epoch = std::min(epoch, clock.seconds() / static_cast<double>(solver.epoch()));
    }
    fmt::print("{:<11} epoch {:.2f} ms, product {:.2f} ms: {:.2f} products\n", labelOf(method), 1e3 * epoch,
               1e3 * product, epoch / product);
  }
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
