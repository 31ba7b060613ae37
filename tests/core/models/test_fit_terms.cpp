#include "core/loading/new_rows.h"
#include "core/studies/fit_review.h"
#include "tests/core/formats/scratch.h"
#include "tests/support/problems.h"
#include "tests/support/test_classes.h"

using namespace pdscope;
using namespace pdscope::testing;

class TestFitTerms : public QObject {
  Q_OBJECT

  Scratch scratch_;
  Progress progress_;

  static LinearModel modelAt(const Problem& problem, const ModelOptions& options, const SolverOptions& solver = {}) {
    const Result result = solved(problem, solver, options);
    if (result.report.status != Status::Optimal) qFatal("%s", summaryOf(result.report).c_str());
    return regressionOf(problem)->modelOfResult(result, options);
  }

  Problem tableIn(std::string_view text, ProblemSource source) {
    source.file = scratch_.put("train.csv", text);
    source.model = ModelKind::Regression;
    return Problem::of(readProblem(source, progress_), progress_);
  }

  CrossValidation studyOf(const Problem& problem, const ModelOptions& options) {
    CrossValidation study = CrossValidation::of({options});
    study.run(problem, progress_, [] {});
    return study;
  }

  // The rate is 2 in the east and 6 in the west.
  static constexpr const char* kClaims =
      "region,age,log_years,claims\neast,30,0,1\neast,50,0,3\neast,41,0.6931471805599453,4\n"
      "west,33,0,5\nwest,52,0,7\nwest,40,1.0986122886681098,18\n";

 private slots:
  void everyFamilyMeetsItsConditionsWithFactorsOnThePenalty() {
    Random random(3);
    const Matrix x = normalMatrix(60, 6, random);
    const Vector factors{{1, 0, 2.5, 0.3, 1, 1}};
    const Eigen::ArrayXd signal = 0.8 * x.col(0) - 0.5 * x.col(2) + 0.3 * normalVector(60, random);
    for (const Family family : {Family::Gaussian, Family::Binomial, Family::Poisson}) {
      const Vector offset = family == Family::Poisson ? Vector(0.5 * normalVector(60, random)) : Vector::Zero(60);
      Vector y = signal;
      if (family == Family::Binomial) y = (signal + normalVector(60, random).array() > 0).cast<double>();
      if (family == Family::Poisson) y = (1 + signal + offset.array()).exp().floor();
      std::vector arrays{Array::ofMatrix("A", x), Array::ofVector("b", y), Array::ofVector("weights", factors)};
      if (family == Family::Poisson) arrays.push_back(Array::ofVector("offset", offset));
      const Problem problem = problemIn(arrays, {.model = ModelKind::Regression, .family = family});
      for (const Method method : {Method::Auto, Method::Pda, Method::Coordinate}) {
        const LinearModel model = modelAt(problem, {.alpha = 0.05}, {.method = method});
        Eigen::ArrayXd means = (x * model.slopes + offset).array() + model.intercept;
        if (family == Family::Binomial) means = (1 + (-means).exp()).inverse();
        if (family == Family::Poisson) means = means.exp();
        const Vector residual = (means.matrix() - y) / 60;
        QVERIFY(std::abs(residual.sum()) < 1e-7 && model.slopes[1] != 0);
        for (Index j = 0; j < 6; ++j) {
          const double slope = x.col(j).dot(residual) / std::sqrt((x.col(j).array() - x.col(j).mean()).square().mean());
          const double price = 0.05 * factors[j];
          QVERIFY(model.slopes[j] != 0 ? std::abs(slope + std::copysign(price, model.slopes[j])) < 1e-6
                                       : std::abs(slope) < price + 1e-6);
        }
      }
      const CrossValidation study = studyOf(problem, {.folds = 4});
      QCOMPARE((study.points[0]->coefficients.slopes.toDense().array().abs() > 1e-4).count(), 1);
      QVERIFY(study.points[0]->coefficients.slopes.coeff(1) != 0 && study.points[2]->chosen > 1);
      QVERIFY(study.chosenBy(AlphaRule::LeastError).error < study.null->error);
    }
  }

  void aSavedModelOfRatesPredictsCounts() {
    const Problem problem = tableIn(
        kClaims, {.response = "claims", .family = Family::Poisson, .offset = "log_years", .unpenalised = "Region"});
    const LinearModel model = modelAt(problem, {.alpha = 100});
    QVERIFY(std::abs(model.intercept - std::log(2)) < 1e-6 && std::abs(model.slopes[1] - std::log(3)) < 1e-6);
    const auto rows = scratch_.put("new.csv", "log_years,region\n0,west\n2.302585092994046,east\n");
    std::vector<std::filesystem::path> files{PDSCOPE_TEST_DATA "/io/model1.npz"};
    for (const char* name : {"model.npz", "model.mat"})
      writeFile(files.emplace_back(scratch_.put(name, "")), arraysOfFit(Capacity::Archive, problem, model, nullptr),
                progress_);
    std::vector<std::string> notes;
    for (const std::filesystem::path& file : files) {
      const Forecaster saved = Forecaster::stored(readFile(file, progress_), std::nullopt, progress_);
      QVERIFY(predictRowsOf(rows, {}, saved, notes, progress_).dense(progress_)->isApprox(Vector{{6, 20}}, 1e-6));
      VERIFY_REFUSED(
          predictRowsOf(scratch_.put("bare.csv", "age,region\n1,west\n2,east\n"), {}, saved, notes, progress_),
          "log_years");
    }
  }

  void aModelWithoutAVersionNeedsItsFamily() {
    Dataset saved{"old.npz",
                  {},
                  {},
                  {Array::ofVector("x", Vector{{2, 0, -1}}), Array::ofScalar("intercept", 1),
                   Array::ofScalar("alpha", 0.1), Array::ofLines("names", {"a=b", "site=east", "site=west"})}};
    VERIFY_REFUSED(Forecaster::stored(saved, std::nullopt, progress_), "--family");
    std::vector<std::string> notes;
    const Array found = predictRowsOf(scratch_.put("new.csv", "site,a=b\nwest,0\neast,1\n"), {},
                                      Forecaster::stored(saved, Family::Binomial, progress_), notes, progress_);
    QVERIFY(found.dense(progress_)->isApprox(Vector{{0.5, 1 / (1 + std::exp(-3))}}));
    saved.arrays.push_back(Array::ofScalar("model_version", 2));
    VERIFY_REFUSED(Forecaster::stored(saved, std::nullopt, progress_), "newer");
  }

  void groupsAreDealtWholeAndEvenly() {
    Random random(4);
    const Vector groups =
        Vector::NullaryExpr(60, [](Index i) { return std::floor(std::max(static_cast<double>(i) - 10, 0.0) / 2); });
    const Problem problem =
        problemIn({Array::ofMatrix("A", normalMatrix(60, 3, random)), Array::ofVector("b", normalVector(60, random)),
                   Array::ofVector("folds", groups)},
                  {.model = ModelKind::Regression});
    QCOMPARE(studyOf(problem, {}).foldCount, 25);
    const Indices folds = studyOf(problem, {.folds = 5, .dealsGroups = true}).foldOfRow;
    for (Index fold = 0; fold < 5; ++fold) QCOMPARE(std::ranges::count(folds, fold), 12);
    for (Index i = 1; i < 60; ++i) QVERIFY(groups[i] != groups[i - 1] || folds[i] == folds[i - 1]);
  }

  void wrongTermsAreRefusedByName() {
    VERIFY_REFUSED(tableIn(kClaims, {.response = "claims", .offset = "log_years"}), "--family poisson");
    VERIFY_REFUSED(tableIn(kClaims, {.response = "claims", .unpenalised = "sex"}), "sex");
    VERIFY_REFUSED(tableIn("x,people,y\n1,100,1\n2,9000,4\n3,500,2\n",
                           {.response = "y", .family = Family::Poisson, .offset = "people"}),
                   "logarithm");
    VERIFY_REFUSED(tableIn("x,y\n1,1\n2,-4\n3,2\n", {.response = "y", .family = Family::Poisson}), "line 3");
  }
};

PDSCOPE_TEST(TestFitTerms, QCoreApplication)
#include "test_fit_terms.moc"
