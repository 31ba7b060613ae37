#pragma once

#include "core/base/error.h"
#include "core/functions/smooth_term.h"
#include "core/public/pdscope/pdscope.h"

namespace pdscope {

/// A library user's gradient as a SmoothTerm.
class UsersSmoothTerm final : public SmoothTerm {
 public:
  UsersSmoothTerm(Smooth smooth, Index size) : smooth_(std::move(smooth)), size_(size) {
    const auto isSound = [](double constant) { return constant >= 0 && std::isfinite(constant); };
    if (!smooth_.gradient) throw InputError("a smooth term needs its gradient");
    if (!(smooth_.lipschitz > 0) || !isSound(smooth_.lipschitz) ||
        !std::ranges::all_of(smooth_.entryLipschitz, isSound))
      throw InputError("a smooth term needs a Lipschitz constant that is finite and more than 0");
    if (smooth_.entryLipschitz.empty()) smooth_.entryLipschitz.assign(size, smooth_.lipschitz);
    if (std::ssize(smooth_.entryLipschitz) != size)
      throw InputError("x has {} entries, but there are {} Lipschitz constants", size, smooth_.entryLipschitz.size());
  }

  Index size() const override { return size_; }
  double value(const ConstView& x) const override {
    return smooth_.value ? smooth_.value(std::span(x.data(), size_)) : kNaN;
  }
  Vector gradient(const ConstView& x) const override { return gradientOn({0, size_}, x); }
  std::unique_ptr<Follower> follow(const Vector& /*x*/) const override { return std::make_unique<Asker>(*this); }

  // The largest eigenvalue of a block of a convex function's Hessian is at most its trace.
  Vector lipschitzConstants(const Partition& blocks, Progress& /*progress*/) const override {
    return Vector::NullaryExpr(blocks.count(), [&](Index i) {
      const auto [first, count] = blocks.block(i);
      return std::min(smooth_.lipschitz, Vector::Map(&smooth_.entryLipschitz[first], count).sum());
    });
  }

 private:
  class Asker final : public Follower {
   public:
    explicit Asker(const UsersSmoothTerm& h) : h_(h) {}
    void addGradient(Columns block, const Vector& x, View out) override {
      if (const Columns own = h_.ownPart(block); own.count > 0) out.head(own.count) += h_.gradientOn(own, x);
    }

   private:
    const UsersSmoothTerm& h_;
  };

  Vector gradientOn(Columns block, const ConstView& x) const {
    Vector out = Vector::Zero(block.count);
    smooth_.gradient(std::span(x.data(), size_), block.first, std::span(out.data(), out.size()));
    return out;
  }

  Smooth smooth_;
  Index size_;
};

}  // namespace pdscope
