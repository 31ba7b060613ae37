#include "ui/workspace/subject.h"

namespace pdscope {

Subject Subject::of(Problem problem, Recipe recipe) {
  Samples trueSignal = problem.truth ? signalSamples(problem, *problem.truth) : nullptr;
  Indices support = problem.truth ? supportOf(*problem.truth) : Indices();
  return {std::move(problem), std::move(recipe), std::move(trueSignal), std::move(support)};
}

Samples signalSamples(const Problem& problem, const Vector& x) {
  const Vector signal = problem.signalOf(x);
  return samplesOf({signal.data(), signal.data() + signal.size()});
}

}  // namespace pdscope
