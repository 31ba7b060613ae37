#pragma once

#include <algorithm>

namespace pdscope::testing {

/// How often to repeat a slow random trial. The sanitizers' build takes the same paths with a fifth of them, and the
/// ordinary build still makes them all.
constexpr int trialsOf(int count) {
#ifdef _GLIBCXX_ASSERTIONS
  return std::max(count / 5, 2);
#else
  return count;
#endif
}

}  // namespace pdscope::testing
