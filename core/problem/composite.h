#pragma once

#include "core/solver/model.h"

namespace pdscope {

/// Minimise r(v) + f(Kv − b), as r(v) + f(s·w) with [K | −sI](v, w) = b. Each block gets a step of its own, and w is
/// one block, so f need not be separable. `system` holds K and b. The judge needs only the two proximal maps.
Model composite(std::string name, const LinearSystem& system, std::shared_ptr<const Prox> r,
                std::shared_ptr<const Prox> f);

/// A start for such a model at v, with the w that fits it and y = 0.
Start startOfComposite(const LinearSystem& withSlack, const ConstView& v);

}  // namespace pdscope
