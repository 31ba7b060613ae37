#include "core/algorithms/primal_dual/primal_dual.h"

namespace pdscope {

PrimalDual::PrimalDual(const LinearSystem& system, const Prox& g, Partition blocks, double sigma, Vector tau)
    : system_(system),
      g_(g),
      blocks_(blocks),
      collective_(system.a().isCollective()),
      p_(static_cast<double>(blocks.count())),
      sigma_(sigma),
      tau_(std::move(tau)),
      x_(Vector::Zero(system.cols())),
      dual_{-sigma * system.b(), -sigma * system.b(), 0, {}},
      screening_(system, g),
      move_(std::max(blocks.width, blocks.tail)) {
  restartAverage();
}

void PrimalDual::update(Index i) {
  const Columns block = blocks_.block(i);
  const double step = tau_[i] / p_;
  auto x = x_.segment(block.first, block.count);
  auto t = move_.head(block.count);

  screening_.adjoint(block, x, dual_, t);
  t = x - step * t;
  g_.apply(block, step, t);
  if (t != x || collective_) {
    x.swap(t);
    t = x - t;
    // y is held as v + k·u, so "y += u" is only k += 1, and v takes what is left of σ(p + 1)Aᵢt.
    system_.a().addProductToPair(block, t, sigma_ * (p_ - dual_.k), sigma_, dual_);
    screening_.noteChange();
    lag_.segment(block.first, block.count) += (p_ - steps_ - 1) * t;
  }
  skip(1);
}

void PrimalDual::skip(double steps) {
  dual_.k += steps;
  steps_ += steps;
}

void PrimalDual::sweep(IndexSpan blocks, Progress& progress, double idleSteps) {
  const double blockCost = system_.a().passCost() / (system_.a().isTransform() ? 1 : p_);
  const auto stride = static_cast<Index>(1e6 / (blockCost + 100)) + 1;
  Index untilCheckpoint = 0;
  for (const Index i : blocks) {
    if (untilCheckpoint-- == 0) {
      progress.checkpoint();
      untilCheckpoint = stride - 1;
    }
    skip(idleSteps);
    update(i);
  }
  fold();
  if (std::ssize(blocks) == blocks_.count()) screening_.noteEpoch(dual_.v);
}

// Keeps k small, or v and k·u would grow apart and cancel.
void PrimalDual::fold() {
  dual_.v += dual_.k * dual_.u;
  dual_.k = 0;
  screening_.noteChange();
}

void PrimalDual::setSteps(double sigma, Vector tau) {
  fold();
  dual_.u *= sigma / sigma_;
  sigma_ = sigma;
  tau_ = std::move(tau);
  restartAverage();
}

void PrimalDual::restartAt(Vector x, Vector y) {
  x_ = std::move(x);
  dual_ = {std::move(y), sigma_ * system_.residual(x_), 0, {}};
  screening_.noteChange();
  restartAverage();
}

void PrimalDual::restartAverage() {
  steps_ = 0;
  lag_.setZero(x_.size());
  origin_ = y() - dual_.u;
}

void PrimalDual::resumeAverage(const Vector& s, Index epochs) {
  steps_ = p_ * static_cast<double>(epochs);
  lag_ = steps_ * (s - x_);
  origin_ = y() - dual_.u - steps_ * sigma_ * system_.residual(s);
}

Iterate PrimalDual::iterate() const {
  if (steps_ == 0) return {x_, y(), residual(), x_, residual()};
  // The paper's y = u + steps·σ(As − b) gives the residual of s for free.
  return {x_, y(), residual(), x_ + lag_ / steps_, (y() - dual_.u - origin_) / (steps_ * sigma_)};
}

}  // namespace pdscope
