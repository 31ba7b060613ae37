// A slice from its views: the sinogram as a measurement.

#include "core/arrays/array_checks.h"
#include "core/base/text.h"
#include "core/measurements/measurement_kind.h"
#include "core/measurements/scan_reading.h"
#include "core/operators/projector.h"

namespace pdscope {
namespace {

constexpr const char* kSinogramMember = "sample_sinogram";
constexpr const char* kAnglesMember = "sample_angles";
constexpr const char* kGeometryMember = "sample_scan";  // the axis, the two distances of a fan, and the share of views

// Attenuation is never negative, but a phase or a difference of two scans can be.
bool showsAttenuation(const Sinogram& sinogram) {
  return sinogram.values.cwiseMin(0).sum() > -0.2 * sinogram.values.cwiseMax(0).sum();
}

Signal backProjected(const Sinogram& sinogram) {
  const ScanGeometry& scan = sinogram.scan;
  Signal image{.extent = {scan.side, scan.side, scan.slices, scan.slices > 1},
               .samples = sinogram.filteredBackProjection(),
               .sliceAxis = 0};
  if (showsAttenuation(sinogram)) image.samples = image.samples.cwiseMax(0);
  return image;
}

class Tomography final : public Measurement {
 public:
  explicit Tomography(Scan scan)
      : Measurement(backProjected(scan.sinogram), std::move(scan.original), BasisKind::Dct),
        sinogram_(std::move(scan.sinogram)) {
    // SPDHG takes runs of neighbouring rows, and each run should see the object from all sides.
    const Sinogram spread = sinogram_.interleaved();
    a_ = std::make_shared<Projector>(spread.scan);
    b_ = spread.values.reshaped();
    setKnownShare(scan.shareOfViews);
  }

  std::vector<Array> arrays() const override {
    const ScanGeometry& scan = sinogram_.scan;
    std::vector<Array> members = Measurement::arrays();
    members.insert(members.end(),
                   {Array::ofMatrix(kSinogramMember, sinogram_.values), Array::ofVector(kAnglesMember, scan.degrees),
                    Array::ofVector(kGeometryMember,
                                    Vector{{scan.axis, scan.sourceToAxis, scan.sourceToDetector, knownShare()}})});
    return members;
  }

  std::string description() const override {
    return fmt::format("{} from {}{}", measured().description(), caption(),
                       sinogram_.scan.isFan() ? ", in a fan beam" : "");
  }
  bool isDirect() const override { return false; }
  std::string caption() const override { return counted(sinogram_.viewCount(), "view"); }
  std::map<std::string, double> findings() const override {
    return {{"axis", sinogram_.scan.axis},
            {"arc", sinogram_.scan.arc()},
            {"views", static_cast<double>(sinogram_.viewCount())}};
  }

  bool hasSteepSpectrum() const override { return false; }
  Matrix spectrum(Index frame) const override {
    const Matrix views = sinogram_.slice(frame);
    const Index side = views.rows();
    return Matrix::NullaryExpr(side, side, [&](Index row, Index t) { return views(t, row * views.cols() / side); });
  }

  Domain domain() const override {
    const ScanGeometry& scan = sinogram_.scan;
    return {.extent = {scan.side, scan.side, scan.slices}, .isNonnegative = showsAttenuation(sinogram_)};
  }
  std::shared_ptr<const LinearSystem> system(Progress& progress) const override {
    return std::make_shared<LinearSystem>(a_, b_, progress);
  }
  std::shared_ptr<const Vector> estimate(const LinearSystem& /*system*/, Progress& /*progress*/) const override {
    return std::make_shared<const Vector>(measured().samples);
  }
  const char* plainMethod() const override { return "Back-projection"; }
  const char* plainMethodInWords() const override { return "filtered back-projection"; }
  const char* causesOfMisfit() const override { return "Check the angles and the axis."; }

  Vector unknownsOf(const Signal& signal) const override { return signal.samples; }
  Vector samplesOf(Vector x) const override { return a_->withinDisc(x); }
  Signal signalOf(Vector x, bool /*noisy*/) const override {
    Signal image = measured();
    image.samples = a_->withinDisc(x);
    return image;
  }

  // Every fifth view of the middle slice is held out, and λ is the one that predicts those best.
  PriorTrial priorTrial(Progress& progress) const override {
    constexpr Index kParts = 5;
    constexpr Index kEpochs = 14;
    const Vector& plain = measured().samples;
    const double spread = spreadOf(plain);
    // Pixels are no exact model of an object, which acts as a little noise.
    const double noise =
        std::hypot(sinogram_.noise(), 0.003 * std::sqrt(b_.squaredNorm() / static_cast<double>(b_.size())));
    const double pixel = sinogram_.scan.isFan() ? sinogram_.scan.sourceToAxis / sinogram_.scan.sourceToDetector : 1;
    const double lambda = noise > 0 ? 0.5 * pixel * noise * std::sqrt(sinogram_.viewCount()) : 1;
    // What a short arc never saw is a guess, and a run need not wait for that part to stand still.
    const double doubt = 0.15 * std::clamp(std::pow(180 / sinogram_.scan.arc(), 1.5), 1.0, 6.0);
    PriorTrial trial{{{"isotropic-tv", {}, lambda, true}}, doubt * spread, {}, kEpochs};
    if (sinogram_.viewCount() < 2 * kParts || b_.isZero(0)) return trial;

    std::array<Indices, 2> sets;
    for (Index rank = 0; const Index view : sinogram_.viewsByAngle())
      sets[rank++ % kParts == kParts / 2 ? 1 : 0].push_back(view);
    const Sinogram middle = sinogram_.withSlice(sinogram_.scan.slices / 2);
    trial.folds = {heldOutData(std::make_shared<Tomography>(Scan{middle.withViews(sets[0]), std::nullopt}),
                               Tomography({middle.withViews(sets[1]), std::nullopt}), std::ssize(sets[1]), progress)};
    return trial;
  }

 private:
  Sinogram sinogram_;  ///< by rising angle
  std::shared_ptr<const Projector> a_;
  Vector b_;
};

std::shared_ptr<Measurement> readTomography(const SignalSource& source, SignalReader& reader) {
  constexpr double kShortArc = 140;
  Scan scan = readScan(source, reader);
  if (const double arc = scan.sinogram.scan.arc(); arc < kShortArc && scan.sinogram.viewCount() > 8)
    reader.notes.push_back(
        fmt::format("warning: the views span only {:.0f}°. Edges that no ray ran along were never seen, so shapes come "
                    "out stretched and blurred there.",
                    arc));
  return std::make_shared<Tomography>(std::move(scan));
}

std::shared_ptr<Measurement> storedTomography(const Dataset& dataset,
                                              Signal /*measured*/,  // NOLINT(performance-unnecessary-value-param)
                                              std::optional<Signal> original, Progress& progress) {
  const Vector numbers = finiteVector(dataset.pick(kGeometryMember), kGeometryMember, progress);
  const Vector degrees = finiteVector(dataset.pick(kAnglesMember), kAnglesMember, progress);
  const Matrix values = *finiteMatrix(dataset.pick(kSinogramMember), kSinogramMember, progress);
  if (numbers.size() != 4 || degrees.size() == 0 || values.cols() % degrees.size() != 0)
    throw InputError("{}: the saved scan is damaged", dataset.path.string());
  const ScanGeometry scan{values.rows(), values.cols() / degrees.size(), degrees, numbers[0], numbers[1], numbers[2]};
  requireSoundScan(scan);
  if (original && original->samples.size() == scan.side * scan.side * scan.slices)
    original->extent = {scan.side, scan.side, scan.slices, scan.slices > 1};
  return std::make_shared<Tomography>(Scan{{scan, values}, std::move(original), numbers[3]});
}

}  // namespace

MeasurementKind tomographyMeasurement() {
  return {"a scan",       declareScan,     [](const SignalSource& source) { return source.isScan(); },
          readTomography, kSinogramMember, storedTomography};
}

}  // namespace pdscope
