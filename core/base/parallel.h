#pragma once

#include <functional>

#include "core/base/types.h"

namespace pdscope {

/// Limits the threads that one parallelFor uses; 0 means one a core.
void setThreadLimit(int threads);
int threadLimit();

/// Calls body(first, count) on pieces of [0, total) of `grain` items each, and rethrows the first exception.
/// The pieces do not depend on the number of threads, so results do not either. When the helper threads are busy,
/// as in a nested call, the caller does all the work.
void parallelFor(Index total, Index grain, const std::function<void(Index first, Index count)>& body);

}  // namespace pdscope
