#include "core/measurements/measurement_kind.h"
#include "core/operators/projector.h"
#include "tests/core/models/restoring.h"
#include "tests/support/refusals.h"
#include "tests/support/test_classes.h"

using namespace pdscope;
using namespace pdscope::testing;

namespace {

constexpr Index kDetector = 48;

// Lengths are in pixels, from the axis.
struct Ellipse {
  double down;
  double across;
  double halfHeight;
  double halfWidth;
  double density;

  // The length of the line through a point in a direction of length 1 that lies inside.
  double chord(std::complex<double> point, std::complex<double> direction) const {
    const auto scaled = [this](std::complex<double> z) {
      return std::complex(z.real() / halfWidth, z.imag() / halfHeight);
    };
    const std::complex<double> p = scaled(point - std::complex(across, down));
    const std::complex<double> d = scaled(direction);
    const double along = (p * std::conj(d)).real();
    return 2 * std::sqrt(std::max(along * along - std::norm(d) * (std::norm(p) - 1), 0.0)) / std::norm(d);
  }
};

constexpr std::array kEllipses{Ellipse{1, -2, 17, 13, 1}, Ellipse{-6, 1, 4, 6, 0.8}, Ellipse{8, -4, 3, 3, -0.6}};

Matrix imageOfEllipses() {
  constexpr Index kFine = 8;
  Matrix image = Matrix::Zero(kDetector, kDetector);
  const auto placeOf = [](Index k) { return (static_cast<double>(k) + 0.5) / kFine - 0.5 - kDetector / 2.0; };
  for (Index i = 0; i < kFine * kDetector; ++i) {
    for (Index j = 0; j < kFine * kDetector; ++j) {
      for (const Ellipse& e : kEllipses) {
        if (std::hypot((placeOf(i) - e.down) / e.halfHeight, (placeOf(j) - e.across) / e.halfWidth) < 1)
          image(i / kFine, j / kFine) += e.density / (kFine * kFine);
      }
    }
  }
  return image;
}

// From the closed form, with a row for each angle.
Matrix viewsOfEllipses(const ScanGeometry& scan) {
  return Matrix::NullaryExpr(scan.degrees.size(), scan.side, [&](Index view, Index column) {
    const std::complex<double> detector = std::polar(1.0, -scan.degrees[view] * std::numbers::pi / 180);
    const std::complex<double> toSource = detector * std::complex(0.0, 1.0);
    const std::complex<double> point = (static_cast<double>(column) - scan.axis) * detector;
    const std::complex<double> ray = scan.isFan() ? point - scan.sourceToDetector * toSource : toSource;
    double sum = 0;
    for (const Ellipse& e : kEllipses) sum += e.density * e.chord(point, ray / std::abs(ray));
    return scan.isFan() ? sum * scan.sourceToAxis / scan.sourceToDetector : sum;
  });
}

ScanGeometry scanOver(double arc, Index views, double axis = kDetector / 2.0) {
  return {kDetector, 1, Vector::LinSpaced(views + 1, 0, arc).head(views), axis};
}

ScanGeometry inFanBeam(ScanGeometry scan) {
  scan.sourceToAxis = 90;
  scan.sourceToDetector = 120;
  return scan;
}

}  // namespace

class TestTomography : public QObject, Restoring {
  Q_OBJECT

  static double axisOf(const Restored& restored) { return restored.problem.arrays.measurement->findings().at("axis"); }
  static double errorOf(const Vector& samples) { return relativeError(samples, imageOfEllipses().reshaped()); }

 private slots:
  void viewsOfEllipsesHaveTheirClosedForm() {
    for (const ScanGeometry& scan : {scanOver(360, 23), scanOver(180, 8, 21.3), inFanBeam(scanOver(360, 23, 25.5))}) {
      const Vector views = Projector(scan).product(imageOfEllipses().reshaped());
      VERIFY_AT_MOST(relativeError(views, viewsOfEllipses(scan).transpose().reshaped()), 0.025);
    }
  }

  void everyWayToApplyTheProjectorIsOneMatrix() {
    Random random(2);
    for (int trial = 0; trial < 8; ++trial) {
      const Index side = 11 + 3 * trial;
      ScanGeometry scan{side, 1 + trial % 2, 200 * normalVector(5, random), random.uniform() * (side - 1)};
      scan.degrees.head(2) << 45, 90;
      const Projector a(trial % 4 < 2 ? scan : inFanBeam(scan));
      Matrix entries = Matrix::Zero(a.rows(), a.cols());
      for (Index j = 0; j < a.cols(); ++j) a.addProduct({j, 1}, Vector::Ones(1), entries.col(j));
      const Vector x = normalVector(a.cols(), random);
      const Vector y = normalVector(a.rows(), random);
      VERIFY_AT_MOST(relativeError(a.product(x), entries * x), 1e-12);
      VERIFY_AT_MOST(relativeError(a.adjointProduct(y), entries.transpose() * y), 1e-12);
      Vector rays(side + 3);
      a.transposed(progress_)->adjoint({side - 1, rays.size()}, x, rays);
      VERIFY_AT_MOST(relativeError(rays, (entries * x).segment(side - 1, rays.size())), 1e-12);
    }
  }

  void fewViewsBeatBackProjectionAndShowTheirAxis() {
    const Restored found = restore(viewsOfEllipses(scanOver(180, 12, 22.4)), {.radon = true});
    VERIFY_AT_MOST(std::abs(axisOf(found) - 22.4), 0.1);
    VERIFY_AT_MOST(errorOf(found.samples), std::min(0.08, errorOf(found.plain) / 2));

    const Restored fan =
        restore(viewsOfEllipses(inFanBeam(scanOver(360, 21, 25))), {.radon = true, .arc = 360, .fan = "90, 120"});
    VERIFY_AT_MOST(std::abs(axisOf(fan) - 25), 0.2);
    VERIFY_AT_MOST(errorOf(fan.samples), 0.08);
  }

  void autoReachesTheOptimumOfTheGeneralAlgorithm() {
    const Matrix views = viewsOfEllipses(scanOver(180, 6))(Eigen::indexing::all, Eigen::seqN(0, kDetector / 3, 3));
    const SignalSource source{.radon = true, .axis = 8};
    Settings settings{.model = {.lambda = 2, .kind = ModelKind::Lasso}, .solver = {.tolerance = 1e-7, .prove = true}};
    const Restored special = restore(views, source, settings);
    settings.solver.algorithm = "halpern-pdhg";
    const Restored general = restore(views, source, settings);
    VERIFY_STATUS(special.result, Status::Optimal);
    VERIFY_STATUS(general.result, Status::Optimal);
    VERIFY_AT_MOST(relativeError(special.samples, general.samples), 1e-3);
  }

  void intensitiesWithDeadPixelsGiveTheSameSlice() {
    const Matrix gains = Vector::LinSpaced(kDetector, 900, 1100).transpose();
    Matrix counts = (-viewsOfEllipses(scanOver(180, 16)) / 30).array().exp() * gains.replicate(16, 1).array() + 50;
    counts.col(20).setZero();
    counts(3, 30) = kNaN;
    const Restored found = restore(counts, {.radon = true,
                                            .flat = fileWith(Array::ofMatrix("flat", gains.array() + 50)),
                                            .dark = fileWith(Array::ofVector("dark", Vector::Constant(1, 50)))});
    VERIFY_AT_MOST(errorOf(30 * found.samples), 0.08);
  }

  void aDataExchangeFileGivesEachSlice() {
    const SignalSource source{.signal = {PDSCOPE_TEST_DATA "/io/exchange.h5", ""}, .radon = true};
    const Problem problem = Problem::of(loadSignal(source, {}, progress_), progress_);
    const Vector x = solved(problem, {.tolerance = kSignalTolerance}).x;
    // The file holds a disc on the axis, whose density is 0.1 in the first slice and 0.2 in the second.
    const Signal slices = signalOfAnswer(problem, {}, x);
    QCOMPARE(slices.extent, (Extent{16, 16, 2, true}));
    VERIFY_AT_MOST(std::abs(slices.samples[8 * 16 + 8] - 0.1), 0.01);
    VERIFY_AT_MOST(std::abs(slices.samples[256 + 8 * 16 + 8] - 0.2), 0.02);

    const auto again = storedMeasurement({"saved", "", {}, problem.arrays.measurement->arrays()}, progress_);
    QCOMPARE(again->system(progress_)->b(), problem.system->b());
    QCOMPARE(again->findings(), problem.arrays.measurement->findings());
  }

  void aFaultyScanIsRefusedWithItsCause() {
    const ScanGeometry scan = scanOver(180, 20);
    const Matrix views = viewsOfEllipses(scan);
    const auto with = [this](const Vector& angles) {
      return SignalSource{.radon = true, .angles = fileWith(Array::ofVector("angles", angles))};
    };
    VERIFY_REFUSED(restore(views, with(scan.degrees.head(19))), "19 angles, but the sinogram has 20 rows");
    VERIFY_REFUSED(restore(views, with(scan.degrees / 57.3)), "radians");
    VERIFY_REFUSED(restore(views.transpose(), with(scan.degrees)), "transposed");
    VERIFY_REFUSED(restore(views.transpose(), {.radon = true}), "transposed");
    VERIFY_REFUSED(restore(Matrix((-views / 30).array().exp()), {.radon = true}), "looks like intensities");
    VERIFY_REFUSED(restore(views, {.radon = true, .axis = 60}), "off the detector");
    VERIFY_REFUSED(restore(views, {.radon = true, .fan = "90"}), "two distances");
  }
};

PDSCOPE_TEST(TestTomography, QCoreApplication)
#include "test_tomography.moc"
