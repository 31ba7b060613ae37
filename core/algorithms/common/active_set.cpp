#include "core/algorithms/common/active_set.h"

namespace pdscope {
namespace {

// By conjugate gradients: no memory of its own and linear in A's non-zeros, but only for well-conditioned columns.
class IterativeActiveSet final : public ActiveSet {
 public:
  static constexpr Index kMostSteps = 120;

  using ActiveSet::ActiveSet;

  // In the order in which they lie in memory.
  void add(IndexSpan candidates) override {
    Indices sorted(candidates.begin(), candidates.end());
    std::ranges::sort(sorted);
    ActiveSet::add(sorted);
  }

  Vector solve(const Vector& v, double accuracy) override {
    const Vector scaling = system_.columnNorms()(columns()).cwiseMax(1e-150).cwiseAbs2().cwiseInverse();
    Vector z = Vector::Zero(size());
    Vector rest = v;
    Vector direction = scaling.cwiseProduct(rest);
    double left = rest.dot(direction);
    const double enough = accuracy * accuracy * left;
    for (Index step = 0; step < kMostSteps && left > enough; ++step) {
      const Vector image = product(direction);
      const double length = left / image.squaredNorm();
      if (!std::isfinite(length)) break;
      z += length * direction;
      rest -= length * adjoint(image);
      const double before = std::exchange(left, rest.dot(scaling.cwiseProduct(rest)));
      direction = scaling.cwiseProduct(rest) + left / before * direction;
    }
    return z;
  }
};

double costOfAppending(Index count, Index size, const LinearSystem& system) {
  return system.a().gramCost(count, size) + kCostInCache * static_cast<double>(count) * std::pow(size, 2) / 2;
}

double arithmeticOfAppending(Index count, Index size, const LinearSystem& system) {
  return system.a().gramCost(count, size) / (system.a().isTransform() ? 1 : kCostInCache) +
         static_cast<double>(count) * std::pow(size, 2) / 2;
}

double costOfFactoring(Index size, const LinearSystem& system) {
  return size > FactoredActiveSet::kMaxSize ? kInfinity : costOfAppending(size, size, system) / 2;
}

double costOfIterating(Index size, const LinearSystem& system) {
  // On incoherent columns, each step shrinks the error by about √(size/m).
  const double steps = 55 / std::log(std::max(2.5, static_cast<double>(system.rows()) / static_cast<double>(size + 1)));
  return 2 * steps * costOfColumns(system, size);
}

}  // namespace

std::unique_ptr<ActiveSet> ActiveSet::suitedTo(Index size, const LinearSystem& system, WorkCounter& work) {
  // A factor serves the later solves as well, so it may cost more than one fit by iteration.
  if (costOfFactoring(size, system) <= 2 * costOfIterating(size, system)) {
    return std::make_unique<FactoredActiveSet>(system, work);
  }
  return std::make_unique<IterativeActiveSet>(system, work);
}

double ActiveSet::costOfFit(Index size, const LinearSystem& system) {
  return std::min(costOfFactoring(size, system), 2 * costOfIterating(size, system));
}

void ActiveSet::add(IndexSpan candidates) {
  columns_.insert(columns_.end(), candidates.begin(), candidates.end());
  for (const Index j : candidates) members_[j] = true;
}

void ActiveSet::remove(Index position) {
  members_[columns_[position]] = false;
  columns_.erase(columns_.begin() + position);
}

void ActiveSet::take(const Step& step, const Vector& direction, Vector& x) {
  x(columns_) += step.length * direction;
  if (step.position < 0) return;
  x[columns_[step.position]] = 0;
  remove(step.position);
}

Vector ActiveSet::adjoint(const ConstView& y) {
  work_.spend(costOfColumns(system_, size()));
  return system_.a().adjointAt(columns_, y);
}

Vector ActiveSet::product(const ConstView& t) {
  work_.spend(costOfColumns(system_, size()));
  Vector out = Vector::Zero(system_.rows());
  system_.a().addProductAt(columns_, t, out);
  return out;
}

Vector ActiveSet::estimate(const Vector& z) { return z - solve(adjoint(product(z) - system_.b()), 3e-2); }

Vector ActiveSet::fit(Vector& x, bool precisely) {
  Vector z = estimate(x(columns_));
  Vector residual = product(z) - system_.b();
  const double small = 1e-4 * system_.b().norm();
  x.setZero();
  x(columns_) = z;
  const double rounding = 2 * system_.roundingOfResidual(x);
  // Refinement on the true residual makes up for the squared condition number of G.
  for (double before = kInfinity, now = residual.norm();
       now < before / 3 && now > rounding && (precisely || now < small); now = residual.norm()) {
    before = now;
    z -= solve(adjoint(residual), 3e-2);
    residual = product(z) - system_.b();
  }
  x(columns_) = z;
  return residual;
}

void FactoredActiveSet::add(IndexSpan candidates) {
  constexpr std::size_t kBetweenCheckpoints = 128;
  while (!candidates.empty() && size() < capacity()) {
    const auto room = static_cast<std::size_t>(capacity() - size());
    const IndexSpan some = candidates.first(std::min({candidates.size(), kBetweenCheckpoints, room}));
    candidates = candidates.subspan(some.size());
    const Index meanSize = size() + std::ssize(some) / 2;
    work_.spend(costOfAppending(std::ssize(some), meanSize, system_),
                arithmeticOfAppending(std::ssize(some), meanSize, system_));
    Matrix own = system_.a().gram(some, some);
    own.diagonal().array() += ridge_;
    Indices taken = factor_.append(system_.a().gram(some, columns()), own);
    for (Index& at : taken) at = some[at];
    ActiveSet::add(taken);
  }
}

void FactoredActiveSet::remove(Index position) {
  work_.spend(static_cast<double>(size() * (size() - position)));
  factor_.remove(position);
  ActiveSet::remove(position);
}

Vector FactoredActiveSet::solve(const Vector& v, double /*accuracy*/) {
  work_.spend(static_cast<double>(size() * size()));
  return factor_.solve(v);
}

Matrix FactoredActiveSet::express(IndexSpan others) {
  work_.spend(2 * costOfAppending(std::ssize(others), size(), system_),
              arithmeticOfAppending(std::ssize(others), size(), system_));
  return factor_.solveRows(system_.a().gram(others, columns())).transpose();
}

std::optional<Vector> FactoredActiveSet::addOrExpress(Index j) {
  work_.spend(costOfColumns(system_, size()) + static_cast<double>(size() * size()));
  Indices with = columns();
  with.push_back(j);
  const Vector products = system_.a().gram(with, {&j, 1});
  const double length = std::sqrt(products[size()] + ridge_);
  const Vector row = factor_.solveLower(products.head(size()));
  double distance = std::sqrt(std::max(length * length - row.squaredNorm(), 0.0));
  if (ridge_ == 0 && size() == system_.rows()) return factor_.solveUpper(row);
  distance = std::max(distance, std::sqrt(ridge_));
  if (ridge_ == 0 && distance < 1e-2 * length) {
    // That difference of squares has lost its digits: measure the distance itself.
    const Vector column = system_.a().column(j);
    Vector h = factor_.solveUpper(row);
    h += solve(adjoint(column - product(h)));
    distance = (column - product(h)).norm();
    if (distance <= std::max(1e-7, system_.precision().a) * length) return h;
  }
  factor_.appendRow(row, distance);
  ActiveSet::add({&j, 1});
  return std::nullopt;
}

Indices largestEntries(const Vector& x, const LinearSystem& system, Index count, double floor) {
  return highestScores(x.cwiseAbs().cwiseProduct(system.columnNorms()), count, floor);
}

Indices highestScores(const Vector& scores, Index count, double floor) {
  Indices places;
  for (Index j = 0; j < scores.size(); ++j) {
    if (scores[j] > floor) places.push_back(j);
  }
  const auto higher = [&](Index i, Index j) { return scores[i] > scores[j] || (scores[i] == scores[j] && i < j); };
  count = std::clamp<Index>(count, 0, std::ssize(places));
  std::ranges::nth_element(places, places.begin() + count, higher);
  places.resize(count);
  std::ranges::sort(places, higher);
  return places;
}

}  // namespace pdscope
