#include <QTest>

#include <cmath>
#include <numeric>
#include <pdscope/commands.h>
#include <thread>

#include "tests/support/test_classes.h"

using namespace pdscope;
using namespace pdscope::commands;

namespace {

double largestDifference(const std::vector<double>& a, const std::vector<double>& b) {
  return a.size() != b.size()
             ? INFINITY
             : std::inner_product(
                   a.begin(), a.end(), b.begin(), 0.0, [](double x, double y) { return std::max(x, y); },
                   [](double x, double y) { return std::isnan(x - y) ? INFINITY : std::abs(x - y); });
}

std::vector<double> rowByRow(const OwnedArray& matrix) {
  std::vector<double> values(matrix.values.size());
  for (std::size_t i = 0; i < values.size(); ++i)
    values[i % matrix.shape[0] * matrix.shape[1] + i / matrix.shape[0]] = matrix.values[i];
  return values;
}

QString errorOf(const std::function<void()>& work) {
  try {
    work();
  } catch (const std::invalid_argument& error) {
    return error.what();
  }
  return {};
}

}  // namespace

// Written against the installed headers alone, so these must keep compiling in every later release.
class TestLibraryCommands : public QObject {
  Q_OBJECT

  const Arrays gaussian_ = generate("gaussian", {{"rows", 41}, {"cols", 90}, {"nonzeros", 4}, {"seed", 3}});

 private slots:
  void generatedProblemsOfEveryShapeAreSolved() {
    for (const char* kind : {"gaussian", "complex", "shared-support"}) {
      const Arrays problem = generate(kind, {{"rows", 30}, {"cols", 60}, {"nonzeros", 3}});
      const Answer answer = solve(inputsOf(problem));
      const OwnedArray& truth = problem.at("x_true");
      QVERIFY2(answer.status == Status::Optimal && answer.arrays.at("x").shape == truth.shape, kind);
      QVERIFY2(largestDifference(answer.arrays.at("x").values, truth.values) < 1e-5, kind);
    }
    const Answer program = solve(inputsOf(generate("lp", {{"rows", 6}, {"cols", 12}})));
    QVERIFY(program.status == Status::Optimal && program.report.at("model") == Value("lp"));
  }

  void aMatrixIsBorrowedInEitherOrder() {
    std::vector<double> turned = rowByRow(gaussian_.at("A"));
    Inputs inputs = inputsOf(gaussian_);
    inputs["A"] = ArrayView{turned.data(), {41, 90}, MemoryOrder::RowMajor};
    for (const char* method : {"auto", "pda", "block", "coordinate"}) {
      for (const char* model : {"bp", "lasso"}) {
        const Keywords keywords{{"method", method}, {"model", model}};
        QVERIFY2(largestDifference(solve(inputs, keywords).arrays.at("x").values,
                                   solve(inputsOf(gaussian_), keywords).arrays.at("x").values) < 1e-5,
                 method);
      }
    }
    // A change of the caller's numbers shows, so they were not copied.
    for (const MemoryOrder order : {MemoryOrder::RowMajor, MemoryOrder::ColumnMajor}) {
      std::vector<double> values{1, 0, 0, 1};
      const LinearMap map = LinearMap::borrowed(2, 2, values, order);
      values[3] = -1;
      QVERIFY(largestDifference(solveBasisPursuit(map, std::vector{2.0, 3.0}, {.method = Method::Pda}).x, {2, -3}) <
              1e-6);
    }
  }

  void aRunIsSteppedSteeredAndRecorded() {
    Run run(Command::Solve, inputsOf(gaussian_), {{"method", "coordinate"}, {"history", true}});
    QCOMPARE(run.measures().at("signal_error"), 1);
    QVERIFY(run.step() && run.step() && run.epoch() == 2 && run.current().values.size() == 90);
    const double sigma = 2 * run.measures().at("sigma");
    run.setSigma(sigma);
    const Answer answer = run.finish();
    QVERIFY(answer.status == Status::Optimal && !run.step());
    QCOMPARE(std::ssize(answer.history.at("epoch")), std::get<std::int64_t>(answer.report.at("epochs")) + 1);
    QCOMPARE(answer.history.at("sigma").back(), sigma);

    Run endless(Command::Solve, inputsOf(gaussian_), {{"method", "pda"}, {"sigma", 1e-15}, {"max_epochs", 1e12}});
    endless.step();
    const std::jthread other([&] { endless.cancel(); });
    QVERIFY(endless.finish().status == Status::Cancelled);
  }

  void aWarmStartSavesEpochs() {
    const Keywords keywords{{"model", "lasso"}, {"lam", 5}, {"method", "pda"}};
    const Answer cold = solve(inputsOf(gaussian_), keywords);
    Inputs inputs = inputsOf(gaussian_);
    inputs["x0"] = cold.arrays.at("x").view();
    const Answer warm = solve(inputs, keywords);
    QVERIFY(warm.status == Status::Optimal &&
            4 * std::get<std::int64_t>(warm.report.at("epochs")) < std::get<std::int64_t>(cold.report.at("epochs")));
  }

  void aSignalIsRecovered() {
    std::vector<double> line(40);
    std::iota(line.begin(), line.end(), 100);
    std::vector<double> mask(40, 1);
    mask[7] = mask[8] = mask[39] = 0;
    std::vector<double> spoiled = line;
    spoiled[7] = spoiled[39] = -5;
    const Answer answer =
        recover({{"signal", ArrayView{spoiled.data(), {40}}}, {"mask", ArrayView{mask.data(), {40}}}});
    QVERIFY(largestDifference(answer.arrays.at("signal").values, line) < 1e-4);
    QCOMPARE(std::get<double>(answer.report.at("known_fraction")), 37.0 / 40);
  }

  void aModelIsFittedAndValidated() {
    const Answer answer =
        fit({{"A", gaussian_.at("A").view()}, {"b", gaussian_.at("b").view()}}, {{"folds", 5}, {"rule", "min"}});
    QVERIFY(answer.status == Status::Optimal &&
            largestDifference(answer.arrays.at("x").values, gaussian_.at("x_true").values) < 0.5);
    QVERIFY(std::get<double>(answer.report.at("cv_error")) <
            0.05 * std::get<double>(answer.report.at("cv_null_error")));
  }

  void aMatrixIsSplit() {
    std::vector<double> m(50, 1);
    m[12] = 2;
    limitThreads(1);
    const Answer answer = robustPca({{"M", ArrayView{m.data(), {5, 10}}}});
    limitThreads(0);
    QVERIFY(largestDifference(answer.arrays.at("L").values, std::vector<double>(50, 1)) < 1e-4);
  }

  // For A = 1: the count over 1 + λ; and b less λ, while that is under δ.
  void theNewDataFitsHaveTheirClosedForms() {
    const LinearMap one = LinearMap::dense(1, 1, std::vector{1.0});
    const std::vector b{6.0};
    QVERIFY(largestDifference(
                solveInverse(one, b, {.fit = DataFit::Poisson, .penalties = {{.weight = 0.5}}, .background = 1}).x,
                {3}) < 1e-6);
    QVERIFY(largestDifference(
                solveInverse(one, b, {.fit = DataFit::Huber, .delta = 1, .penalties = {{.weight = 0.5}}}).x, {5.5}) <
            1e-6);
    QVERIFY(largestDifference(solve({{"A", one}, {"b", ArrayView{b.data(), {1}}}},
                                    {{"model", "poisson"}, {"lam", 0.5}, {"background", 1}})
                                  .arrays.at("x")
                                  .values,
                              {3}) < 1e-6);
  }

  void errorsNameTheKeyword() {
    const auto refusal = [this](const Keywords& keywords) {
      return errorOf([&] { solve(inputsOf(gaussian_), keywords); });
    };
    QVERIFY(refusal({{"max_epoch", 3}}).contains("no keyword \"max_epoch\""));
    QVERIFY(refusal({{"max_epochs", 1.5}}).startsWith("max_epochs: "));
    QVERIFY(refusal({{"method", "fast"}}).contains("auto, pda, block"));
    QVERIFY(refusal({{"lam", 2}}).startsWith("lam does not apply") && !refusal({{"lam", 2}}).contains("--"));
    QVERIFY(errorOf([this] { solve({{"b", gaussian_.at("b").view()}}); }).contains("A is missing"));
    QVERIFY(errorOf([this] { robustPca(inputsOf(gaussian_)); }).contains("M is missing"));
  }

  void everyKeywordTakesItsOwnDefault() {
    for (const Command command : {Command::Solve, Command::Recover, Command::Fit, Command::RobustPca}) {
      Keywords presets;
      for (const Keyword& keyword : keywordsOf(command)) {
        QVERIFY2(!keyword.help.empty() && presets.emplace(keyword.name, keyword.preset).second, keyword.name.c_str());
      }
      QVERIFY(presets.contains("max_epochs") && presets.contains("alpha") == (command == Command::Fit));
      QCOMPARE(errorOf([&] { Run(command, {}, presets); }), "");
    }
  }
};

PDSCOPE_TEST(TestLibraryCommands, QCoreApplication)
#include "test_library_commands.moc"
