#include <QTemporaryDir>

#include <numbers>

#include "core/loading/answer_file.h"
#include "core/loading/signal_file.h"
#include "core/measurements/fourier_samples.h"
#include "core/signals/complex_grid.h"
#include "tests/support/problems.h"
#include "tests/support/test_classes.h"

using namespace pdscope;
using namespace pdscope::testing;

namespace {

using ScanPlane = Eigen::MatrixXcd;
constexpr Index kScanHeight = 25;
constexpr Index kScanWidth = 20;
constexpr Index kScanCoils = 4;

// The transform as a matrix, with the zero frequency and the origin at these places.
ScanPlane scanWaves(Index length, Index zeroFrequency, Index origin) {
  return ScanPlane::NullaryExpr(length, length, [=](Index k, Index r) {
    const auto turns = static_cast<double>((k - zeroFrequency) * (r - origin));
    return std::polar(1 / std::sqrt(length), -2 * std::numbers::pi * turns / static_cast<double>(length));
  });
}

std::complex<double> placeInScan(Index i, Index j) {
  return {2.0 * static_cast<double>(i) / kScanHeight - 1, 2.0 * static_cast<double>(j) / kScanWidth - 1};
}

Matrix scannedObject(Index slice = 0) {
  return Matrix::NullaryExpr(kScanHeight, kScanWidth, [=](Index i, Index j) {
    const std::complex<double> place = placeInScan(i, j);
    return (std::abs(place) < 0.7 ? 1 : 0) -
           (std::abs(place - 0.3 + 0.25 * static_cast<double>(slice)) < 0.25 ? 0.6 : 0);
  });
}

ScanPlane scanMap(Index coil) {
  const auto seenBy = [](Index which, std::complex<double> place) {
    const auto number = static_cast<double>(which);
    return std::polar(std::exp(-std::norm(place - std::polar(1.0, std::numbers::pi * number / 2)) / 2),
                      number + place.real() / 3);
  };
  return ScanPlane::NullaryExpr(kScanHeight, kScanWidth, [&](Index i, Index j) {
    double squares = 0;
    for (Index other = 0; other < kScanCoils; ++other) squares += std::norm(seenBy(other, placeInScan(i, j)));
    return seenBy(coil, placeInScan(i, j)) / std::sqrt(squares);
  });
}

struct ScanConvention {
  Index zeroDown = kScanHeight / 2;
  Index zeroAcross = kScanWidth / 2;
  bool hasOriginFirst = false;

  ScanPlane transform(const ScanPlane& image) const {
    return scanWaves(kScanHeight, zeroDown, hasOriginFirst ? 0 : kScanHeight / 2) * image *
           scanWaves(kScanWidth, zeroAcross, hasOriginFirst ? 0 : kScanWidth / 2).transpose();
  }
};

// An array with the axes in that order: y, x, c for the coils, s for two slices, p for the parts, and 1.
Array scanArray(std::string_view order, const std::function<ScanPlane(Index coil, Index slice)>& planeAt) {
  constexpr Index kArea = kScanHeight * kScanWidth;
  ComplexVector values(kArea * kScanCoils * 2 * 2);
  for (Index plane = 0; plane < 2 * kScanCoils; ++plane)
    values.segment(plane * kArea, kArea) = planeAt(plane % kScanCoils, plane / kScanCoils).reshaped();
  values.tail(values.size() / 2) = values.head(values.size() / 2).imag().cast<std::complex<double>>();
  const Indices all{kScanHeight, kScanWidth, kScanCoils, 2, 2, 1};
  Indices sides;
  Indices strides;
  for (const char letter : order) {
    sides.push_back(all[std::string_view("yxcsp1").find(letter)]);
    strides.push_back(gridStrides(all)[std::string_view("yxcsp1").find(letter)]);
  }
  const ScanPlane ordered = gathered(values, sides, strides).reshaped(sides[0], Eigen::AutoSize);
  Array array = Array::ofMatrix("k", ordered.real());
  if (order.find('p') == std::string_view::npos) array.imaginary = std::make_shared<const Matrix>(ordered.imag());
  array.shape = sides;
  return array;
}

Array scanOf(std::string_view order, const ScanConvention& convention = {}) {
  const bool hasCoils = order.find('c') != std::string_view::npos;
  return scanArray(order, [&](Index coil, Index slice) {
    const ScanPlane image = scannedObject(slice).cast<std::complex<double>>();
    return convention.transform(hasCoils ? ScanPlane(image.cwiseProduct(scanMap(coil))) : image);
  });
}

Array scanMaps(std::string_view order) {
  return scanArray(order, [](Index coil, Index set) { return ScanPlane(scanMap(coil) * (set == 0 ? 1.0 : 0.0)); });
}

}  // namespace

class TestKSpace : public QObject {
  Q_OBJECT

  ArrayLocation saved(const Array& array, const std::string& name) {
    const std::filesystem::path path = folder_.filePath(QString::fromStdString(name)).toStdString();
    writeFile(path, {array}, progress_);
    return {path, ""};
  }

  Problem opened(const Array& space, SignalSource source = {}, const std::string& name = "k.npy") {
    source.signal = saved(space, name);
    source.fourier = true;
    return Problem::of(loadSignal(source, {}, progress_), progress_);
  }

  // All of k-space is there, so this is the image itself.
  static double errorOfZeroFilling(const Problem& problem, Index slice = 0) {
    const Vector& samples = problem.arrays.measurement->measured().samples;
    const Vector wanted = scannedObject(slice).reshaped();
    return samples.size() < (slice + 1) * wanted.size()
               ? kInfinity
               : relativeError(samples.segment(slice * wanted.size(), wanted.size()), wanted);
  }

  static QString notesOf(const Problem& problem) {
    QString text;
    for (const std::string& note : problem.arrays.notes) text += QString::fromStdString(note);
    return text;
  }

 private slots:
  void theAxesAreToldFromTheData() {
    for (const std::string_view order :
         {"yx", "cyx", "yxc", "ycx", "yx1c", "1yxc", "yx1", "yxp", "pyx", "cyxp", "pyxc"}) {
      const Problem problem = opened(scanOf(order));
      QVERIFY2(errorOfZeroFilling(problem) < 0.03, order.data());
      QCOMPARE(problem.arrays.measurement->measured().shape, (Indices{kScanHeight, kScanWidth}));
      QVERIFY(notesOf(problem).contains("Read the axes of k-space as"));
    }
    QVERIFY(notesOf(opened(scanOf("yxc"))).contains("25 frequencies × 20 frequencies × 4 coils (--k-axes kkc)"));
    QVERIFY(refusalOf([&] { opened(scanOf("yxc"), {.kSpaceAxes = "kk"}); }).contains("needs 3 letters"));
  }

  void slicesKeepTheirPlace() {
    for (const std::string_view order : {"scyx", "csyx", "yxsc", "yxcs", "ysxc"}) {
      const Problem problem = opened(scanOf(order));
      QVERIFY2(errorOfZeroFilling(problem, 0) < 0.03 && errorOfZeroFilling(problem, 1) < 0.03, order.data());
      std::string ofImage(order);
      std::erase(ofImage, 'c');
      const Array wanted = scanArray(
          ofImage, [](Index, Index slice) { return ScanPlane(scannedObject(slice).cast<std::complex<double>>()); });
      // Also from the members of a saved workspace.
      const Array written = problemIn(arraysOf(problem.arrays)).arrays.measurement->measured().toArray("x");
      QCOMPARE(written.shape, wanted.shape);
      VERIFY_AT_MOST(relativeError(*written.dense(progress_), *wanted.dense(progress_)), 0.03);
    }
    VERIFY_AT_MOST(errorOfZeroFilling(opened(scanOf("syx")), 1), 1e-12);
    // Made-up coils may have no phase of their own.
    const Array realCoils = scanArray("cyx", [](Index coil, Index) {
      return ScanConvention().transform(
          scannedObject().cwiseProduct(scanMap(coil).cwiseAbs()).cast<std::complex<double>>());
    });
    VERIFY_AT_MOST(errorOfZeroFilling(opened(realCoils)), 0.03);
    QVERIFY(notesOf(opened(realCoils)).contains("give --k-axes skk"));
    QCOMPARE(opened(realCoils, {.kSpaceAxes = "skk"}).domain.extent.channels, kScanCoils);
  }

  void eachSliceIsRestoredFromItsOwnLines() {
    const Problem problem = opened(scanArray("syx", [](Index, Index slice) {
      ScanPlane space = ScanConvention().transform(scannedObject(slice).cast<std::complex<double>>());
      for (const Index line : {1 + slice, 4 + slice, 14 + slice, 17 + slice}) space.col(line).setZero();
      return space;
    }));
    const Result result = solved(problem, {}, {.kind = ModelKind::BasisPursuit, .prior = "tv"});
    const Vector wanted =
        (Matrix(kScanHeight, 2 * kScanWidth) << scannedObject(0), scannedObject(1)).finished().reshaped();
    VERIFY_AT_MOST(relativeError(problem.arrays.measurement->samplesOf(result.x), wanted), 0.01);
  }

  void aThirdAxisOfFrequenciesBecomesSlices() {
    constexpr Index kDepth = 12;
    const Vector profile = (-Eigen::ArrayXd::LinSpaced(kDepth, -2, 1.5).square()).exp();
    const ScanPlane plane = ScanConvention().transform(scannedObject().cast<std::complex<double>>());
    const ScanPlane space = plane.reshaped() * (scanWaves(kDepth, kDepth / 2, kDepth / 2) * profile).transpose();
    Array array = Array::ofMatrix("k", space.real().reshaped(kScanHeight, kScanWidth * kDepth));
    array.imaginary = std::make_shared<const Matrix>(space.imag().reshaped(kScanHeight, kScanWidth * kDepth));
    array.shape = {kScanHeight, kScanWidth, kDepth};
    VERIFY_AT_MOST(relativeError(opened(array).arrays.measurement->measured().samples,
                                 (scannedObject().reshaped() * profile.transpose()).reshaped()),
                   1e-12);
  }

  void missingShiftsAndAnEchoOffCentreAreFound() {
    const ArrayLocation maps = saved(scanMaps("cyx"), "maps.npy");
    for (const ScanConvention& convention :
         {ScanConvention{.hasOriginFirst = true}, {0, 0, false}, {0, 0, true}, {.zeroAcross = 0}, {.zeroDown = 7}}) {
      VERIFY_AT_MOST(errorOfZeroFilling(opened(scanOf("yx", convention), {.real = true})), 1e-12);
      VERIFY_AT_MOST(errorOfZeroFilling(opened(scanOf("cyx", convention), {.coilMaps = maps})), 1e-12);
      const Problem problem = opened(scanOf("cyx", convention));
      VERIFY_AT_MOST(errorOfZeroFilling(problem), 0.03);
      QVERIFY(notesOf(problem).contains("--k-shifts"));
    }
    QVERIFY(!notesOf(opened(scanOf("cyx"))).contains("--k-shifts"));
    const Array plain = scanOf("yx", {0, 0, true});
    VERIFY_AT_MOST(errorOfZeroFilling(opened(plain, {.kSpaceShifts = KSpaceShifts::None})), 1e-12);
    QVERIFY(errorOfZeroFilling(opened(plain, {.kSpaceShifts = KSpaceShifts::Before})) > 1);
  }

  void givenMapsNeedNoCentreLine() {
    const Vector oddLines = Vector::NullaryExpr(kScanWidth, [](Index j) { return static_cast<double>(j % 2); });
    const Problem problem = opened(scanOf("cyx"), {.mask = saved(Array::ofVector("mask", oddLines), "mask.npy"),
                                                   .coilMaps = saved(scanMaps("yxc"), "maps.npy")});
    QCOMPARE(problem.arrays.measurement->knownShare(), 0.5);
    VERIFY_AT_MOST(relativeError(problem.arrays.measurement->samplesOf(solved(problem).x), scannedObject().reshaped()),
                   0.08);
  }

  void bartsMasksAndSetsOfMapsAreTaken() {
    const Array mask = scanArray("1yx", [](Index, Index) {
      ScanPlane ones = ScanPlane::Ones(kScanHeight, kScanWidth);
      ones.topRows(5).setZero();
      return ones;
    });
    const Problem masked = opened(scanOf("1yxc"), {.mask = saved(mask, "mask.cfl")}, "k.cfl");
    QCOMPARE(masked.arrays.measurement->knownShare(), 0.8);
    QCOMPARE(masked.arrays.measurement->measured().shape, (Indices{1, kScanHeight, kScanWidth}));
    const Problem mapped = opened(scanOf("yx1c"), {.coilMaps = saved(scanMaps("yx1cs"), "maps.cfl")}, "k.cfl");
    VERIFY_AT_MOST(errorOfZeroFilling(mapped), 1e-6);
    QVERIFY(notesOf(mapped).contains("2 sets"));
    QVERIFY(refusalOf([&] {
              opened(scanOf("cyx"), {.coilMaps = saved(scanMaps("yx"), "maps.npy")});
            }).contains("with 4 coils"));
  }

 private:
  QTemporaryDir folder_;
  Progress progress_;
};

PDSCOPE_TEST(TestKSpace, QCoreApplication)
#include "test_k_space.moc"
