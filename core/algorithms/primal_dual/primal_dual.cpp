#include "core/algorithms/primal_dual/primal_dual.h"

#include "core/linalg/kernels.h"

namespace pdscope {

PrimalDual::PrimalDual(const LinearSystem& system, const Prox& g, const Partition& blocks, double sigma, Vector tau,
                       Generalisations general)
    : system_(system),
      g_(g),
      blocks_(blocks),
      collective_(system.a().isCollective()),
      general_(std::move(general)),
      p_(static_cast<double>(blocks.count()) / static_cast<double>(general_.blocksPerStep)),
      sigma_(sigma),
      tau_(std::move(tau)),
      x_(Vector::Zero(system.cols())),
      dual_{-sigma * system.b(), -sigma * system.b(), 0, {}},
      screening_(system, g),
      move_(std::max(blocks.width, blocks.tail)) {
  if (general_.h != nullptr) smooth_ = general_.h->follow(x_);
  beginSteps();
}

void PrimalDual::beginSteps() {
  if (general_.convexity.size() > 0) varying_ = {1 / p_, general_.convexity.cwiseProduct(tau_).minCoeff() / p_};
  restartAverage();
}

// `t` gets the new entries of x.
template <class Entries>
void PrimalDual::propose(Columns run, double step, Entries&& t) {
  const auto x = x_.segment<std::decay_t<Entries>::SizeAtCompileTime>(run.first, run.count);
  screening_.adjoint(run, x, dual_, t);
  if (smooth_) smooth_->addGradient(run, x_, t);
  t = x - step * t;
  g_.apply(run, step, t);
}

template <class Entries>
void PrimalDual::moveTo(Columns run, Entries&& t) {
  constexpr int kSize = std::decay_t<Entries>::SizeAtCompileTime;
  auto x = x_.segment<kSize>(run.first, run.count);
  if (t == x && !collective_) return;
  x.swap(t);
  t = x - t;
  // y is held as v + k·u, so "y += u" is only k += 1, and v takes what is left of σ(p + 1)Aᵢt.
  system_.a().addProductToPair(run, t, sigma_ * (varying_.growth() * varying_.theta() * p_ - dual_.k), sigma_, dual_);
  if (smooth_) smooth_->noteMove(run, t);
  screening_.noteChange();
  lag_.segment<kSize>(run.first, run.count) += (p_ - steps_ - 1) * t;
}

void PrimalDual::update(Index i) {
  const double step = varying_.shrinkage() * tau_[i] / p_;
  if (blocks_.width == 1 && i < blocks_.cols - blocks_.tail) {
    // A vector of fixed size spares Coordinate the loops, which would cost more than a sparse column does.
    Eigen::Vector<double, 1> t;
    propose({i, 1}, step, t);
    varying_.advance();
    moveTo({i, 1}, t);
  } else {
    // All runs of a tile see the same y.
    Index place = 0;
    const auto next = [&](Columns run) { return move_.segment(std::exchange(place, place + run.count), run.count); };
    blocks_.forEachRun(i, [&](Columns run) { propose(run, step, next(run)); });
    varying_.advance();
    place = 0;
    blocks_.forEachRun(i, [&](Columns run) { moveTo(run, next(run)); });
  }
  skip(varying_.growth());
}

void PrimalDual::update(IndexSpan blocks) {
  const auto forEachBlock = [&](Vector& entries, auto visit) {
    for (Index place = 0; const Index i : blocks) {
      const Columns block = blocks_.block(i);
      visit(i, block, entries.segment(std::exchange(place, place + block.count), block.count));
    }
  };
  Indices columns;
  for (const Index i : blocks) {
    for (auto [j, left] = blocks_.block(i); left > 0; --left) columns.push_back(j++);
  }
  Vector moves = screening_.adjointAt(columns, x_, dual_);
  if (smooth_) forEachBlock(moves, [&](Index /*i*/, Columns block, auto t) { smooth_->addGradient(block, x_, t); });
  forEachBlock(moves, [&](Index i, Columns block, auto t) {
    const double step = varying_.shrinkage() * tau_[i] / p_;
    auto x = x_.segment(block.first, block.count);
    t = x - step * t;
    g_.apply(block, step, t);
    x.swap(t);
    t = x - t;
    if (smooth_ && !t.isZero(0)) smooth_->noteMove(block, t);
  });
  varying_.advance();
  // The last step of an epoch may have fewer blocks, and counts for as much less.
  const double share = static_cast<double>(blocks.size()) / static_cast<double>(general_.blocksPerStep);
  dual_.scratch.setZero(system_.rows());
  system_.a().addProductAt(columns, moves, dual_.scratch);
  kernels::addToPair(dual_.scratch.data(), sigma_ * (varying_.growth() * varying_.theta() * p_ - dual_.k),
                     dual_.v.data(), sigma_, dual_.u.data(), system_.rows());
  screening_.noteChange();
  lag_(IndexSpan(columns)) += (p_ - steps_ - share) * moves;
  skip(share * varying_.growth());
}

void PrimalDual::skip(double steps) {
  dual_.k += steps;
  steps_ += steps;
}

void PrimalDual::sweep(IndexSpan blocks, Progress& progress, double idleSteps) {
  const double blockCost = system_.a().passCost() / (system_.a().suitsNarrowBlocks() ? p_ : 1);
  const auto stride = static_cast<Index>(std::min(1e6 / (blockCost + 100), 255.0)) + 1;
  Index untilCheckpoint = 0;
  const auto q = static_cast<std::size_t>(general_.blocksPerStep);
  for (std::size_t first = 0; first < blocks.size(); first += q) {
    if (untilCheckpoint-- == 0) {
      progress.reportShareOfEpoch(static_cast<double>(first) / static_cast<double>(blocks.size()));
      untilCheckpoint = stride - 1;
    }
    // A step on a short column would otherwise spend most of its time waiting for these numbers.
    if (constexpr std::size_t kAhead = 8; blocks_.width == 1 && first + kAhead < blocks.size()) {
      __builtin_prefetch(&x_[blocks[first + kAhead]]);
      __builtin_prefetch(&tau_[blocks[first + kAhead]]);
      g_.prefetch(blocks[first + kAhead]);
    }
    skip(idleSteps);
    q == 1 ? update(blocks[first]) : update(blocks.subspan(first, std::min(q, blocks.size() - first)));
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
  beginSteps();
}

void PrimalDual::restartAt(Vector x, Vector y) {
  x_ = std::move(x);
  dual_ = {std::move(y), sigma_ * system_.residual(x_), 0, {}};
  screening_.noteChange();
  if (smooth_) smooth_ = general_.h->follow(x_);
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
  if (varying_.vary()) return {x_, y(), residual()};  // x itself has the rate then
  if (steps_ == 0) return {x_, y(), residual(), x_, residual()};
  // The paper's y = u + steps·σ(As − b) gives the residual of s for free.
  return {x_, y(), residual(), x_ + lag_ / steps_, (y() - dual_.u - origin_) / (steps_ * sigma_)};
}

}  // namespace pdscope
