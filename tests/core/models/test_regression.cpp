#include <Eigen/QR>

#include "core/base/parallel.h"
#include "core/loading/new_rows.h"
#include "core/studies/fit_review.h"
#include "tests/core/formats/scratch.h"
#include "tests/support/problems.h"
#include "tests/support/test_classes.h"

using namespace pdscope;
using namespace pdscope::testing;

namespace {

struct Rows {
  Matrix x;
  Vector y;
  Vector weights;
  bool isBinomial;
};

// Correlated columns of unlike sizes and means, of which three matter.
Rows rowsOf(Index m, Index n, bool isBinomial, Random& random, double fill = 1) {
  Rows rows{normalMatrix(m, n, random).colwise() + normalVector(m, random),
            {},
            Vector::NullaryExpr(m, [&] { return random.uniform(0.5, 2); }),
            isBinomial};
  if (fill < 1) rows.x = rows.x.unaryExpr([&](double value) { return random.uniform() < fill ? value : 0; });
  rows.y = 2 * rows.x.col(0) - rows.x.col(1) - rows.x.col(2) + 0.7 * normalVector(m, random);
  rows.y = isBinomial ? Vector((rows.y.array() > 0).cast<double>()) : Vector(rows.y.array() + 50);
  for (Index j = 0; j < n; ++j)
    rows.x.col(j) = (rows.x.col(j).array() + (fill < 1 ? 0 : 100.0 * (j % 3))) * std::pow(10.0, j % 5 - 2);
  return rows;
}

Problem tableOf(const Rows& rows, bool isSparse = false, std::vector<Array> more = {}) {
  more.insert(more.end(), {isSparse ? sparseArray(rows.x) : Array::ofMatrix("A", rows.x), Array::ofVector("b", rows.y),
                           Array::ofVector("sample_weights", rows.weights)});
  return problemIn(std::move(more), {.model = ModelKind::Regression});
}

LinearModel fitted(const Problem& problem, double alpha, double ratio = 1, const SolverOptions& solver = {}) {
  const ModelOptions options{.alpha = alpha, .l1Ratio = ratio};
  const Result result = solved(problem, solver, options);
  if (result.report.status != Status::Optimal) qFatal("%s", summaryOf(result.report).c_str());
  return regressionOf(problem)->modelOfResult(result, options);
}

CrossValidation validated(const Problem& problem, const ModelOptions& options = {}) {
  CrossValidation study = CrossValidation::of({options});
  Progress progress;
  study.run(problem, progress, [] {});
  return study;
}

// The largest violation of the optimality conditions, over α.
double violationOf(const Rows& rows, const LinearModel& model, double ratio) {
  const Vector w = rows.weights / rows.weights.sum();
  const Eigen::ArrayXd eta = (rows.x * model.slopes).array() + model.intercept;
  const Vector residual = w.array() * ((rows.isBinomial ? (1 + (-eta).exp()).inverse().eval() : eta) - rows.y.array());
  double worst = std::abs(residual.sum());
  for (Index j = 0; j < rows.x.cols(); ++j) {
    const Vector centred = rows.x.col(j).array() - w.dot(rows.x.col(j));
    const double spread = std::sqrt(w.dot(centred.cwiseAbs2()));
    if (spread == 0) continue;
    const double theta = model.slopes[j] * spread;
    const double slope = centred.dot(residual) / spread + model.alpha * (1 - ratio) * theta;
    worst = std::max(worst, theta != 0 ? std::abs(slope + std::copysign(model.alpha * ratio, theta))
                                       : std::abs(slope) - model.alpha * ratio);
  }
  return worst / model.alpha;
}

// y depends on the dose and on the site, and not on the batch.
std::string trialOf(const std::array<const char*, 4>& sites) {
  Random random(5);
  std::string text = "id,day,dose,site,batch,smoker,y\n";
  for (int i = 0; i < 80; ++i) {
    const double dose = random.normal();
    const Index site = i % 7 % 4;
    text += fmt::format("P{},2024-02-{:02},{:.4f},{},{},{},{:.4f}\n", i, 1 + i % 28, dose, sites[site],
                        "abc"[random.below(3)], i % 3 == 0 ? "yes" : "no",
                        3 + 2 * dose + std::array{0.0, 1.0, -2.0, 0.1}[site] + 0.3 * random.normal());
  }
  return text;
}

Problem tableIn(const Scratch& scratch, const std::string& text, const std::string& response = "y") {
  Progress progress;
  return Problem::of(
      readProblem({.file = scratch.put("t.csv", text), .response = response, .model = ModelKind::Regression}, progress),
      progress);
}

QString joined(const std::vector<std::string>& sentences) {
  QString text;
  for (const std::string& sentence : sentences) text += QString::fromStdString(sentence) + '\n';
  return text;
}

constexpr std::array kSites{"east", "north", "south", "west"};

}  // namespace

class TestRegression : public QObject {
  Q_OBJECT

 private slots:
  void orthogonalColumnsAreShrunkInClosedForm() {
    const Matrix signs{{1, 1, 1}, {1, -1, -1}, {-1, 1, -1}, {-1, -1, 1}};
    const Vector scales{{1, 10, 0.1}};
    const Vector y = (signs * Vector{{3, -1, 0.2}}).array() + 7;
    const LinearModel model =
        fitted(tableOf({(signs * scales.asDiagonal()).array() + 5, y, Vector::Ones(4), false}), 1, 0.5);
    const Vector wanted = Vector{{2.5, -0.5, 0}}.cwiseQuotient(scales) / 1.5;
    VERIFY_AT_MOST(relativeError(model.slopes, wanted), 1e-8);
    VERIFY_AT_MOST(std::abs(model.intercept - (7 - 5 * wanted.sum())), 1e-7);
  }

  void aColumnOfRoundingGetsNoCoefficient() {
    Random random(7);
    Matrix x = normalMatrix(60, 6, random);
    for (Index i = 0; i < x.rows(); ++i) {
      const double u = random.uniform(0, 100);
      const auto share = static_cast<float>(u / 700);
      x.row(i).tail(5) << (u + 0.3) - u, ((u + 0.3) - u) - 0.3, share * 7 / 3 + (1 - share / 3 * 7),
          1.7e15 + static_cast<double>(i), 1e-15 * random.normal();
    }
    const Vector y =
        2 * x.col(0) + 0.5 * Vector::LinSpaced(60, 0, 59) + 1e15 * x.col(5) + 0.01 * normalVector(60, random);
    const Vector slopes = fitted(tableOf({x, y, Vector::Ones(60), false}), 1e-6, 0).slopes;
    QCOMPARE(supportOf(slopes), (Indices{0, 4, 5}));
    VERIFY_AT_MOST(maxAbs(slopes(Indices{0, 4, 5}).cwiseQuotient(Vector{{2, 0.5, 1e15}}).array() - 1), 0.01);
  }

  void datedRowsAreHeldOutInRuns() {
    Random random(2);
    const auto walksDated = [&](const std::function<std::string(int)>& dateOf) {
      std::string text = "when,y,a,b,c,d,e,f\n";
      Vector walks = Vector::Zero(7);
      for (int i = 0; i < 120; ++i) {
        text += dateOf(i);
        for (const double value : walks += normalVector(7, random)) text += fmt::format(",{:.3f}", value);
        text += '\n';
      }
      return tableIn(Scratch(), text);
    };
    const auto monthOf = [](int i) { return fmt::format("{}-{:02}-01", 2000 + i / 12, 1 + i % 12); };
    const Problem dated = walksDated(monthOf);
    const CrossValidation inRuns = validated(dated);
    for (Index i = 0; i < 120; ++i) QCOMPARE(inRuns.foldOfRow[i], i / 12);
    const CrossValidation dealt = validated(dated, {.foldKind = FoldKind::Random});
    const auto& best = dealt.chosenBy(AlphaRule::LeastError);
    QVERIFY(!dealt.areConsecutive && inRuns.chosenBy(AlphaRule::LeastError).error > 1.3 * best.error);
    QVERIFY(joined(warningsOn(*regressionOf(dated), best.coefficients, best.alpha, &dealt)).contains("drifts"));
    QVERIFY(heldOutSummary(*regressionOf(dated), inRuns, inRuns.chosenBy(AlphaRule::LeastError))
                .find("straight line across each fold: R² = -") != std::string::npos);
    QVERIFY(validated(problemIn(arraysOf(dated.arrays))).areConsecutive);
    QVERIFY(validated(walksDated([&](int i) { return monthOf((119 - i) / 3); })).areConsecutive);
    QVERIFY(validated(walksDated([](int i) { return std::to_string(1'700'000'000 + 60 * i); })).areConsecutive);
    const Problem shuffled = walksDated([&](int i) { return monthOf(i * 7 % 120); });
    QVERIFY(!validated(shuffled).areConsecutive && joined(shuffled.arrays.notes).contains("not in the order of"));
  }

  void aFewWholeNumbersMayBeClasses() {
    Random random(3);
    Rows rows = rowsOf(40, 3, false, random);
    QVERIFY(!joined(tableOf(rows).arrays.notes).contains("classes"));
    rows.y = rows.y.array().round().max(49).min(51);
    QVERIFY(joined(tableOf(rows).arrays.notes).contains("3 different whole numbers, which may stand for classes"));
  }

  void anInterruptedValidationKeepsItsPath() {
    Random random(4);
    const Problem problem = tableOf(rowsOf(40, 5, false, random));
    for (const Index folds : {5, 40}) {
      const CrossValidation whole = validated(problem, {.folds = folds});
      CrossValidation cut = CrossValidation::of({{.folds = folds}});
      Progress progress;
      cut.run(problem, progress, [&] {
        if (cut.solvesDone() < 30) return;
        // No fold has run ahead to the end of the path.
        QVERIFY(progress.fraction() < 0.35);
        progress.cancel();
      });
      QVERIFY(cut.wasInterrupted && !whole.wasInterrupted);
      QCOMPARE(cut.solvesDone(), 30);
      QCOMPARE(cut.points.back()->error, whole.points[29]->error);
    }
  }

  void noPenaltyIsLeastSquares() {
    Random random(1);
    Rows rows = rowsOf(30, 5, false, random);
    rows.weights.setOnes();
    Matrix design(30, 6);
    design << rows.x, Vector::Ones(30);
    const Vector wanted = design.colPivHouseholderQr().solve(rows.y);
    VERIFY_AT_MOST(relativeError(fitted(tableOf(rows), 0).slopes, wanted.head(5)), 1e-7);
  }

  void everyPointOfThePathIsOptimal_data() {
    QTest::addColumn<int>("m");
    QTest::addColumn<int>("n");
    QTest::addColumn<bool>("isBinomial");
    QTest::addColumn<double>("ratio");
    QTest::addColumn<double>("fill");
    for (const bool isBinomial : {false, true}) {
      const char* family = isBinomial ? "binomial" : "gaussian";
      QTest::addRow("tall %s", family) << 150 << 12 << isBinomial << 1.0 << 1.0;
      QTest::addRow("wide %s", family) << 30 << 200 << isBinomial << 1.0 << 1.0;
      QTest::addRow("net %s", family) << 30 << 60 << isBinomial << 0.4 << 1.0;
      QTest::addRow("sparse %s", family) << 100 << 60 << isBinomial << 1.0 << 0.15;
      QTest::addRow("net by Woodbury, %s", family) << 20 << 320 << isBinomial << 0.01 << 1.0;
      QTest::addRow("ridge on the rows, %s", family) << 20 << 320 << isBinomial << 0.0 << 0.2;
    }
  }
  void everyPointOfThePathIsOptimal() {
    QFETCH(int, m);
    QFETCH(int, n);
    QFETCH(bool, isBinomial);
    QFETCH(double, ratio);
    QFETCH(double, fill);
    Random random(m + n);
    const Rows rows = rowsOf(m, n, isBinomial, random, fill);
    const Problem problem = tableOf(rows, fill < 1);
    QCOMPARE(regressionOf(problem)->problem().design.isSparse(), fill < 1);
    const CrossValidation study = validated(problem, {.l1Ratio = ratio, .folds = 3});
    QCOMPARE(study.solvesDone(), 100);
    if (ratio > 0) QCOMPARE(study.points[0]->chosen, 0);
    QVERIFY(study.points[1]->chosen > 0);
    for (const auto& point : study.points) {
      QVERIFY(point->isSolved);
      VERIFY_AT_MOST(violationOf(rows, regressionOf(problem)->inTableUnits(point->coefficients, point->alpha), ratio),
                     isBinomial ? 1.1e-2 : 1.1e-3);
    }
    VERIFY_AT_MOST(violationOf(rows, fitted(problem, study.points[60]->alpha, ratio), ratio), 1e-7);
  }

  // Nothing of a held-out row may reach its fit, not even through the scaling.
  void aFoldIsTheFitOnItsOtherRows() {
    for (const auto& [m, n, isBinomial, folds] :
         {std::tuple(60, 5, false, 4), {60, 5, true, 4}, {36, 50, false, 18}, {36, 50, true, 3}}) {
      Random random(m);
      Rows rows = rowsOf(m, n, isBinomial, random);
      rows.x(0, 1) += 30;
      const Vector labels =
          Vector::NullaryExpr(m, [count = folds](Index i) { return 10.0 * static_cast<double>(i % count); });
      const CrossValidation study = validated(tableOf(rows, false, {Array::ofVector("folds", labels)}));
      const CrossValidation::Point& point = *study.points[30];
      Vector means(folds);
      Vector weights(folds);
      Vector shares = Vector::Zero(n);
      for (int fold = 0; fold < folds; ++fold) {
        Rows others = rows;
        const auto isHeld = labels.array() == 10.0 * fold;
        others.weights = isHeld.select(0, rows.weights);
        const LinearModel model = fitted(tableOf(others), point.alpha);
        const Eigen::ArrayXd eta = (rows.x * model.slopes).array() + model.intercept;
        const Eigen::ArrayXd losses = isBinomial ? (2 * (eta.exp().log1p() - rows.y.array() * eta)).eval()
                                                 : (eta - rows.y.array()).square().eval();
        weights[fold] = isHeld.select(rows.weights, 0).sum();
        means[fold] = isHeld.select(rows.weights.array() * losses, 0).sum() / weights[fold];
        shares += (model.slopes.array() != 0).cast<double>().matrix() / folds;
      }
      weights /= weights.sum();
      const double error = weights.dot(means);
      VERIFY_AT_MOST(std::abs(point.error / error - 1), 2e-3);
      VERIFY_AT_MOST(std::abs(point.standardError /
                                  std::sqrt(weights.dot((means.array() - error).square().matrix()) / (folds - 1)) -
                              1),
                     2e-3);
      VERIFY_AT_MOST(maxAbs(Vector(point.shares) - shares), 1e-12);
    }
  }

  void threadsDoNotChangeTheResult() {
    Random random(2);
    const Problem problem = tableOf(rowsOf(40, 90, true, random));
    setThreadLimit(1);
    const Matrix alone = numbersOf(validated(problem).table());
    setThreadLimit(0);
    QVERIFY(numbersOf(validated(problem).table()) == alone);
  }

  void thePapersMethodsFindTheSameModel() {
    const Scratch scratch;
    Random random(3);
    const std::string trial = trialOf(kSites);
    for (const Problem& problem : {tableOf(rowsOf(40, 15, false, random)), tableOf(rowsOf(40, 15, true, random)),
                                   tableIn(scratch, trial), tableIn(scratch, trial, "smoker")}) {
      const double alpha = regressionOf(problem)->problem().largestAlpha(0.7) / 4;
      const LinearModel wanted = fitted(problem, alpha, 0.7);
      for (const Method method : kMethods) {
        const LinearModel model = fitted(problem, alpha, 0.7, {.method = method, .blockWidth = 4});
        VERIFY_AT_MOST(relativeError(model.effects, wanted.effects), 1e-6);
        QCOMPARE(supportOf(model.effects), supportOf(wanted.effects));
      }
    }
  }

  void theLogisticMapSolvesItsEquation() {
    for (const double step : {1e-9, 0.3, 40.0, 1e9}) {
      for (const double start : {-1e6, -30.0, -1.0, 0.0, 2.0, 50.0}) {
        Vector r{{start - 1}};
        lossOf(DataFit::Logistic).ofMisfit({Vector::Ones(1)})->apply({0, 1}, step, r);
        const double margin = r[0] + 1;
        VERIFY_AT_MOST(std::abs(margin - start - step / (1 + std::exp(margin))),
                       1e-9 * (1 + std::abs(start) + std::abs(margin)));
      }
    }
  }

  void aCategoryIsOneGroupWithNoSpecialLevel() {
    const Scratch scratch;
    const Problem problem = tableIn(scratch, trialOf(kSites));
    const Regression& regression = *regressionOf(problem);
    QCOMPARE(regression.table().termNames(),
             (std::vector<std::string>{"dose", "site=east", "site=north", "site=south", "site=west", "batch=a",
                                       "batch=b", "batch=c", "smoker=no", "smoker=yes"}));
    QVERIFY(joined(problem.arrays.notes)
                .contains("Left out as dates or times: day.\nLeft out as identifiers or free text: id."));
    const CrossValidation study = validated(problem);
    for (const auto& point : study.points) {
      const Vector slopes = regression.inTableUnits(point->coefficients, point->alpha).slopes;
      QCOMPARE(countNonzeros(slopes.segment(1, 4)) % 3, 0);
      QCOMPARE(countNonzeros(slopes.segment(5, 3)) % 2, 0);
    }
    const LinearModel model = fitted(problem, 0.2);
    QCOMPARE(supportOf(model.effects), (Indices{0, 1}));
    const Problem renamed = tableIn(scratch, trialOf({"z", "y", "a", "m"}));
    VERIFY_AT_MOST(relativeError(numbersOf(predictionsOfOwnRows(*regressionOf(renamed), fitted(renamed, 0.2), nullptr)),
                                 numbersOf(predictionsOfOwnRows(regression, model, nullptr))),
                   1e-8);
    const Problem saved = problemIn(arraysOf(problem.arrays));
    QCOMPARE(regressionOf(saved)->table().termNames(), regression.table().termNames());
    QVERIFY(fitted(saved, 0.2).slopes == model.slopes);
  }

  void newRowsAreMatchedByName() {
    const Scratch scratch;
    const Problem problem = tableIn(scratch, trialOf(kSites));
    const LinearModel model = fitted(problem, 0.2);
    std::vector<std::string> notes;
    const auto predicted = [&](const char* text) {
      Progress progress;
      return numbersOf(predictRowsOf(scratch.put("new.csv", text), {}, Forecaster::of(*regressionOf(problem), model),
                                     notes, progress));
    };
    const Matrix values = predicted("Site,other,DOSE\nsouth,1,0.5\nmoon,2,1\neast,3,\neast,,2\n");
    QCOMPARE(values(0), model.intercept + 0.5 * model.slopes[0] + model.slopes[3]);
    QVERIFY(std::isnan(values(1)) && std::isnan(values(2)));
    QCOMPARE(values(3), model.intercept + 2 * model.slopes[0]);
    QVERIFY2(joined(notes).contains("\"moon\" in line 3, a category that the model has never seen") &&
                 joined(notes).contains("2 of 4"),
             qPrintable(joined(notes)));
    QCOMPARE(predicted("dose,site\n0.5,south\n")(0), values(0));
    QVERIFY(refusalOf([&] { predicted("site,y\nsouth,1\neast,2\n"); }).endsWith("missing, or is there twice: dose"));
  }

  void rowsWithGapsAreLeftOutAndCounted() {
    const Scratch scratch;
    const Problem problem = tableIn(scratch, "x,kind,y\n1,a,2\n2,b,4\n,a,0\n3,NA,0\n4,b,\n5,a,10\n6,b,12\n");
    QVERIFY2(joined(problem.arrays.notes).contains("left out: 3 of 7"), qPrintable(joined(problem.arrays.notes)));
    VERIFY_AT_MOST(std::abs(fitted(problem, 1e-9).slopes[0] - 2), 1e-7);
    Random random(4);
    Rows rows = rowsOf(50, 30, false, random, 0.1);
    rows.y[3] = kNaN;
    QVERIFY(regressionOf(tableOf(rows, true))->problem().design.isSparse());
  }

  void whatCannotBeFittedSaysWhy_data() {
    QTest::addColumn<QString>("text");
    QTest::addColumn<QString>("cause");
    QTest::newRow("two rows") << "x,y\n1,2\n2,3\n"
                              << "too few rows";
    QTest::newRow("four rows") << "x,y\n1,2\n2,3\n4,4\n3,7\n"
                               << "cross-validation needs 6";
    QTest::newRow("constant") << "x,y\n1,2\n2,2\n4,2\n"
                              << "constant: it is 2 in every row";
    QTest::newRow("one class") << "x,y\n1,no\n2,no\n4,no\n"
                               << "constant: it is no in every row";
    QTest::newRow("three classes") << "x,y\n1,a\n2,b\n4,c\n3,a\n"
                                   << "3 different words (a, b, c)";
    QTest::newRow("a lone case") << "x,y\n1,0\n2,0\n4,0\n3,0\n5,1\n8,0\n7,0\n"
                                 << "too few rows of the class \"1\"";
    QTest::newRow("no spread") << "x,y\n1,2\n1,3\n1,5\n"
                               << "every predictor is constant";
    QTest::newRow("infinite") << "x,y\n1,2\ninf,3\n2,5\n"
                              << "infinite at line 3";
    QTest::newRow("namesakes") << "x,x,y\n1,2,3\n2,1,4\n3,3,9\n"
                               << "two columns are called";
  }
  void whatCannotBeFittedSaysWhy() {
    QFETCH(QString, text);
    QFETCH(QString, cause);
    const Scratch scratch;
    const QString refusal = refusalOf([&] { validated(tableIn(scratch, text.toStdString())); });
    QVERIFY2(refusal.contains(cause), qPrintable(refusal));
  }

  void aModelOfNoUseSaysSo() {
    const auto warnings = [](const Rows& rows, AlphaRule rule) {
      const Problem problem = tableOf(rows);
      const CrossValidation study = validated(problem);
      return joined(
          warningsOn(*regressionOf(problem), study.chosenBy(rule).coefficients, study.chosenBy(rule).alpha, &study));
    };
    Random random(6);
    Rows rows = rowsOf(60, 8, false, random);
    QCOMPARE(warnings(rows, AlphaRule::OneStandardError), "");
    rows.y = normalVector(60, random);
    QVERIFY(warnings(rows, AlphaRule::LeastError).contains("no better than the mean"));
    rows.y = (rows.x.col(0).array() > 0).cast<double>();
    QVERIFY(warnings(rows, AlphaRule::OneStandardError).contains("separate perfectly"));
    VERIFY_STATUS(solved(tableOf(rows), {}, {.alpha = 0}), Status::Unbounded);
    const Problem classes = tableOf(rows);
    const CrossValidation alone = validated(classes, {.folds = 60});
    QCOMPARE(RocCurve::of(regressionOf(classes)->problem(), alone, alone.nearest(1e9)).area, 0.5);
    rows.x.col(1) = 2 * rows.x.col(2);
    rows.y = normalVector(60, random);
    const Problem twins = tableOf(rows);
    QVERIFY(
        joined(warningsOn(*regressionOf(twins),
                          regressionOf(twins)->problem().coefficientsOf(solved(twins, {}, {.alpha = 0}).x), 0, nullptr))
            .contains("one of many"));
  }

  void theUnitOfTheResponseDoesNotSpoilARidge() {
    Random random(7);
    Rows rows = rowsOf(60, 6, false, random);
    for (const double unit : {1e-5, 1e10}) {
      rows.y *= unit;
      for (const double ratio : {0.0, 0.05, 0.5}) {
        const CrossValidation study = validated(tableOf(rows), {.l1Ratio = ratio});
        VERIFY_AT_MOST(study.chosenBy(AlphaRule::LeastError).error / study.null->error, 0.12);
      }
    }
  }

  void newRowsAreReadAsTheModelsOwnWere() {
    const Scratch scratch;
    const auto predicted = [&](const Problem& problem, const char* text) {
      std::vector<std::string> notes;
      Progress progress;
      return numbersOf(predictRowsOf(scratch.put("new.csv", text), {},
                                     Forecaster::of(*regressionOf(problem), fitted(problem, 0)), notes, progress));
    };
    VERIFY_AT_MOST(relativeError(predicted(tableIn(scratch, "y,900,902\n1,1,5\n2,2,1\n4,4,2\n7,7,7\n"),
                                           "902,900\n0.5,3.5\n1,6.5\n"),
                                 Vector{{3.5, 6.5}}),
                   1e-7);
    VERIFY_AT_MOST(
        relativeError(predicted(tableIn(scratch, "x;y\n1.000;1\n2.500,5;2,5005\n4.000;4\n"), "x;z\n5.126;1\n"),
                      Vector{{5.126}}),
        1e-7);
    // The level "ghost" has no complete row.
    QVERIFY(std::isnan(predicted(tableIn(scratch, "x,k,y\n1,b,1\n2,b,2\n,ghost,9\n3,c,5\n4,c,6\n5,b,5\n6,c,8\n"),
                                 "x,k\n1,ghost\n2,b\n")(0)));
  }

  void numbersCanBeDeclaredACategory() {
    const Scratch scratch;
    Progress progress;
    const ProblemSource source{
        .file = scratch.put("t.csv", "x,stage,y\n1,1,no\n2,2,Yes\n3,4+,no\n4,1,Yes\n5,2,no\n6,1,Yes\n"),
        .response = "y",
        .model = ModelKind::Regression,
        .categories = "stage"};
    const Problem problem = Problem::of(readProblem(source, progress), progress);
    QCOMPARE(regressionOf(problem)->table().termNames(),
             (std::vector<std::string>{"x", "stage=1", "stage=2", "stage=4+"}));
    QCOMPARE(regressionOf(problem)->table().classes[1], "Yes");
  }

  void theAreaUnderTheCurveCountsPairs() {
    const Problem problem = tableOf({Vector{{1, 2, 3, 4, 5}}, Vector{{0, 1, 0, 1, 1}}, Vector::Ones(5), true});
    // Of six pairs, four are in order and one is tied.
    QCOMPARE(RocCurve::of(regressionOf(problem)->problem(), Vector{{0, 1, 2, 2, 3}}).area, 4.5 / 6);
  }

  void onlyWavelengthsMakeASpectrum() {
    const auto spectrumOf = [](const char* pattern, auto place) {
      std::vector<Predictor> predictors(30);
      for (Index j = 0; j < 30; ++j) predictors[j] = {fmt::format(fmt::runtime(pattern), place(j)), {j, 1}};
      return Spectrum::among(predictors);
    };
    QCOMPARE(spectrumOf("NIR.{} nm", [](Index j) { return 900 + 2 * j; }).value().places[29], 958);
    QCOMPARE(spectrumOf("{}.5", [](Index j) { return 4000 - 4 * j; }).value().columns[0], 29);
    QVERIFY(!spectrumOf("V{}", [](Index j) { return j + 1; }));
    QVERIFY(!spectrumOf("probe{}", [](Index j) { return 1000 + j * j * j; }));
  }
};

PDSCOPE_TEST(TestRegression, QCoreApplication)
#include "test_regression.moc"
