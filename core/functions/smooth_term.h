#pragma once

#include "core/operators/linear_system.h"

namespace pdscope {

/// A convex function h with a Lipschitz gradient, of the first size() entries of x.
class SmoothTerm {
 public:
  /// ∇h along one run, whose x changes a block at a time.
  class Follower {
   public:
    virtual ~Follower() = default;
    /// out += ∇ᵢh(x). The block may reach past size().
    virtual void addGradient(Columns block, const Vector& x, View out) = 0;
    /// The block of x has moved by t.
    virtual void noteMove(Columns /*block*/, const ConstView& /*t*/) {}
  };

  virtual ~SmoothTerm() = default;
  virtual Index size() const = 0;
  virtual double value(const ConstView& x) const = 0;
  virtual Vector gradient(const ConstView& x) const = 0;
  /// For each block of a partition of size() entries, the Lipschitz constant of ∇ᵢh in that block. It may be slow.
  virtual Vector lipschitzConstants(const Partition& blocks, Progress& progress) const = 0;
  /// This must outlive it.
  virtual std::unique_ptr<Follower> follow(const Vector& x) const = 0;
  /// B and c, where h is ½‖Bx − c‖²; otherwise null.
  virtual const LinearSystem* asLeastSquares() const { return nullptr; }

 protected:
  /// The part of a block that h depends on.
  Columns ownPart(Columns block) const {
    return {block.first, std::clamp<Index>(size() - block.first, 0, block.count)};
  }
};

/// ½‖Bx − c‖². A step on a block costs its columns of B, since the residual is kept.
class LeastSquaresTerm final : public SmoothTerm {
 public:
  explicit LeastSquaresTerm(std::shared_ptr<const LinearSystem> system) : system_(std::move(system)) {}

  Index size() const override { return system_->cols(); }
  double value(const ConstView& x) const override { return system_->residual(x).squaredNorm() / 2; }
  Vector gradient(const ConstView& x) const override { return system_->a().adjointProduct(system_->residual(x)); }
  Vector lipschitzConstants(const Partition& blocks, Progress& progress) const override {
    return system_->blockNorms(blocks, progress).squared;
  }
  std::unique_ptr<Follower> follow(const Vector& x) const override { return std::make_unique<Residual>(*this, x); }
  const LinearSystem* asLeastSquares() const override { return system_.get(); }

 private:
  class Residual final : public Follower {
   public:
    Residual(const LeastSquaresTerm& h, const Vector& x) : h_(h), residual_(h.system_->residual(x.head(h.size()))) {}

    void addGradient(Columns block, const Vector& /*x*/, View out) override {
      const Columns own = h_.ownPart(block);
      if (own.count == 0) return;
      part_.resize(own.count);
      h_.system_->a().adjoint(own, residual_, part_);
      out.head(own.count) += part_;
    }
    void noteMove(Columns block, const ConstView& t) override {
      if (const Columns own = h_.ownPart(block); own.count > 0)
        h_.system_->a().addProduct(own, t.head(own.count), residual_);
    }

   private:
    const LeastSquaresTerm& h_;
    Vector residual_;
    Vector part_;
  };

  std::shared_ptr<const LinearSystem> system_;
};

}  // namespace pdscope
