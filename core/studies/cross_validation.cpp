#include "core/studies/cross_validation.h"

#include <deque>
#include <numeric>
#include <set>

#include "core/algorithms/regression/proximal_newton.h"
#include "core/base/memory.h"
#include "core/base/random.h"

namespace pdscope {
namespace {

using AlphaPoint = CrossValidation::Point;

// Dealt in turn, one class after the other, so that each fold has its share of both.
Indices randomFolds(const RegressionProblem& problem, Index count, std::uint64_t seed) {
  Indices order(problem.y.size());
  std::iota(order.begin(), order.end(), 0);
  Random(seed).shuffle(order);
  if (problem.family == Family::Binomial)
    std::stable_partition(order.begin(), order.end(), [&](Index i) { return problem.y[i] > 0; });
  Indices folds(order.size());
  for (Index turn = 0; const Index i : order) folds[i] = turn++ % count;
  return folds;
}

// The largest group first, each to the fold with the fewest rows so far.
Indices foldsOfGroups(Indices groupOfRow, Index count, std::uint64_t seed) {
  Indices sizes(std::ranges::max(groupOfRow) + 1);
  if (count >= std::ssize(sizes)) return groupOfRow;
  for (const Index group : groupOfRow) ++sizes[group];
  Indices order(sizes.size());
  std::iota(order.begin(), order.end(), 0);
  Random(seed).shuffle(order);
  std::ranges::stable_sort(order, std::greater(), [&](Index group) { return sizes[group]; });
  Indices rowsInFold(count);
  Indices foldOfGroup(sizes.size());
  for (const Index group : order) {
    foldOfGroup[group] = std::ranges::min_element(rowsInFold) - rowsInFold.begin();
    rowsInFold[foldOfGroup[group]] += sizes[group];
  }
  for (Index& label : groupOfRow) label = foldOfGroup[label];
  return groupOfRow;
}

Indices consecutiveFolds(Index rows, Index count) {
  Indices folds(rows);
  for (Index i = 0; i < rows; ++i) folds[i] = i * std::min(count, rows) / rows;
  return folds;
}

bool hasClassInOneFold(const RegressionProblem& problem, const Indices& folds) {
  std::array<std::set<Index>, 2> foldsOfClass;
  for (Index i = 0; i < problem.y.size(); ++i) foldsOfClass[problem.y[i] > 0 ? 1 : 0].insert(folds[i]);
  return problem.family == Family::Binomial && std::min(foldsOfClass[0].size(), foldsOfClass[1].size()) < 2;
}

void requireTrainableFolds(const RegressionTable& table, const std::vector<Indices>& rowsOfFold) {
  constexpr Index kFewestRows = 6;
  constexpr const char* kRemedy = "With a fixed α (--alpha), it can be fitted without validation";
  const Index rows = table.response.size();
  if (rows < kFewestRows)
    throw InputError("too few rows: cross-validation needs {} at least, and there are {}. {}", kFewestRows, rows,
                     kRemedy);
  if (rowsOfFold.size() < 2)
    throw InputError("all rows are in one fold, but cross-validation needs two folds at least");
  for (const Indices& held : rowsOfFold) {
    const double ones = table.response.sum() - table.response(IndexSpan(held)).sum();
    if (table.family == Family::Poisson &&
        countNonzeros(table.response(IndexSpan(held))) == countNonzeros(table.response))
      throw InputError("one fold holds every count that is not zero, so the others have nothing to learn from. {}",
                       kRemedy);
    if (table.family != Family::Binomial || (ones > 0 && ones < static_cast<double>(rows - std::ssize(held)))) continue;
    const double count = ones > 0 ? static_cast<double>(rows) - table.response.sum() : table.response.sum();
    throw InputError("too few rows of the class {}: one fold holds {}, so the others cannot learn it. {}",
                     excerpt(table.classes[ones > 0 ? 0 : 1]),
                     count == 1 ? "its only row" : fmt::format("all {}", count), kRemedy);
  }
}

class PathWalker {
 public:
  PathWalker(const Regression& regression, CrossValidation& study, Progress& progress,
             const std::function<void()>& advanced)
      : regression_(regression),
        problem_(regression.problem()),
        study_(study),
        progress_(progress),
        advanced_(advanced),
        rowsOfFold_(study.foldCount) {
    for (Index i = 0; const Index fold : study.foldOfRow) rowsOfFold_[fold].push_back(i++);
    requireTrainableFolds(regression.table(), rowsOfFold_);
    requireMemory(static_cast<double>(sizeof(double) * CrossValidation::kAlphas * problem_.y.size()),
                  "cross-validation");
    AlphaPoint null{.alpha = problem_.largestAlpha(study.l1Ratio), .heldOut = Vector(problem_.y.size())};
    null.coefficients = {Eigen::SparseVector<double>(problem_.design.cols()), problem_.nullIntercept(problem_.weights)};
    null.shares.resize(std::ssize(regression.table().predictors));
    for (const IndexSpan held : rowsOfFold_) {
      Vector weights = problem_.weights;
      weights(held).setZero();
      null.heldOut(held).setConstant(problem_.nullIntercept(weights / weights.sum()));
    }
    score(null);
    study.null = std::make_shared<const AlphaPoint>(std::move(null));
  }

  // From the largest α down to this share of it.
  void walk(double lastShare) {
    const double largest = problem_.largestAlpha(study_.l1Ratio);
    const double fall = problem_.smallestAlpha(study_.l1Ratio, lastShare) / largest;
    walk(Vector::NullaryExpr(CrossValidation::kAlphas, [&](Index k) {
      return largest * std::pow(fall, static_cast<double>(k) / (CrossValidation::kAlphas - 1));
    }));
  }

  void walk(const Vector& alphas) {
    study_.forget();
    std::vector<AlphaPoint> open(alphas.size());
    for (Index k = 0; AlphaPoint & point : open) {
      point.alpha = alphas[k++];
      point.shares.resize(std::ssize(regression_.table().predictors));
      point.heldOut.resize(problem_.y.size());
    }
    const Index atOnce = fitsInMemory();
    for (Index first = ProximalNewton::kNoFold; first < study_.foldCount; first += atOnce) {
      const Index end = std::min(first + atOnce, study_.foldCount);
      std::vector<Indices> heldOut;
      std::deque<ProximalNewton> batches;
      for (Index fold = first; fold < end; fold += kFitsInStep) {
        progress_.checkpoint();
        Indices& own = heldOut.emplace_back(std::min(kFitsInStep, end - fold));
        std::iota(own.begin(), own.end(), fold);
        batches.emplace_back(problem_, study_.foldOfRow, own, progress_);
      }
      for (Index k = 0; AlphaPoint & point : open) {
        const double ofThese = static_cast<double>(k++ * (end - first)) / static_cast<double>(alphas.size());
        progress_.report("Cross-validating",
                         (static_cast<double>(first + 1) + ofThese) / static_cast<double>(study_.foldCount + 1));
        for (std::size_t batch = 0; batch < batches.size(); ++batch) solve(batches[batch], heldOut[batch], point);
        if (end < study_.foldCount) continue;
        score(point);
        study_.points.push_back(std::make_shared<const AlphaPoint>(std::move(point)));
        advanced_();
      }
    }
  }

 private:
  static constexpr Index kFitsInStep = 16;

  // As many folds as fit go down the path together, since a point is known only when all have passed it.
  Index fitsInMemory() const {
    constexpr double kNumbers = 1e8;
    const auto rows = static_cast<double>(problem_.design.rows());
    const auto cols = static_cast<double>(problem_.design.cols());
    const double ofFit = 8 * (rows + cols) + 3 * std::pow(std::min(rows, cols), 2);
    return kFitsInStep * std::max<Index>(1, static_cast<Index>(kNumbers / ofFit) / kFitsInStep);
  }

  // As a share of α, which falls by about 5% or more with each step.
  double tolerance() const {
    constexpr Index kManyColumns = 500;
    constexpr double kClearlyWorse = 3;                    // standard errors
    if (problem_.family == Family::Gaussian) return 1e-4;  // least squares ends exactly, at no further cost
    // Large models that clearly overfit take most of the time, and no rule will choose one.
    const bool overfits = std::ranges::any_of(study_.points, [&](const auto& earlier) {
      const AlphaPoint& last = *study_.points.back();
      return last.chosen > kManyColumns && last.error > earlier->error + kClearlyWorse * earlier->standardError;
    });
    return overfits ? 1e-2 : 1e-3;
  }

  void solve(ProximalNewton& newton, const Indices& heldOut, AlphaPoint& point) const {
    point.isSolved = newton.solve({point.alpha, study_.l1Ratio}, tolerance()) && point.isSolved;
    const Matrix etas = newton.linearPredictors();
    for (Index k = 0; k < etas.cols(); ++k) {
      Coefficients found = newton.fit(k).coefficients();
      if (heldOut[k] == ProximalNewton::kNoFold) {
        point.chosen = std::ssize(regression_.chosenIn(found));
        point.coefficients = std::move(found);
        continue;
      }
      const IndexSpan held = rowsOfFold_[heldOut[k]];
      point.heldOut(held) = etas.col(k)(held);
      Eigen::SparseVector<double> votes(point.shares.size());
      for (const Index predictor : regression_.chosenIn(found)) votes.insertBack(predictor) = 1;
      point.shares += votes;
    }
  }

  void score(AlphaPoint& point) const {
    const Vector losses = problem_.weights.cwiseProduct(problem_.deviances(point.heldOut));
    point.error = losses.sum();
    double variance = 0;
    point.ofFolds.resize(study_.foldCount);
    for (Index fold = 0; const IndexSpan held : rowsOfFold_) {
      const double weight = problem_.weights(held).sum();
      point.ofFolds[fold] = losses(held).sum() / weight;
      variance += weight * std::pow(point.ofFolds[fold++] - point.error, 2);
    }
    point.standardError = std::sqrt(variance / static_cast<double>(study_.foldCount - 1));
    point.shares /= static_cast<double>(study_.foldCount);
  }

  const Regression& regression_;
  const RegressionProblem& problem_;
  CrossValidation& study_;
  Progress& progress_;
  const std::function<void()>& advanced_;
  std::vector<Indices> rowsOfFold_;
};

}  // namespace

CrossValidation CrossValidation::of(const Settings& settings) {
  CrossValidation study;
  study.l1Ratio = settings.model.l1Ratio;
  study.folds = settings.model.folds;
  study.foldKind = settings.model.foldKind;
  study.dealsGroups = settings.model.dealsGroups;
  study.seed = settings.solver.seed;
  return study;
}

void CrossValidation::run(const Problem& problem, Progress& progress, const std::function<void()>& advanced) {
  const Regression& regression = *regressionOf(problem);
  const Design& design = regression.problem().design;
  forget();
  wasInterrupted = false;
  const RegressionTable& rows = regression.table();
  foldOfRow = consecutiveFolds(design.rows(), folds);
  areConsecutive =
      rows.folds.empty() && (foldKind ? foldKind == FoldKind::Consecutive
                                      : !rows.datedBy.empty() && !hasClassInOneFold(regression.problem(), foldOfRow));
  if (!areConsecutive) foldOfRow = rows.folds.empty() ? randomFolds(regression.problem(), folds, seed) : rows.folds;
  if (dealsGroups && !rows.folds.empty()) foldOfRow = foldsOfGroups(rows.folds, folds, seed);
  hasFreeColumns = regression.problem().hasFreeColumns();
  foldCount = std::ranges::max(foldOfRow) + 1;
  planned = rows.alphas.size() > 0 ? rows.alphas.size() : kAlphas;
  PathWalker walker(regression, *this, progress, advanced);
  advanced();
  std::vector<std::shared_ptr<const Point>> firstPath;
  try {
    if (rows.alphas.size() > 0) return walker.walk(rows.alphas);
    // The usual ranges. With fewer rows than columns, a smaller α mostly fits the noise; but not where there is little
    // of that, as in spectra, and the error then still falls at the end of the range.
    const bool isWide = design.rows() < design.cols();
    const double lastShare = isWide ? 1e-2 : 1e-4;
    walker.walk(lastShare);
    const Point& last = *points.back();
    const bool stillFalls =
        &chosenBy(AlphaRule::LeastError) == &last && last.error < 0.95 * points[kAlphas - 11]->error;
    if (!stillFalls || !(isWide || l1Ratio < 1) || regression.problem().family != Family::Gaussian) return;
    firstPath = points;
    walker.walk(lastShare / (l1Ratio < 0.1 ? 1e4 : 1e2));
  } catch (const Interrupted&) {
    // The points so far are the result, unless the first path went further.
    wasInterrupted = true;
    if (firstPath.empty() || (!points.empty() && points.back()->alpha < firstPath.back()->alpha)) return;
    points = std::move(firstPath);
    advanced();
  }
}

const CrossValidation::Point& CrossValidation::chosenBy(AlphaRule rule) const {
  const Point& least = **std::ranges::min_element(points, {}, &Point::error);
  if (rule == AlphaRule::LeastError) return least;
  return **std::ranges::find_if(points,
                                [&](const auto& point) { return !(point->error > least.error + least.standardError); });
}

const CrossValidation::Point& CrossValidation::nearest(double alpha) const {
  if (alpha > 1.02 * null->alpha && !hasFreeColumns) return *null;
  return **std::ranges::min_element(
      points, {}, [&](const auto& point) { return std::abs(std::log(point->alpha / std::max(alpha, 1e-300))); });
}

Array CrossValidation::table() const {
  return tableWith("validation", {"alpha", "predictors", "cv_mean", "cv_se"}, solvesDone(), [this](Index k) {
    const Point& point = *points[k];
    return std::tuple(point.alpha, point.chosen, point.error, point.standardError);
  });
}

std::vector<Array> CrossValidation::arraysFor(Capacity capacity, const Problem& problem) const {
  if (capacity != Capacity::Archive) return {table()};
  const Regression& regression = *regressionOf(problem);
  Matrix path = allocateMatrix(solvesDone(), regression.problem().design.cols());
  Vector intercepts(solvesDone());
  Matrix ofFolds(solvesDone(), foldCount);
  for (Index k = 0; k < solvesDone(); ++k) {
    const LinearModel model = regression.inTableUnits(points[k]->coefficients, points[k]->alpha);
    path.row(k) = model.slopes;
    intercepts[k] = model.intercept;
    ofFolds.row(k) = points[k]->ofFolds;
  }
  const Array::Dense rows = std::get<Array::Dense>(table().content);
  return {Array::ofVector("alphas", rows->col(0)),
          Array::ofMatrix("path", std::move(path)),
          Array::ofVector("intercepts", intercepts),
          Array::ofVector("cv_mean", rows->col(2)),
          Array::ofVector("cv_se", rows->col(3)),
          Array::ofMatrix("cv_folds", std::move(ofFolds)),
          Array::ofVector("folds", Eigen::VectorX<Index>::Map(foldOfRow.data(), std::ssize(foldOfRow)).cast<double>())};
}

}  // namespace pdscope
