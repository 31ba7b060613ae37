#include "ui/workspace/subject.h"

namespace pdscope {

Subject Subject::of(Problem problem, Recipe recipe) {
  Samples trueSignal = problem.truth ? signalSamples(problem, *problem.truth) : nullptr;
  return {std::move(problem), std::move(recipe), std::move(trueSignal)};
}

Samples signalSamples(const Problem& problem, const Vector& x) {
  const Vector signal = problem.signalOf(x);
  return std::make_shared<const std::vector<double>>(signal.data(), signal.data() + signal.size());
}

}  // namespace pdscope
