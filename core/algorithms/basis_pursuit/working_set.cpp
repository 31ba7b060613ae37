#include "core/algorithms/basis_pursuit/working_set.h"

namespace pdscope {
namespace {

// A run starts with multiples of b, and Aᵀb is known.
Matrix gradientsAt(const LinearSystem& system, const Matrix& ys) {
  const Eigen::RowVectorXd shares = system.b().transpose() * ys / system.b().squaredNorm();
  if (ys.isApprox(system.b() * shares, 1e-9)) return system.correlation() * shares;
  return system.roughAdjoint(ys);
}

}  // namespace

IndexSpan WorkingSet::nextEpoch(const L1System& problem, const Vector& x, const Vector& y, const Vector& drift) {
  if (++epochs_ >= nextChoice_) {
    // y settles as the run goes on, so a choice lasts longer.
    const Index lifetime = std::clamp<Index>(epochs_ / 8, 1, 6);
    nextChoice_ = epochs_ + lifetime;
    problem.work.spendRoughPass(problem.system);
    Matrix ys(y.size(), 2);
    ys << y, y + 0.5 * drift;
    const Matrix gradients = gradientsAt(problem.system, ys);
    const double near = lifetime == 1 ? 0.9 : 0.75;
    members_.clear();
    for (Index j = 0; j < x.size(); ++j) {
      const double correlation =
          std::max(problem.g.correlation(gradients(j, 0)), problem.g.correlation(gradients(j, 1)));
      if (x[j] != 0 || correlation > near * problem.g.weights()[j]) members_.push_back(j);
    }
  }
  random_.shuffle(members_);
  return members_;
}

}  // namespace pdscope
