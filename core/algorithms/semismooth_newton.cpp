#include "core/algorithms/semismooth_newton.h"

#include "core/algorithms/common/work_counter.h"
#include "core/algorithms/structures.h"
#include "core/linalg/cholesky.h"
#include "core/linalg/orthonormal.h"

namespace pdscope {
namespace {

struct SemismoothNewtonConstants {
  /// Of the dense [I; K]. Three such matrices are held.
  double mostEntries = 1e7;
  double usualSteps = 60;
  int mostStepsPerEpoch = 30;
  /// A subproblem is solved when what it could still gain is under this share of the squared violation.
  double exactness = 0.1;
  /// The penalty grows by this factor after an epoch that did not cut the violation by as much.
  double growth = 6;
  /// It stays within this factor above its start, since it magnifies the rounding in the multipliers.
  double mostGrowth = 1e14;
  double leastDamping = 1e-14;
};
constexpr SemismoothNewtonConstants kNewton;

double workOfNewtonStep(Index unknowns, Index rows, double inCache = kCostInCache) {
  const auto n = static_cast<double>(unknowns);
  return n * static_cast<double>(rows) * (8 + inCache * n) + inCache * n * n * n / 3;
}

// It minimises g(x) over the points x(v) = (v, (Kv − b)/s). Without a slack, the second part must be zero. The
// multipliers u are a subgradient of g, so the model's y is their second part over s.
class SemismoothNewton final : public Algorithm {
 public:
  SemismoothNewton(const Model& model, Progress& progress)
      : model_(model),
        system_(*model.system),
        unknowns_(model.unknowns()),
        unit_(model.blocks.slack > 0 ? model.slackUnit() : typicalSize(system_.columnNorms(), 1)),
        b_(system_.b()),
        work_(progress),
        v_(Vector::Zero(unknowns_)),
        u_(Vector::Zero(unknowns_ + system_.rows())) {
    Matrix map = Matrix::Identity(u_.size(), unknowns_);
    for (Index j = 0; j < unknowns_; ++j) {
      work_.spend(costOfColumns(system_, 1));
      map.col(j).tail(b_.size()) = system_.a().column(j) / unit_;
    }
    projectExactFit(map);
    range_ = orthonormalize(std::move(map), Vector::Zero(unknowns_), "Factoring", progress);
    work_.spend(2 * workOfNewtonStep(unknowns_, u_.size()), workOfNewtonStep(unknowns_, u_.size(), 1));
    if (model.start) {
      const Start start = model.start();
      v_ = start.x.head(unknowns_);
      u_.tail(b_.size()) = unit_ * start.y;
      system_.a().adjoint({0, unknowns_}, -start.y, u_.head(unknowns_));
    }
    const double ofSparse = model.g->slope(Vector::Zero(system_.cols())) * std::sqrt(unknowns_) / b_.norm();
    const double suggested = unit_ * (std::isnan(model.primalWeight) ? ofSparse : model.primalWeight);
    penalty_ = firstPenalty_ = suggested > 0 && suggested < kInfinity ? suggested : 1;
  }

  Iterate advance(Index /*epoch*/, std::vector<Event>& /*events*/, Progress& /*progress*/) override {
    const Vector x = directionOf(v_, b_);
    const double rounding = 4 * kEpsilon * x.norm();
    // z moves by the steps alone, so that the rounding of Kv − b does not enter u anew at each.
    Vector z = x + u_ / penalty_;
    Vector excess = z - nearest(z);
    bool isSolved = false;
    for (int steps = 0; steps < kNewton.mostStepsPerEpoch && !isSolved; ++steps) {
      const Vector gradient = whitenedGradient(excess);
      isSolved = steps > 0 && gradient.norm() * z.norm() <= kNewton.exactness * (excess - u_ / penalty_).squaredNorm();
      if (isSolved) break;
      const Vector step = newtonStep(z, gradient);
      const Vector direction = directionOf(step, Vector::Zero(b_.size()));
      const double length = lineSearch(z, direction, direction.dot(excess));
      damping_ = std::clamp(damping_ * (length > 0.8 ? 0.1 : length < 0.2 ? 4 : 1), kNewton.leastDamping, 1.0);
      v_ += length * step;
      z += length * direction;
      excess = z - nearest(z);
      isSolved = length * direction.norm() <= 4 * rounding || (steps > 0 && gradient.norm() <= rounding / 10);
    }
    const Vector multipliers = penalty_ * excess;
    Iterate reached{.x = nearest(z).head(system_.cols()),
                    .y = multipliers.tail(b_.size()) / unit_,
                    .residual = {},
                    .proposal = Iterate::Proposal::Optimum};
    reached.residual = system_.residual(reached.x);
    if (!isSolved && ++unsolvedEpochs_ < 4) return reached;
    const double violation = (multipliers - u_).norm() / penalty_;
    u_ = multipliers;
    adaptPenalty(violation, rounding, isSolved && unsolvedEpochs_ == 0);
    unsolvedEpochs_ = 0;
    return reached;
  }

  double work() const override { return work_.spent(); }
  double passes() const override { return work_.passes(system_.a()); }
  double sigma() const override { return kNaN; }
  void setSteps(const Steps& /*steps*/) override {}

 private:
  // Where Ax = b has no solution, the model asks for a least-squares one, and the multipliers would grow for ever.
  void projectExactFit(const Matrix& map) {
    const auto* constraints = model_.as<EqualityConstraints>();
    const Index rows = model_.blocks.slack == 0 ? b_.size()
                       : constraints != nullptr ? constraints->single->rows() * constraints->rhsCount
                                                : 0;
    if (rows == 0) return;
    Matrix a = map.middleRows(unknowns_, rows);
    const Vector negligible = std::max(1e-11, system_.precision().a / 2) * a.colwise().norm();
    const Matrix basis = orthonormalize(std::move(a), negligible, "Factoring", work_.progress()).basis;
    const Vector outside = b_.head(rows) - basis * (basis.transpose() * b_.head(rows));
    if (outside.norm() > 1e-12 * b_.head(rows).norm()) b_.head(rows) -= outside;
  }

  // (v, (Kv − offset)/s)
  Vector directionOf(const Vector& v, const Vector& offset) const {
    Vector x(u_.size());
    x << v, -offset;
    system_.a().addProduct({0, unknowns_}, v, x.tail(b_.size()));
    x.tail(b_.size()) /= unit_;
    return x;
  }

  Vector nearest(Vector z) const {
    model_.g->apply({0, system_.cols()}, 1 / penalty_, z.head(system_.cols()));
    z.tail(z.size() - system_.cols()).setZero();
    return z;
  }

  auto triangle() const { return range_.coefficients.triangularView<Eigen::Upper>(); }

  // From K itself, so that the errors of its factors only slow the steps.
  Vector whitenedGradient(const Vector& excess) const {
    Vector gradient(unknowns_);
    system_.a().adjoint({0, unknowns_}, excess.tail(b_.size()) / unit_, gradient);
    gradient += excess.head(unknowns_);
    return range_.coefficients.transpose().triangularView<Eigen::Lower>().solve(Vector(gradient(range_.order)));
  }

  // The Hessian is Qᵀ(I − J)Q, for the derivative J of the proximal map and an orthonormal basis Q of the directions.
  Vector newtonStep(const Vector& z, const Vector& gradient) {
    const Matrix& basis = range_.basis;
    const Index size = system_.cols();
    Matrix bent = basis;
    model_.g->differentiate({0, size}, 1 / penalty_, z.head(size), bent.topRows(size));
    bent.topRows(size) = basis.topRows(size) - bent.topRows(size);
    const Indices curved = supportOf(bent.cwiseAbs().rowwise().sum());
    work_.spend(workOfNewtonStep(unknowns_, std::ssize(curved)) + 8 * static_cast<double>(basis.size()),
                workOfNewtonStep(unknowns_, std::ssize(curved), 0.5) + 8 * static_cast<double>(basis.size()));
    bent = bent(curved, Eigen::indexing::all).eval();
    Matrix hessian = curved.empty() ? Matrix(Matrix::Zero(unknowns_, unknowns_))
                                    : crossProduct(Matrix(basis(curved, Eigen::indexing::all)), bent);
    hessian.diagonal().array() += damping_;
    Cholesky factor;
    const Indices taken = factor.append(Matrix(unknowns_, 0), hessian);
    Vector whitened = Vector::Zero(unknowns_);
    whitened(taken) = factor.solve(-gradient(taken));
    Vector step(unknowns_);
    step(range_.order) = triangle().solve(whitened).eval();
    return step;
  }

  // Near the root of the slope along that direction, which only rises. It needs no value of g, whose differences would
  // drown in rounding long before the slope does.
  double lineSearch(const Vector& z, const Vector& direction, double firstSlope) const {
    constexpr int kMostTrials = 60;
    if (!(firstSlope < 0)) return 0;
    double low = 0;
    double high = kInfinity;
    double length = 1;
    for (int trial = 0; trial < kMostTrials; ++trial) {
      const Vector moved = z + length * direction;
      const double slope = direction.dot(moved - nearest(moved));
      if (slope >= 0.01 * firstSlope && slope <= -1e-4 * firstSlope) return length;
      (slope < 0 ? low : high) = length;
      if (high - low < 1e-6 * low || low > 1e3) break;
      length = high == kInfinity ? 4 * length : low == 0 ? high / 4 : (low + high) / 2;
    }
    return low;
  }

  // Once the violation is down to rounding, a lower penalty leaves less of that in the multipliers.
  void adaptPenalty(double violation, double rounding, bool wasEasy) {
    const double before = std::exchange(violation_, violation);
    if (violation <= 200 * rounding) {
      penalty_ /= kNewton.growth;
    } else if (wasEasy && kNewton.growth * violation > before) {
      penalty_ *= kNewton.growth;
    }
    penalty_ = std::clamp(penalty_, 1e-4 * firstPenalty_, kNewton.mostGrowth * firstPenalty_);
  }

  const Model& model_;
  const LinearSystem& system_;
  Index unknowns_;
  double unit_;  ///< s
  Vector b_;
  WorkCounter work_;
  Orthonormalized range_;  ///< of [I; K/s]

  Vector v_;
  Vector u_;
  double penalty_ = 1;
  double firstPenalty_ = 1;
  double damping_ = 1e-3;
  double violation_ = 0;  ///< the distance from x(v) to where u is a subgradient
  int unsolvedEpochs_ = 0;
};

}  // namespace

bool suitsSemismoothNewton(const Model& model) {
  const LinearSystem& system = *model.system;
  const auto unknowns = static_cast<double>(model.unknowns());
  if (model.h || system.a().isCollective() ||
      unknowns * (unknowns + static_cast<double>(system.rows())) > kNewton.mostEntries)
    return false;
  Matrix none(system.cols(), 0);
  return model.g->differentiate({0, system.cols()}, 1, Vector::Zero(system.cols()), none);
}

double workOfSemismoothNewton(const Model& model) {
  return kNewton.usualSteps * workOfNewtonStep(model.unknowns(), model.unknowns() + model.system->rows());
}

std::unique_ptr<Algorithm> makeSemismoothNewton(const Model& model, const SolverOptions& /*options*/,
                                                Progress& progress) {
  return std::make_unique<SemismoothNewton>(model, progress);
}

}  // namespace pdscope
