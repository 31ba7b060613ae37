#pragma once

#include <algorithm>

namespace pdscope::testing {

#ifdef _GLIBCXX_ASSERTIONS
inline constexpr bool kIsSanitized = true;
#else
inline constexpr bool kIsSanitized = false;
#endif

/// How often to repeat a slow random trial. The sanitizers' build takes the same paths with a fifth of them, and the
/// ordinary build still makes them all.
constexpr int trialsOf(int count) { return kIsSanitized ? std::max(count / 5, 2) : count; }

/// Likewise for a large table of cases: whether to try the one with this number.
constexpr bool isTried(std::size_t number) { return !kIsSanitized || number % 5 == 0; }

}  // namespace pdscope::testing
