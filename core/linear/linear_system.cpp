#include "core/linear/linear_system.h"

#include <thread>

#include "core/linear/sketch.h"

namespace pdscope {

LinearSystem::LinearSystem(std::shared_ptr<const Operator> a, Vector b, Progress& progress)
    : a_(std::move(a)), b_(std::move(b)), survey_(a_->survey(b_, progress)) {}

Matrix LinearSystem::roughAdjoint(const Eigen::Ref<const Matrix>& ys) const {
  return sketch() != nullptr ? sketch()->adjointOfMany(a_->all(), ys) : a_->adjointOfMany(ys);
}

void LinearSystem::sharpen(View products, const ConstView& y, const Vector& limits) const {
  if (sketch() == nullptr) return;
  const double length = y.norm();
  Indices close;
  for (Index j = 0; j < cols(); ++j) {
    if (std::abs(products[j]) + sketch()->errorBound(j) * length >= limits[j]) close.push_back(j);
  }
  products(close) = a_->adjointAt(close, y);
}

double LinearSystem::roundingOfResidual(const ConstView& x) const {
  return kEpsilon * (b_.norm() + columnNorms().dot(x.cwiseAbs()));
}

const LinearSystem::BlockNorms& LinearSystem::blockNorms(Index width, Progress& progress) const {
  // Another run may be measuring: wait for it in a way that can be cancelled.
  std::unique_lock lock(mutex_, std::defer_lock);
  while (!lock.try_lock()) {
    progress.checkpoint();
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
  if (const auto known = blockNorms_.find(width); known != blockNorms_.end()) return known->second;
  const Stopwatch clock;
  Vector squared = width == 1 && survey_.normsAreExact ? Vector(columnNorms().cwiseAbs2())
                                                       : squaredNorms(*a_, {cols(), width}, progress);
  const double largest = squared.maxCoeff();
  squared = squared.cwiseMax(largest > 0 ? 1e-60 * largest : 1.0);
  return blockNorms_[width] = {std::move(squared), clock.seconds()};
}

}  // namespace pdscope
