#include <fmt/ranges.h>

#include "core/loading/new_rows.h"
#include "core/loading/problem_file.h"
#include "core/models/regression/empty_columns.h"
#include "tests/core/formats/scratch.h"
#include "tests/support/test_classes.h"

using namespace pdscope;

/// The columns and the levels that a fit finds in its files, and in the new rows that it predicts.
class TestFitFiles : public QObject {
  Q_OBJECT

  using Texts = std::vector<std::string>;

  Scratch scratch_;
  Progress progress_;
  QString notes_;
  Problem problem_;

  const Regression& fitOf(std::string_view text, const std::string& response = "", const std::string& categories = "") {
    problem_ = Problem::of(readProblem({.file = scratch_.put("train", text),
                                        .response = response,
                                        .model = ModelKind::Regression,
                                        .categories = categories},
                                       progress_),
                           progress_);
    notes_ = QString::fromStdString(fmt::to_string(fmt::join(problem_.arrays.notes, "\n")));
    return *regressionOf(problem_);
  }

  static LinearModel modelWith(const Regression& regression, const Vector& slopes) {
    return {.slopes = slopes, .effects = Vector::Ones(std::ssize(regression.table().predictors))};
  }

  QString predicted(const Regression& regression, const Vector& slopes, std::string_view text) {
    Texts notes;
    return spell(predictRowsOf(scratch_.put("new", text), {}, Forecaster::of(regression, modelWith(regression, slopes)),
                               notes, progress_));
  }

 private slots:
  void aFeatureHasOneNumberInAllFiles() {
    QCOMPARE(predicted(fitOf("1 0:1 1:2\n2 1:1 2:5\n4 0:3 2:1\n"), Vector{{1, 10, 100}}, "0 1:1\n0 2:1 3:7\n"),
             "10; 100");
    QCOMPARE(predicted(fitOf("1 1:2\n2 1:1 2:5\n4 2:1\n"), Vector{{10, 100}}, "0 0:7 1:1\n0 2:1\n"), "10; 100");
    const ProblemArrays arrays = readProblem({.file = scratch_.put("a.svm", "1 1:2\n2 2:5\n"),
                                              .smoothA = ArrayLocation{scratch_.put("s.svm", "0 0:1 1:1\n"), "A"}},
                                             progress_);
    QCOMPARE(spell(arrays.a), "0 2 0; 0 0 5");
  }

  void countsAreNoTimesOfDay() {
    QCOMPARE(spell(load(scratch_.put("a.txt", "0 1:10 2:30\n1 1:11 2:37\n")).pick("A")), "10 30; 11 37");
    QCOMPARE(spell(load(scratch_.put("a.txt", "0 2:15\n1\n")).pick("A")), "0 15; 0 0");
    for (const char* times :
         {"5 8:30 17:00\n6 9:15 17:30\n", "5 08:30 17:15\n6 09:15 17:30\n", "5 22:30 6:15\n6 23:15 7:30\n"})
      QCOMPARE(load(scratch_.put("a.txt", times)).format, "text table");
  }

  void emptyColumnsAreLeftOutAndGivenBack() {
    const Regression& regression = fitOf("1 1:2\n2 7:1 100000:5\n4 1:1 7:3\n");
    QCOMPARE(regression.table().termNames(), (Texts{"x1", "x7", "x100000"}));
    const Vector slopes{{1, 10, 100}};
    QCOMPARE(predicted(regression, slopes, "0 2:5 7:1\n0 1:1 100000:2\n"), "10; 201");
    std::vector<Array> model = regression.arraysOf(modelWith(regression, slopes));
    model.push_back(Array::ofMatrix("path", slopes.transpose()));
    restoreEmptyColumns(model, regression.table().a);
    const Dataset written{{}, {}, {}, model};
    const Vector x = numbersOf(written.pick("x"));
    QVERIFY(x.size() == 100'000 && x[6] == 10 && x[99'999] == 100 && x.sum() == 111);
    QVERIFY(numbersOf(written.pick("path")) == x.transpose());
    QCOMPARE(written.pick("names").lines().at(6), "x7");
  }

  void twoUnicodeFormsAreOneLevel() {
    const Regression& regression = fitOf("site,y\n\u00E9,1\ne\u0301,2\nw,4\nw,3\n\u00E9,1\nw,5\n", "y");
    QCOMPARE(regression.table().termNames(), (Texts{"site=w", "site=\u00E9"}));
    QCOMPARE(predicted(regression, Vector{{0, 3}}, "site,k\ne\u0301,1\nw,1\n"), "3; 0");
  }

  void naCanBeALevel() {
    const char* table = "a,region,y\n1,EU,1\n2,NA,2\n4,AS,4\n3,EU,3\n5,NA,1\n6,AS,5\n";
    QCOMPARE(fitOf(table, "y").table().a.rows(), 4);
    QVERIFY2(notes_.contains("--categories region"), qPrintable(notes_));
    const Regression& regression = fitOf(table, "y", "region");
    QCOMPARE(regression.table().termNames(), (Texts{"a", "region=AS", "region=EU", "region=NA"}));
    QCOMPARE(predicted(regression, Vector{{1, 0, 10, 20}}, "a,region\n1,NA\n2,EU\n"), "21; 12");
    QCOMPARE(fitOf("a,stage,y\n1,1,1\n2,NA,2\n4,2,4\n3,1,3\n", "y", "stage").table().a.rows(), 3);
  }

  void aRefusalNamesTheWayOut() {
    VERIFY_REFUSED(fitOf("a,rooms,y\n1,2,1\n2,4+,2\n4,1,4\n", "y"), "--categories");
    VERIFY_REFUSED(readProblem({.a = ArrayLocation{scratch_.put("A.csv", "1 0\n0 1\n1 1\n2 1\n"), ""},
                                .b = ArrayLocation{scratch_.put("b.csv", "signal\nlost\n1.5\n2.5\n4\n"), ""}},
                               progress_),
                   "Line 2 names the columns, starting with \"lost\"");
  }
};

PDSCOPE_TEST(TestFitFiles, QCoreApplication)
#include "test_fit_files.moc"
