#include "core/algorithms/basis_pursuit/tableau_simplex.h"

#include "core/base/parallel.h"
#include "core/linalg/kernels.h"

namespace pdscope {
namespace {

constexpr double kTableauTolerance = 1e-7;

}  // namespace

bool TableauSimplex::appliesTo(const L1System& problem) {
  constexpr Index kFewestRows = 150;
  const LinearSystem& system = problem.system;
  return !system.a().isTransform() && !problem.g.nonnegative() && system.rows() >= kFewestRows &&
         system.rows() <= FactoredActiveSet::kMaxSize * 4 / 5 && system.cols() > system.rows() &&
         2 * system.a().passCost() > static_cast<double>(system.rows()) * static_cast<double>(system.cols());
}

double TableauSimplex::costOfSetUp(const LinearSystem& system) {
  return 1.4 * kCostInCache * std::pow(system.rows(), 3);
}

TableauSimplex::TableauSimplex(const L1System& problem, const Candidate& near)
    : problem_(problem), first_(problem.system, problem.work) {
  const LinearSystem& system = problem.system;
  const Index rows = system.rows();
  // The largest entries first, and then the zeros that are nearest to their bounds.
  const Eigen::ArrayXd shares = near.x.cwiseAbs().cwiseProduct(system.columnNorms());
  const Eigen::ArrayXd nearness = problem.gradient(near.y).array().abs() / problem.g.weights().array().max(1e-300);
  Indices ranked =
      highestScores((shares > 0).select(1 + shares / shares.maxCoeff(), nearness.min(2) / 2), rows + rows / 4);
  first_.add(ranked);
  basis_ = first_.columns();
  if (first_.size() < rows) return;
  Vector x = Vector::Zero(system.cols());
  first_.fit(x);
  values_ = x(IndexSpan(basis_));
  slopes_ =
      (values_.array() < 0).select(-problem.g.weights()(IndexSpan(basis_)), problem.g.weights()(IndexSpan(basis_)));
  tableau_.resize(rows, 0);
  std::erase_if(ranked, [this](Index j) { return first_.contains(j); });
  admit(ranked);
}

void TableauSimplex::measure(Index place) {
  const auto summary = kernels::summarize(&tableau_(0, place), slopes_.data(), tableau_.rows());
  gains_[place] = summary.dot;
  lengths_[place] = 1 + summary.squaredNorm;
}

// By way of the first basis: each of its columns is either still in the basis, or in the tableau.
void TableauSimplex::admit(const Indices& columns) {
  if (columns.empty()) return;
  const Index rows = tableau_.rows();
  const Index known = tableau_.cols();
  const Matrix inFirst = first_.express(columns);
  Indices placeInFirst(problem_.system.cols(), -1);
  for (Index k = 0; const Index j : first_.columns()) placeInFirst[j] = k++;
  const auto rowsFor = [&](const Indices& held) {
    return Matrix(Matrix::NullaryExpr(std::ssize(held), inFirst.cols(), [&](Index i, Index k) {
      return placeInFirst[held[i]] < 0 ? 0 : inFirst(placeInFirst[held[i]], k);
    }));
  };
  Matrix fresh = rowsFor(basis_);
  addMatrixProduct(tableau_, rowsFor(others_), fresh);
  others_.insert(others_.end(), columns.begin(), columns.end());
  tableau_.conservativeResize(rows, std::ssize(others_));
  tableau_.rightCols(fresh.cols()) = fresh;
  gains_.conservativeResize(tableau_.cols());
  lengths_.conservativeResize(tableau_.cols());
  for (Index place = known; place < tableau_.cols(); ++place) measure(place);
}

Vector TableauSimplex::multiplier() {
  Vector correlations(problem_.system.cols());
  correlations(IndexSpan(basis_)) = -slopes_;
  correlations(IndexSpan(others_)) = -gains_;
  return first_.product(first_.solve(correlations(IndexSpan(first_.columns()))));
}

Candidate TableauSimplex::candidate() {
  Candidate point{Vector::Zero(problem_.system.cols()), multiplier()};
  point.x(IndexSpan(basis_)) = values_;
  return point;
}

// Returns false when no column of the tableau pays.
bool TableauSimplex::pivot() {
  const Vector& weights = problem_.g.weights();
  const Eigen::ArrayXd excess = gains_.array().abs() - (1 + kTableauTolerance) * weights(IndexSpan(others_)).array() -
                                kTableauTolerance * maxAbs(slopes_) / 100;
  Index entering = 0;
  if (others_.empty() || !((excess.max(0).square() / lengths_.array()).maxCoeff(&entering) > 0)) return false;
  const double sign = std::copysign(1.0, gains_[entering]);
  const Vector column = tableau_.col(entering);

  // Each entry that passes through zero makes the slope steeper, until it no longer falls.
  std::vector<std::pair<double, Index>> crossings;
  for (Index i = 0; i < column.size(); ++i) {
    if (sign * column[i] * slopes_[i] > 0) crossings.emplace_back(std::max(sign * values_[i] / column[i], 0.0), i);
  }
  std::ranges::make_heap(crossings, std::greater());
  double length = 0;
  Index leaving = -1;
  for (double slope = weights[others_[entering]] - std::abs(gains_[entering]); slope < 0 && !crossings.empty();
       crossings.pop_back()) {
    std::ranges::pop_heap(crossings, std::greater());
    std::tie(length, leaving) = crossings.back();
    slope += 2 * std::abs(slopes_[leaving] * column[leaving]);
    slopes_[leaving] = -slopes_[leaving];
  }
  if (leaving < 0) return false;

  values_ -= sign * length * column;
  values_[leaving] = sign * length;
  slopes_[leaving] = sign * weights[others_[entering]];
  std::swap(basis_[leaving], others_[entering]);
  tableau_.col(entering) = Vector::Unit(column.size(), leaving);
  parallelFor(tableau_.cols(), std::max(columnsPerTask(column.size()), (tableau_.cols() + 1) / 2),
              [&](Index first, Index count) {
                const double* source = column.data();
                for (Index place = first; place < first + count; ++place) {
                  const double multiple = -tableau_(leaving, place) / column[leaving];
                  kernels::addCombination({&source, 1}, &multiple, &tableau_(0, place), column.size());
                  tableau_(leaving, place) = -multiple;
                  measure(place);
                }
              });
  problem_.work.spend(static_cast<double>(tableau_.size()));
  ++pivots_;
  return true;
}

bool TableauSimplex::isDegenerate() const {
  const Index rows = problem_.system.rows();
  if (first_.size() < rows || pivots_ > 10 * rows || !values_.allFinite()) return true;
  const Eigen::ArrayXd shares = values_.cwiseAbs().cwiseProduct(problem_.system.columnNorms()(IndexSpan(basis_)));
  return 20 * (shares < 1e-9 * shares.maxCoeff()).count() > rows;
}

TableauSimplex::State TableauSimplex::advance(double work) {
  for (const double end = problem_.work.spent() + work; problem_.work.spent() < end;) {
    if (isDegenerate()) return State::Degenerate;
    if (pivot()) continue;
    // Those that are nearly over their bounds come in too, which spares later rounds.
    Vector nearness = problem_.gradient(multiplier()).array().abs() / problem_.g.weights().array().max(1e-300);
    nearness(IndexSpan(basis_)).setZero();
    nearness(IndexSpan(others_)).setZero();
    if (!(nearness.maxCoeff() > 1 + 10 * kTableauTolerance)) return State::Optimum;
    admit(highestScores(nearness, tableau_.rows() / 4, 0.95));
  }
  return State::Running;
}

}  // namespace pdscope
