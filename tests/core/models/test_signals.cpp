#include <QTemporaryDir>

#include <fstream>
#include <numbers>

#include "core/formats/sound/sound.h"
#include "core/linalg/wavelet.h"
#include "core/loading/answer_file.h"
#include "core/loading/problem_file.h"
#include "core/signals/examples.h"
#include "core/signals/mask.h"
#include "tests/support/problems.h"
#include "tests/support/test_classes.h"

using namespace pdscope;
using namespace pdscope::testing;

namespace {

Problem problemOf(const Signal& measured, const Signal& original, BasisKind basis) {
  Progress progress;
  return Problem::of(
      {.name = "test", .a = {}, .b = {}, .measurement = std::make_shared<Measurement>(measured, original, basis)},
      progress);
}

Signal thinned(Signal signal, double fraction) {
  keepAtRandom(signal, fraction, 1);
  return signal;
}

}  // namespace

class TestSignals : public QObject {
  Q_OBJECT

  QTemporaryDir folder_;
  Progress progress_;

  std::filesystem::path pathOf(const char* name) const { return folder_.filePath(name).toStdString(); }

 private slots:
  void basesAreOrthonormalAtAnySize() {
    Random random(1);
    for (int trial = 0; trial < 90; ++trial) {
      const Extent extent{1 + random.below(trial < 30 ? 6 : 70), trial % 2 == 0 ? 1 : 1 + random.below(40),
                          1 + random.below(3)};
      const Basis basis(static_cast<BasisKind>(trial % 3), extent, true);
      const Vector signal = normalVector(extent.size(), random);
      Vector values = signal;
      basis.analyze(values);
      VERIFY_AT_MOST(std::abs(values.norm() / signal.norm() - 1), 1e-13);
      basis.synthesize(values);
      VERIFY_AT_MOST(relativeError(values, signal), 1e-13);
    }
  }

  void aProductOfCosinesHasOneCoefficient() {
    const auto wave = [](Index size, Index frequency) {
      return Vector::NullaryExpr(size,
                                 [=](Index i) { return std::cos(std::numbers::pi * frequency * (i + 0.5) / size); })
          .eval();
    };
    Vector image = (wave(9, 2) * wave(14, 5).transpose()).reshaped().normalized();
    Basis(BasisKind::Dct, {9, 14}).analyze(image);
    VERIFY_AT_MOST(relativeError(image, Vector::Unit(9 * 14, 2 + 9 * 5)), 1e-13);
  }

  void waveletsHaveTheirVanishingMoments() {
    Vector steps{{1, 1, 5, 3}};
    Basis(BasisKind::Haar, {4}).analyze(steps);
    VERIFY_AT_MOST(relativeError(steps, Vector{{5, -3, 0, std::numbers::sqrt2}}), 1e-14);
    Vector cubic = Vector::NullaryExpr(64, [](Index i) { return std::pow(i / 64.0 - 0.3, 3); });
    Wavelet::daubechies4().split(cubic);
    VERIFY_AT_MOST(maxAbs(cubic.segment(32, 29)), 1e-14);  // the last three reach round the end
  }

  void aSparseSignalComesBackByEveryMethod() {
    Random random(2);
    for (const Extent extent : {Extent{301}, Extent{17, 18}}) {
      Signal original{extent, sparseVector(extent.size(), 6, random)};
      Basis(BasisKind::Dct, extent).synthesize(original.samples);
      const Problem problem = problemOf(thinned(original, 0.4), original, BasisKind::Dct);
      for (const Method method : kMethods) {
        const Result result = solved(problem, {.method = method, .tolerance = 1e-7});
        VERIFY_STATUS(result, Status::Optimal);
        VERIFY_AT_MOST(relativeError(signalOfAnswer(problem, {}, result.x).samples, original.samples), 1e-5);
      }
    }
  }

  // The same problem as a stored matrix is solved by other code, and to the last digit.
  void everyBasisReachesTheOptimumOfItsMatrix() {
    Signal original = exampleSignal(SignalExample::Sound);
    original = {{150}, original.samples.segment(9000, 150)};
    for (const auto& basis : kNames<BasisKind>) {
      const Problem problem = problemOf(thinned(original, 0.5), original, basis.value);
      const Result exact =
          solved(testing::problemOf(basisPursuit(problem).system->a().toDense(progress_), problem.system->b()));
      for (const double tolerance : {1e-4, 1e-9}) {
        const Result result = solved(problem, {.tolerance = tolerance});
        VERIFY_STATUS(result, Status::Optimal);
        VERIFY_AT_MOST(std::abs(result.report.measures.objective / exact.report.measures.objective - 1),
                       10 * tolerance);
      }
    }
  }

  void earlyStoppingRemovesNoise() {
    Random random(3);
    Signal original{{4000}, sparseVector(4000, 50, random)};
    Basis(BasisKind::Dct, original.extent).synthesize(original.samples);
    Signal measured = thinned(original, 0.5);
    addNoise(measured, 0.05, 0);
    const Result result = solved(problemOf(measured, original, BasisKind::Dct), {.earlyStop = true});
    VERIFY_STATUS(result, Status::EarlyStop);
    VERIFY_AT_MOST(std::abs(result.report.noiseLevel / 0.05 - 1), 0.1);
    // Least squares on the true support leaves about level·√(50/0.5).
    VERIFY_AT_MOST(result.report.measures.signalError * original.samples.norm(), 1.5 * 0.05 * std::sqrt(100));
  }

  void knownSamplesAndCompleteColumnsStayAsTheyAre() {
    std::vector<std::string> notes;
    Array table = Array::ofMatrix("t", Matrix{{1e9, 2}, {2e9, kNaN}, {3e9, 2}, {4e9, 2}});
    table.columnNames = {"time", "volts"};
    const Signal measured = Signal::of(table, Signal::Layout::Guess, notes, progress_);
    QCOMPARE(notes.size(), 1U);
    ProblemArrays arrays{.name = "t",
                         .a = {},
                         .b = {},
                         .measurement = std::make_shared<Measurement>(measured, std::nullopt, BasisKind::Dct)};
    writeFile(pathOf("task.npz"), arraysOf(arrays), progress_);
    const Problem problem = Problem::of(readProblem({pathOf("task.npz")}, progress_), progress_);
    const Array filled = signalOfAnswer(problem, {}, solved(problem).x).toArray("signal");
    QCOMPARE(filled.columnNames, table.columnNames);
    VERIFY_AT_MOST((*filled.dense(progress_) - Matrix{{1e9, 2}, {2e9, 2}, {3e9, 2}, {4e9, 2}}).norm(), 1e-6);
  }

  void timesDatesAndTrailingGapsComeBack() {
    std::ofstream(pathOf("days.csv")) << "day,t,v\nmon,1,\n=tue,2,5\nwed,3,5\nthu,4,5\n";
    std::vector<std::string> notes;
    Signal signal = Signal::of(readFile(pathOf("days.csv"), progress_).pick(""), {}, notes, progress_);
    keepAtRandom(signal, 0.75, 0);
    addNoise(signal, 1e-12, 0);
    writeFile(pathOf("days.npz"), Measurement(signal, {}, BasisKind::Dct).arrays(), progress_);
    const Problem problem = Problem::of(readProblem({pathOf("days.npz")}, progress_), progress_);
    writeFile(pathOf("filled.csv"),
              {signalOfAnswer(problem, {.solver = {.earlyStop = true}}, solved(problem).x).toArray("s")}, progress_);
    const Array filled = readFile(pathOf("filled.csv"), progress_).pick("");
    QCOMPARE(filled.rowNames, (std::vector<std::string>{"day", "mon", "=tue", "wed", "thu"}));
    QVERIFY(filled.dense(progress_)->col(0) == Vector::LinSpaced(4, 1, 4));

    std::ofstream(pathOf("pairs.csv")) << "a,b\n1,2\n3,1\n,\n\n";
    QCOMPARE(Signal::of(readFile(pathOf("pairs.csv"), progress_).pick(""), {}, notes, progress_).extent.height, 3);
  }

  void masksWorkEitherWayRound() {
    Signal signal{{3}, Vector{{1, 2, 3}}};
    applyMask(signal, {{3}, Vector{{1, 0, 1}}}, false);
    QVERIFY(std::isnan(signal.samples[1]) && signal.countKnown() == 2);
    applyMask(signal, {{3}, Vector{{1, 0, 0}}}, true);
    QVERIFY(signal.samples[2] == 3 && signal.countKnown() == 1);
    QVERIFY(refusalOf([&] {
              applyMask(signal, {{4}, Vector::Ones(4)}, false);
            }).contains("4 samples, but the signal is 3"));
    signal.samples[2] = kNaN;
    QCOMPARE(refusalOf([&] { problemOf(signal, signal, BasisKind::Haar); }), "every sample is missing");
  }

  void fidelityFollowsItsDefinition() {
    QCOMPARE(fidelityOf({{2}, Vector{{6, 8}}}, 0.1).decibels, 40.0);
    QCOMPARE(fidelityOf({{2, 2}, Vector::Zero(4), Signal::Medium::Picture, 8}, 2 * 25.5).decibels, 20.0);
  }

  void soundKeepsItsRateDepthAndSamples() {
    std::vector<std::string> notes;
    for (const int bits : {8, 16, 24, 32, -32, -64}) {
      const Signal sound{{3, 1, 2}, Vector{{-1, 0.5, 127 / 128.0, 0, -0.25, 3}}, Signal::Medium::Sound, bits, 11'025};
      writeSound(pathOf("sound.wav"), sound);
      const Signal read = readSound(pathOf("sound.wav"), notes);
      QVERIFY(read.extent == sound.extent && read.bits == bits && read.sampleRate == 11'025);
      QVERIFY2(read.samples.head(5) == sound.samples.head(5), qPrintable(QString::number(bits)));
      QCOMPARE(read.samples[5], bits < 0 ? 3 : 1 - std::exp2(1 - bits));
    }
    std::filesystem::resize_file(pathOf("sound.wav"), std::filesystem::file_size(pathOf("sound.wav")) - 16);
    QVERIFY(refusalOf([&] { readSound(pathOf("sound.wav"), notes); }).contains("ends early"));
  }
};

PDSCOPE_TEST(TestSignals, QCoreApplication)
#include "test_signals.moc"
