#include <QTemporaryDir>

#include <fstream>
#include <numbers>

#include "core/arrays/dates.h"
#include "core/loading/answer_file.h"
#include "core/loading/signal_file.h"
#include "core/measurements/fourier_samples.h"
#include "core/operators/fourier_operator.h"
#include "core/signals/coil_maps.h"
#include "core/signals/damage.h"
#include "tests/core/models/restoring.h"
#include "tests/support/problems.h"
#include "tests/support/test_classes.h"
#include "tests/support/trials.h"

using namespace pdscope;
using namespace pdscope::testing;

namespace {

// Stripes of two directions, which meet at an edge.
Matrix fabric(Index side) {
  return Matrix::NullaryExpr(side, side, [side](Index i, Index j) {
    return 2 * i + j < side ? 100 + 40 * std::sin(0.9 * i + 0.4 * j) : 160 + 30 * std::sin(0.3 * i - 0.8 * j);
  });
}

Matrix withGaps(Matrix values, double share) {
  Random random(3);
  for (double& value : values.reshaped()) value = random.uniform() < share ? kNaN : value;
  return values;
}

}  // namespace

class TestRestoration : public QObject, Restoring {
  Q_OBJECT

 private slots:
  void aTextureBeatsInterpolationAndKeepsItsKnownPixels() {
    const Matrix gappy = withGaps(fabric(48), 0.6);
    const Restored filled = restore(gappy);
    QCOMPARE(filled.chosen().prior, "local");
    QVERIFY(filled.result.report.status == Status::EarlyStop && !filled.result.report.endsInRefit());
    QVERIFY(filled.gainOn(fabric(48)) > 2);
    QVERIFY((gappy.reshaped().array().isNaN() || gappy.reshaped().array() == filled.samples.array()).all());

    // Neither the units nor the level matter.
    const Restored moved = restore(1e-6 * gappy.array() + 1);
    VERIFY_AT_MOST(relativeError(1e6 * (moved.samples.array() - 1), filled.samples), 1e-4);
    const Problem opened = problemIn(arraysOf(filled.problem.arrays));
    QCOMPARE(solved(opened).x, filled.result.x);
  }

  void thePapersMethodsTakeTheLocalPriorToo() {
    for (const Method method : {Method::Pda, Method::Block, Method::Coordinate}) {
      const Restored filled = restore(withGaps(fabric(kIsSanitized ? 9 : 16), 0.3), {.prior = "local"},
                                      {.solver = {.method = method, .maxEpochs = 400}});
      QVERIFY(filled.result.report.algorithm != "iterative-thresholding");
      const Result optimum = solved(filled.problem, {.tolerance = 1e-4, .prove = true});
      VERIFY_STATUS(optimum, Status::Optimal);
      VERIFY_AT_MOST(filled.result.report.measures.objective / optimum.report.measures.objective, 1.02);
    }
  }

  void aChirpIsCarriedThroughWideGaps() {
    const Vector chirp = Vector::NullaryExpr(4001, [](Index i) { return std::sin(0.3 * i + 2e-5 * i * i); });
    Vector gappy = chirp;
    for (Index first = 300; first < 3800; first += 500) gappy.segment(first, 30).fill(kNaN);
    QVERIFY(restore(gappy).gainOn(chirp) > 20);
  }

  void datesGiveTimes() {
    const auto steps = [](const std::vector<std::string>& texts) {
      const Vector times = timesOfDates(texts).value_or(Vector::Zero(3));
      return Eigen::Vector2d(times[1] - times[0], times[2] - times[1]);
    };
    QVERIFY(steps({"2020-02-28", "2020-03-01", "2021-03-01"}) == Eigen::Vector2d(2, 365));
    QVERIFY(steps({"1/30/2021", "2/1/2021", "2/2/2021"}) == Eigen::Vector2d(2, 1));
    QVERIFY(steps({"01.11.2020", "01.12.2020", "01.01.2021"}) == Eigen::Vector2d(30, 31));
    QVERIFY(steps({"2020-04", "2020-02", "2020-01"}) == Eigen::Vector2d(60, 31));
    QVERIFY(steps({"2020-01-01T06:00Z", "2020-01-01 18:00:00+00:00", "2020-01-02 12:00:00 AM"}) ==
            Eigen::Vector2d(0.5, 0.25));
    QVERIFY(steps({"2020-01-01", "2020-02-30", "2020-03-01"}).isZero() && steps({"1-2", "1-3", "b"}).isZero());
  }

  void unevenDatesPlaceTheSamples() {
    const std::filesystem::path path = folder_.filePath("dated.csv").toStdString();
    std::ofstream(path) << "date,v\n2020-01-02,2\n2020-01-03,4\n2020-01-04,\n2020-01-07,12\n2020-01-08,14\n";
    const Problem problem = Problem::of(loadSignal({.signal = {path, ""}}, {}, progress_), progress_);
    VERIFY_AT_MOST(std::abs(signalOfAnswer(problem, {}, solved(problem, {}).x).samples[2] - 6), 1e-9);
  }

  void aBlurredSeriesGetsThePriorOfItsKind() {
    Random random(2);
    const Vector wave = Vector::LinSpaced(500, 0, 40).array().sin();
    const Vector steps = Vector::NullaryExpr(500, [](Index i) { return static_cast<double>(i / 100 * 3 % 5); });
    for (const auto& [signal, prior] :
         {std::pair{wave, "spline"}, {steps, "tv"}, {sparseVector(500, 10, random), "l1"}}) {
      const Restored sharp = restore(Array::ofVector("signal", signal),
                                     {.noiseLevel = 0.01, .blurShape = BlurShape::Gaussian, .blursFirst = true});
      QCOMPARE(QString::fromStdString(sharp.chosen().prior), prior);
      const Measurement& measurement = *sharp.problem.arrays.measurement;
      const Vector truth = measurement.original().value_or(Signal()).samples;
      VERIFY_AT_MOST(relativeError(sharp.samples, truth), 0.7 * relativeError(measurement.measured().samples, truth));
    }
  }

  void aSignalThatIsSparseInABasisComesBackExactly() {
    Random random(1);
    for (const Index length : {1024, 70'000}) {
      Vector signal = sparseVector(length, 25, random);
      Basis(BasisKind::Dct, {length}).synthesize(signal);
      const Restored filled = restore(withGaps(signal, 0.7));
      QCOMPARE(filled.chosen().prior, "dct");
      VERIFY_AT_MOST(relativeError(filled.samples, signal), 1e-3);
    }
  }

  void unevenTimesAreUsedAsTheyAre() {
    Random random(2);
    Matrix table(60, 2);
    for (double time = 0; auto row : table.rowwise()) {
      time += random.uniform(0.01, 1);
      row << time, 2 + time * (1 - 0.1 * time);
    }
    Matrix gappy = table;
    gappy.col(1) = withGaps(table.col(1), 0.3);
    const Restored filled = restore(gappy);
    QCOMPARE(filled.chosen().prior, "spline");
    VERIFY_AT_MOST(relativeError(filled.samples, table.reshaped()), 1e-6);
    const Restored lines = restore(Matrix{{0, 0}, {1, kNaN}, {10, 20}, {11, 0}}, {.prior = "linear"});
    VERIFY_AT_MOST(std::abs(lines.samples[5] - 2), 1e-12);
  }

  void noiseGetsALambdaWhichMovesKnownSamplesOnlyOnRequest() {
    Random random(4);
    const Vector wave = Vector::NullaryExpr(600, [](Index i) { return std::sin(0.03 * i); });
    const Vector noisy = withGaps(wave + 0.2 * normalVector(600, random), 0.2);
    const Restored filled = restore(noisy);
    QVERIFY(filled.chosen().isNoisy && (noisy.array().isNaN() || noisy.array() == filled.samples.array()).all());
    QVERIFY(restore(noisy, {.denoises = true}).gainOn(wave) > 8);
  }

  void aVolumeLendsToASliceThatIsMissing() {
    const Matrix whole = Matrix::NullaryExpr(16, 16 * 12, [](Index i, Index at) {
      return std::sin(0.5 * i + 0.3 * (at % 16) + 0.4 * std::floor(at / 16.0));
    });
    Matrix gappy = withGaps(whole, 0.3);
    gappy.middleCols(16 * 5, 16).fill(kNaN);
    Array volume = Array::ofMatrix("volume", gappy);
    volume.shape = {16, 16, 12};
    VERIFY_AT_MOST(relativeError(restore(volume).samples, whole.reshaped()), 0.03);
  }

  void aBlurIsUndoneAboutTheKernelsMiddle() {
    // Lopsided, so that a flip or a shift would show.
    const Matrix kernel =
        Matrix{{0, 0, 0, 1, 2}, {0, 0, 1, 0, 0}, {0, 1, 1, 0, 0}, {0, 1, 0, 0, 0}, {0, 1, 0, 0, 0}} / 8;
    const Matrix sharp = flatShapes(44) + Vector::LinSpaced(44, 0, 40).replicate(1, 44);
    Random random(5);
    const Matrix blurred = Matrix::NullaryExpr(40, 40, [&](Index i, Index j) {
      return sharp.block(i, j, 5, 5).cwiseProduct(kernel.reverse()).sum() + random.normal();
    });
    const ArrayLocation file = fileWith(Array::ofMatrix("kernel", kernel));
    for (const Method method : {Method::Auto, Method::Pda}) {
      const Restored deblurred = restore(blurred, {.blur = file}, {.solver = {.method = method}});
      VERIFY_AT_MOST(relativeError(deblurred.samples, sharp.block(2, 2, 40, 40).reshaped()), 0.025);
      QVERIFY(deblurred.gainOn(sharp.block(2, 2, 40, 40)) > 3);
    }
    QVERIFY(refusalOf([&] {
              restore(Matrix::Ones(4, 20), {.layout = Signal::Layout::Image, .blur = file});
            }).contains("5×5, which is larger"));
    QVERIFY(refusalOf([&] { restore(Vector::Ones(30), {.blur = file}); }).contains("a single axis"));
    for (const auto& shape : kNames<BlurShape>) {
      const Matrix made = blurKernel(shape.value, 6, 30, true);
      QVERIFY(std::abs(made.sum() - 1) < 1e-12 && made.isApprox(made.reverse()));
    }
  }

  void flatShapesAndSpikesComeBackFromKSpace() {
    const Restored shapes = restore(flatShapes(40), {.pattern = SamplingPattern::Radial, .lines = 12},
                                    {.model = {.kind = ModelKind::BasisPursuit, .prior = "isotropic-tv"}});
    VERIFY_AT_MOST(relativeError(shapes.samples, flatShapes(40).reshaped()), 2e-3);
    Random random(6);
    const Vector spikes = sparseVector(255, 6, random);
    const Restored found = restore(spikes, {.keep = 0.3, .pattern = SamplingPattern::Random});
    QCOMPARE(found.chosen().prior, "l1");
    VERIFY_AT_MOST(relativeError(found.samples, spikes), 1e-3);
  }

  void coilMapsAreFoundFromTheCentre() {
    const Extent extent{48, 40, 4};
    const Vector image = flatShapes(48).leftCols(40).reshaped();
    Eigen::MatrixXcd maps = Eigen::MatrixXcd::NullaryExpr(extent.area(), 4, [](Index at, Index coil) {
      const std::complex<double> place((at % 48 - 24) / 24.0, (std::floor(at / 48.0) - 20) / 20);
      return std::polar(std::exp(-std::norm(place - std::polar(1.0, std::numbers::pi * coil / 2)) / 3),
                        coil + coil * place.real() / 3);
    });
    maps.rowwise().normalize();
    Indices all(extent.area());
    std::iota(all.begin(), all.end(), 0);
    const Vector rows = FourierOperator(extent, all, maps.reshaped(), 1).product(image);
    const KSpace full{extent, rows.head(extent.size()) + std::complex(0.0, 1.0) * rows.tail(extent.size())};
    std::erase_if(all, [](Index point) { return point % 2 == 1 && std::abs(point % 48 - 24) > 9; });
    const Eigen::MatrixXcd found = estimateCoilMaps(full.only(all), progress_).reshaped(extent.area(), 4);
    for (const Index pixel : supportOf(image)) QVERIFY(std::abs(found.row(pixel).dot(maps.row(pixel))) > 0.995);

    const Restored restored = restore(full.only(all).toArray("k"), {.fourier = true});
    VERIFY_AT_MOST(relativeError(restored.problem.arrays.measurement->samplesOf(restored.result.x), image), 0.05);
    QCOMPARE(solved(problemIn(arraysOf(restored.problem.arrays))).x, restored.result.x);
    std::erase_if(all, [](Index point) { return point % 2 == 1; });
    QVERIFY(
        refusalOf([&] { restore(full.only(all).toArray("k"), {.fourier = true}); }).contains("fully sampled centre"));
    std::erase(all, 20 * 48 + 24);
    QVERIFY(refusalOf([&] {
              restore(full.only(all).toArray("k"), {.fourier = true});
            }).contains("centre of k-space is not sampled"));
  }

  void aStrokeMarksWhatLiesUnderIt() {
    Signal picture{{5, 6}, Vector::Zero(30)};
    applyDamage(picture, "2,2,2,4,0.5;5,6,5,6,1");
    QCOMPARE(supportOf(picture.samples.array().isNaN().cast<double>()), (Indices{6, 11, 16, 24, 28, 29}));
    Signal series{{9}, Vector::Zero(9)};
    applyDamage(series, "3,5");
    QVERIFY(refusalOf([&] { applyDamage(series, "40,50"); }).contains("beyond the last sample"));
    QCOMPARE(supportOf(series.samples.array().isNaN().cast<double>()), (Indices{2, 3, 4}));
    QVERIFY(refusalOf([&] { applyDamage(series, "3,x"); }).contains("\"3,x\""));
  }

  void oddLittleSignalsAreFilledIn() {
    Random random(8);
    for (int trial = 0; trial < trialsOf(40); ++trial) {
      Matrix gappy = withGaps(
          trial % 5 == 0 ? Matrix::Constant(30, 1, 7)
                         : normalMatrix(1 + random.below(40), trial % 2 == 0 ? 1 : 2 + random.below(12), random),
          random.uniform());
      gappy.row(random.below(gappy.rows())).fill(7);
      const Restored filled = restore(gappy);
      QVERIFY2(isSolved(filled.result.report.status) && maxAbs(filled.samples) < 30,
               qPrintable(QString("%1 %2").arg(trial).arg(filled.chosen().prior.c_str())));
    }
  }
};

PDSCOPE_TEST(TestRestoration, QCoreApplication)
#include "test_restoration.moc"
