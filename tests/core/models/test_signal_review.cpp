#include <fstream>
#include <numeric>

#include "core/measurements/measurement_kind.h"
#include "core/signals/mask.h"
#include "tests/core/models/restoring.h"
#include "tests/support/test_classes.h"
#include "tests/support/trials.h"

using namespace pdscope;
using namespace pdscope::testing;

namespace {

Vector noisySeason(Index length, Random& random) {
  return Vector::NullaryExpr(length, [&](Index i) { return 5 * std::sin(0.5236 * i) + 0.3 * random.normal(); });
}

Matrix bellOf(Index side, Index peak) {
  const Vector bell = Vector::NullaryExpr(side, [peak](Index i) { return std::exp(-std::pow(i - peak, 2) / 4.5); });
  return bell * bell.transpose() / std::pow(bell.sum(), 2);
}

// By the definition, with the edges repeated.
Matrix blurredByBell(const Matrix& sharp, double noise) {
  const Matrix kernel = bellOf(11, 5);
  Random random(7);
  return Matrix::NullaryExpr(sharp.rows(), sharp.cols(), [&](Index i, Index j) {
    double sum = noise * random.normal();
    for (Index k = 0; k < kernel.size(); ++k)
      sum += kernel(k) * sharp(std::clamp<Index>(i + 5 - k % 11, 0, sharp.rows() - 1),
                               std::clamp<Index>(j + 5 - k / 11, 0, sharp.cols() - 1));
    return sum;
  });
}

bool mentions(const std::vector<std::string>& notes, std::string_view words) {
  return std::ranges::any_of(notes, [&](const std::string& note) { return note.find(words) != std::string::npos; });
}

}  // namespace

class TestSignalReview : public QObject, Restoring {
  Q_OBJECT

  Restored deblur(const Matrix& blurred, const Matrix& kernel, SignalSource source = {}) {
    source.blur = fileWith(Array::ofMatrix("kernel", kernel));
    return restore(blurred, source);
  }
  static QString adviceOf(const Restored& restored) { return restored.result.report.advice.c_str(); }

 private slots:
  void aGapAtAnEndStaysNearTheKnownSamples() {
    for (int seed = 0; seed < trialsOf(6); ++seed) {
      Random random(seed);
      const Index length = 30 + random.below(60);
      const Vector whole = 100 + (seed % 3 == 0 ? noisySeason(length, random) : normalVector(length, random)).array();
      Vector gappy = whole;
      gappy.segment(seed % 2 == 0 ? 0 : length - 6, 6).fill(kNaN);
      const Restored filled = restore(gappy);
      VERIFY_AT_MOST(-filled.gainOn(whole), 6);
      VERIFY_AT_MOST(maxAbs((filled.samples.array() - 100).matrix()), 1.6 * maxAbs((whole.array() - 100).matrix()));
    }
  }

  void aLevelChangesNoFillUnderAnyPrior() {
    Random random(1);
    Vector gappy = noisySeason(61, random);
    gappy.tail(5).fill(kNaN);
    gappy.segment(20, 3).fill(kNaN);
    for (const Prior& prior : priors()) {
      if (prior.name == "group") continue;
      const SignalSource source{.prior = std::string(prior.name)};
      const Vector low = restore(gappy, source).samples;
      const Vector high = restore(Matrix(gappy.array() + 1e6), source).samples.array() - 1e6;
      QVERIFY2(maxAbs(high - low) < 0.02 && maxAbs(low) < 9, prior.name.data());
    }
  }

  void boundsAndErrorsAreThoseOfTheSignalItself() {
    const Vector whole = Vector::NullaryExpr(80, [](Index i) { return 1 + 2 * std::cos(0.2 * i); }).cwiseMax(0.01);
    Vector gappy = whole;
    gappy.segment(10, 12).fill(kNaN);
    const SignalSource source{.truth = fileWith(Array::ofVector("truth", whole)), .prior = "spline"};
    QVERIFY(restore(gappy, source).samples.minCoeff() < -0.1);
    const Restored bounded = restore(gappy, source, {.model = {.nonnegative = true}});
    QVERIFY(bounded.samples.minCoeff() >= 0 && bounded.samples.minCoeff() < 0.01);
    VERIFY_AT_MOST(std::abs(bounded.result.report.measures.signalError - relativeError(bounded.samples, whole)), 1e-3);
  }

  void aWildOptimumIsAmendedAndNoLongerCalledOptimal() {
    // A spline goes on straight from its last two samples.
    const Vector gappy{{1, 2, 1, 9, kNaN, kNaN, kNaN}};
    const Restored amended = restore(gappy, {.prior = "spline"});
    QCOMPARE(amended.samples[6], 9);
    VERIFY_STATUS(amended.result, Status::EarlyStop);
    QVERIFY(adviceOf(amended).contains("linear interpolation took its place"));
    const Restored proved = restore(gappy, {.prior = "spline"}, {.solver = {.prove = true}});
    VERIFY_STATUS(proved.result, Status::Optimal);
    QVERIFY(proved.samples[6] > 20 && adviceOf(proved).contains("far outside the range"));
  }

  void aLineIsStillExtendedPastTheKnownRange() {
    const Vector line = Vector::LinSpaced(60, 100, 159);
    Vector gappy = line;
    gappy.tail(20).fill(kNaN);
    const Restored filled = restore(gappy);
    VERIFY_AT_MOST(maxAbs(filled.samples - line), 1e-3);
    QCOMPARE(adviceOf(filled), "");
  }

  void aGapTooLongToPredictIsCalledAGuess() {
    Random random(2);
    Vector walk = normalVector(120, random);
    std::partial_sum(walk.begin(), walk.end(), walk.begin());
    walk.segment(30, 60).fill(kNaN);
    QVERIFY(adviceOf(restore(walk)).contains("only a guess"));
  }

  void rainIsNotFilledWithNegativeAmounts() {
    Vector rain = Vector::NullaryExpr(200, [](Index i) { return std::max(0.0, 9 * std::sin(0.3 * i) + 2); });
    for (const Index start : {12, 54, 96}) rain.segment(start, 8).fill(kNaN);
    const Restored filled = restore(rain, {.prior = "spline"});
    QVERIFY(filled.samples.minCoeff() == 0 && adviceOf(filled).contains("never negative"));
  }

  void aRunThatIsCutShortIsNoWorseThanThePlainMethodOrSaysSo() {
    const Vector chord = Vector::NullaryExpr(2000, [](Index i) { return std::sin(0.11 * i) + std::sin(0.17 * i); });
    const SignalSource source{.keep = 0.5, .prior = "local"};
    const Restored early = restore(chord, source, {.solver = {.maxEpochs = 8}});
    VERIFY_STATUS(early.result, Status::EpochLimit);
    QVERIFY(early.gainOn(chord) >= -1e-9 && adviceOf(early).contains("the plain method"));
    // The paper's methods always give their own iterate.
    const Restored papers =
        restore(chord, {.keep = 0.5, .prior = "dct"}, {.solver = {.method = Method::Pda, .maxEpochs = 2}});
    QVERIFY(papers.gainOn(chord) < -3 && adviceOf(papers).contains("worse than linear interpolation"));
  }

  void aPriorThatLosesOnHeldOutSamplesIsNamed() {
    const Vector wave = Vector::LinSpaced(300, 0, 12).array().sin();
    QVERIFY(adviceOf(restore(wave, {.keep = 0.6, .prior = "l1"})).contains("--prior auto"));
    QCOMPARE(adviceOf(restore(wave, {.keep = 0.6})), "");
  }

  void withNoTimeToChooseThereIsStillAFill() {
    const Vector wave = Vector::LinSpaced(300, 0, 12).array().sin();
    const SignalSource source{.signal = fileWith(Array::ofVector("wave", wave)), .keep = 0.6};
    const ProblemArrays arrays = loadSignal(source, {}, progress_, 0);
    QVERIFY(arrays.choiceSeconds > 0 && arrays.tuning->candidates.size() == 1 && mentions(arrays.notes, "time limit"));
    const Problem problem = Problem::of(arrays, progress_);
    VERIFY_AT_MOST(relativeError(signalOfAnswer(problem, {}, solved(problem).x).samples, wave), 0.02);
  }

  void rowsOutOfOrderAreFilledByTheirTimesAndWrittenAsTheyCame() {
    const std::filesystem::path path = folder_.filePath("unsorted.csv").toStdString();
    for (const char* table : {"date,v\n2024-01-05,50\n2024-01-02,\n2024-01-01,10\n2024-01-04,40\n2024-01-03,30\n",
                              "t,v\n5,50\n2,\n1,10\n4,40\n3,30\n"}) {
      std::ofstream(path) << table;
      const Problem problem = Problem::of(loadSignal({.signal = {path, ""}}, {}, progress_), progress_);
      const Vector x = solved(problem).x;
      VERIFY_AT_MOST(maxAbs(signalOfAnswer(problem, {}, x).samples.tail(5) - Vector{{50, 20, 10, 40, 30}}), 1e-9);
      const auto stored = storedMeasurement({path, {}, {}, problem.arrays.measurement->arrays()}, progress_);
      QCOMPARE(stored->signalOf(x, false).samples, signalOfAnswer(problem, {}, x).samples);
    }
    std::ofstream(path) << "t,v,flow\n1,1,\n2,,\n3,3,\n";
    VERIFY_REFUSED(loadSignal({.signal = {path, ""}}, {}, progress_), "--exclude \"flow\"");
  }

  void aMaskThatIsWhiteOnTheDamageNamesTheFlag() {
    Signal mask{{20, 20}, Vector::Zero(400)};
    mask.samples.segment(100, 90).fill(1);
    for (const bool marksMissing : {false, true}) {
      Signal image{{20, 20}, Vector::Ones(400)};
      QCOMPARE(mentions(applyMask(image, mask, marksMissing), "--mask-marks-missing"), !marksMissing);
    }
  }

  void aKernelIsFoundHoweverItWasStored() {
    const Matrix sharp = flatShapes(36).array() + 20;
    const Matrix blurred = blurredByBell(sharp, 0.5);
    const Matrix wrapped = Matrix::NullaryExpr(
        36, 36, [bell = bellOf(36, 18)](Index i, Index j) { return bell((i + 18) % 36, (j + 18) % 36); });
    const Matrix onOffset = 900 * bellOf(15, 7).array() + 4;
    for (const auto& [kernel, flag] : {std::pair{bellOf(12, 6), "--blur-origin"},
                                       {bellOf(12, 5), "--blur-origin"},
                                       {bellOf(25, 5), "--blur-origin"},
                                       {wrapped, "--blur-origin"},
                                       {onOffset, "--blur-background"},
                                       {48000 * bellOf(11, 5).array() + 100, "--blur-background"}}) {
      const Restored result = deblur(blurred, kernel);
      VERIFY_AT_MOST(relativeError(result.samples, sharp.reshaped()), 0.7 * relativeError(blurred, sharp));
      QVERIFY(mentions(result.problem.arrays.notes, flag));
    }
  }

  void aCausalKernelGivesSpikesAtTheirTimes() {
    Random random(3);
    const Vector decay = Vector::NullaryExpr(61, [](Index k) { return std::pow(0.9, k); });
    const Vector trace = Vector::NullaryExpr(
        200, [&](Index i) { return (i >= 90 && i <= 150 ? decay[i - 90] : 0) + 0.01 * random.normal(); });
    for (const auto& [origin, place] :
         {std::pair{std::optional<BlurOrigin>(), 90}, {BlurOrigin::First, 90}, {BlurOrigin::Middle, 120}}) {
      const Restored spikes = deblur(trace, decay, {.prior = "l1", .blurOrigin = origin});
      VERIFY_AT_MOST(maxAbs(spikes.samples - Vector::Unit(200, place)), 0.15);
      const auto stored = storedMeasurement({{}, {}, {}, spikes.problem.arrays.measurement->arrays()}, progress_);
      QCOMPARE(stored->samplesOf(spikes.result.x), spikes.samples);
    }
  }

  void faultsOfTheSensorDoNotSpoilADeblurring() {
    const Matrix sharp = flatShapes(36).array() + 20;
    const Matrix blurred = blurredByBell(sharp, 0.5);
    Matrix hot = blurred;
    hot(5, 30) = 3000;
    Random random(4);
    const Matrix counts = blurredByBell(sharp.array() - 19, 0).unaryExpr([&](double mean) {
      return mean + 19 + std::sqrt(mean) * random.normal();
    });
    for (const auto& [seen, cause] :
         {std::pair{hot, "hot pixels"}, {blurred.cwiseMin(165), "saturated"}, {counts, "photon counts"}}) {
      const Restored result = deblur(seen, bellOf(11, 5));
      VERIFY_AT_MOST(relativeError(result.samples, sharp.reshaped()), 0.9 * relativeError(blurred, sharp));
      QVERIFY2(mentions(result.problem.arrays.notes, cause), cause);
    }
    const Restored clean = deblur(blurred.array() + 1e8, bellOf(11, 5) / 2);
    VERIFY_AT_MOST(relativeError((clean.samples / 2).array() - 1e8, sharp.reshaped()),
                   0.7 * relativeError(blurred, sharp));
    QVERIFY(!mentions(clean.problem.arrays.notes, "Left out") && adviceOf(clean).isEmpty());
  }

  void aKernelThatIsTooWideIsSuspected() {
    const Restored result =
        deblur(blurredByBell(flatShapes(36).array() + 20, 0.5), Matrix::Constant(13, 13, 1.0 / 169));
    QVERIFY2(adviceOf(result).contains("kernel may be wider"), qPrintable(adviceOf(result)));
  }

  void aResultThatOutgrowsWholeNumbersIsWrittenAsFloats() {
    const std::filesystem::path input = folder_.filePath("blurred.tif").toStdString();
    const std::filesystem::path output = folder_.filePath("sharp.tif").toStdString();
    Matrix stars = Matrix::Constant(32, 32, 10);
    stars(10, 12) = stars(22, 20) = 2500;
    writeSignal(input, {{32, 32}, blurredByBell(stars, 1).reshaped(), Signal::Medium::Picture, 8}, {}, progress_);
    const SignalSource source{.signal = {input, ""}, .blur = fileWith(Array::ofMatrix("kernel", bellOf(11, 5)))};
    const Problem problem = Problem::of(loadSignal(source, {}, progress_), progress_);
    QVERIFY(
        QString::fromStdString(writeAnswer(output, problem, {}, solved(problem), {}, progress_)).contains("floats"));
    std::vector<std::string> notes;
    QVERIFY(readPicture(output, {}, notes, progress_).samples.maxCoeff() > 400);
  }
};

PDSCOPE_TEST(TestSignalReview, QCoreApplication)
#include "test_signal_review.moc"
