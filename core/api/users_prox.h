#pragma once

#include "core/base/error.h"
#include "core/functions/prox.h"
#include "core/public/pdscope/pdscope.h"

namespace pdscope {

/// A caller's Function, times a weight.
class UsersProx final : public Prox {
 public:
  UsersProx(Function function, double weight) : function_(std::move(function)), weight_(weight) {}

  void apply(Columns block, double step, View z) const override {
    if (!function_.prox) return;
    const bool wasSound = (z.array().abs() < 1e100).all();
    function_.prox(std::span(z.data(), z.size()), weight_ * step, block.first);
    if (wasSound && !z.allFinite())
      throw InputError("a proximal map gave NaN or infinity for finite input, with the step {:g}", step);
  }
  double value(const ConstView& x) const override {
    if (function_.value) return weight_ * function_.value(std::span(x.data(), x.size()));
    return function_.prox ? kNaN : 0;
  }

 private:
  Function function_;
  double weight_;
};

inline SharedProx proxOf(const Function& function, double weight = 1) {
  if (function.value && !function.prox) throw InputError("a function with a value needs its proximal map too");
  return std::make_shared<UsersProx>(function, weight);
}

}  // namespace pdscope
