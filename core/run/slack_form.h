#pragma once

#include "core/functions/separable_sum.h"
#include "core/run/model.h"

namespace pdscope {

/// Minimise r(v) + f(Kv − b), as r(v) + f(s·w) with [K | −sI](v, w) = b. w is one block, so f need not be separable.
/// `system` holds K and b, and f is a sum over consecutive rows. The termination test needs only the proximal maps.
Model slackForm(const LinearSystem& system, SharedProx r, std::vector<SeparableSum::Part> f);

/// The whole x of a model at v, with the slack that fits it.
Vector withFittingSlack(const Model& model, const ConstView& v);

}  // namespace pdscope
