#include "core/commands/tiles.h"
#include "core/measurements/damage_mosaic.h"
#include "core/measurements/measurement_kind.h"
#include "core/measurements/picture_tiles.h"
#include "core/operators/convolution.h"
#include "core/signals/noise.h"
#include "core/validation/prior_choice.h"
#include "tests/core/models/restoring.h"
#include "tests/support/refusals.h"
#include "tests/support/test_classes.h"

using namespace pdscope;
using namespace pdscope::testing;

class TestRepairs : public QObject, Restoring {
  Q_OBJECT

  static Matrix ripples(Index height, Index width) {
    return Matrix::NullaryExpr(height, width, [](Index i, Index j) {
      return 100 + 40 * std::sin(0.21 * i + 0.13 * j) + 30 * std::cos(0.17 * j);
    });
  }

  void verifyItIsStored(const Measurement& measurement) {
    const auto again = storedMeasurement({"saved", {}, {}, measurement.arrays()}, progress_);
    QCOMPARE(again->description(), measurement.description());
    QCOMPARE(again->domain().extent, measurement.domain().extent);
    QCOMPARE(again->system(progress_)->correlation(), measurement.system(progress_)->correlation());
  }

 private slots:
  void noiseIsMeasuredAndRemoved() {
    Random random(1);
    const Matrix truth = ripples(48, 48) + flatShapes(48);
    Matrix noisy = truth + 10 * normalMatrix(48, 48, random);
    const Restored whole = restore(noisy, {.denoises = true});
    QVERIFY(std::abs(whole.problem.arrays.tuning->noise - 10) < 1.2);
    QVERIFY2(whole.gainOn(truth) > 5, qPrintable(QString::number(whole.gainOn(truth))));
    noisy.row(8).fill(kNaN);
    QVERIFY(restore(noisy, {.denoises = true}).gainOn(truth) > 4);
    for (double& pixel : noisy.reshaped()) pixel = random.below(8) == 0 ? kNaN : pixel;
    const Restored scattered = restore(noisy, {.denoises = true});
    VERIFY_AT_MOST(std::abs(scattered.problem.arrays.tuning->noise - 10), 2);
    VERIFY_AT_MOST(2, scattered.gainOn(truth));
  }

  void clippedPeaksComeBackBeyondTheirBounds() {
    const Vector truth =
        Vector::NullaryExpr(1500, [](Index i) { return std::sin(0.13 * i) + 0.6 * std::sin(0.31 * i + 1); });
    const Vector clipped = truth.cwiseMax(-1.2).cwiseMin(1.1);
    const Restored restored = restore(clipped, {.declips = true});
    QCOMPARE(restored.plain, clipped);
    QCOMPARE(Vector(restored.samples.cwiseMax(-1.2).cwiseMin(1.1)), clipped);
    QVERIFY2(restored.gainOn(truth) > 15, qPrintable(QString::number(restored.gainOn(truth))));
    verifyItIsStored(*restored.problem.arrays.measurement);
    VERIFY_REFUSED(restore(truth, {.declips = true}), "nothing in it is clipped");

    const Matrix picture = ripples(40, 40);
    QVERIFY(restore(picture.cwiseMin(150), {.declips = true}).gainOn(picture) > 6);
  }

  void aKernelWithThreeAxesConvolvesAsItsDefinitionSays() {
    Random random(2);
    for (const Extent blurred : {Extent{2, 3, 2, true}, Extent{7, 6, 5, true}}) {
      const Matrix kernel = normalMatrix(3, 8, random);  // 3×2×4
      const Extent sharp = extentBeforeBlur(blurred, kernel, 4);
      const Vector x = normalVector(sharp.size(), random);
      const Vector wanted = Vector::NullaryExpr(blurred.size(), [&](Index at) {
        double sum = 0;
        for (Index k = 0; k < kernel.size(); ++k)
          sum +=
              kernel(k) *
              x[at % blurred.height + 2 - k % 3 + (at / blurred.height % blurred.width + 1 - k / 3 % 2) * sharp.height +
                (at / blurred.area() + 3 - k / 6) * sharp.area()];
        return sum;
      });
      const auto a = convolutionWith(kernel, blurred, 4);
      QVERIFY(a->product(x).isApprox(wanted));
      QVERIFY(std::abs(a->adjointProduct(wanted).dot(x) / wanted.squaredNorm() - 1) < 1e-12);
      QVERIFY(a->column(sharp.size() / 2).isApprox(a->product(Vector::Unit(sharp.size(), sharp.size() / 2))));
    }
  }

  void aBlurredImageSettlesAtTheOptimumThatIsProved() {
    Random random(5);
    const Matrix kernel = (Matrix(3, 3) << 1, 3, 0, 2, 6, 1, 0, 2, 1).finished() / 16;
    const Matrix truth = flatShapes(18).rightCols(17);
    Matrix seen = convolutionWith(kernel, {16, 15})->product(truth.reshaped()).reshaped(16, 15);
    seen = (seen + 3 * normalMatrix(16, 15, random)).cwiseAbs();
    seen(4, 5) = kNaN;
    const SignalSource source{.blur = fileWith(Array::ofMatrix("kernel", kernel)), .blurOrigin = BlurOrigin::Middle};
    for (const bool isCounts : {false, true}) {
      Settings settings{.model = {.nonnegative = isCounts,
                                  .lambda = isCounts ? 0.05 : 1,
                                  .kind = isCounts ? fromName<ModelKind>("poisson") : ModelKind::Lasso}};
      const Restored settled = restore(seen, source, settings);
      QCOMPARE(settled.result.report.algorithm, "fourier-admm");
      settings.solver = {.tolerance = 1e-5, .prove = true};
      const Restored proved = restore(seen, source, settings);
      VERIFY_STATUS(proved.result, Status::Optimal);
      VERIFY_AT_MOST(relativeError(settled.samples, proved.samples), 3e-3);
    }
  }

  void aStackIsDeblurredThroughItsSlices() {
    const Vector box = Vector::NullaryExpr(
        1000, [](Index at) { return at % 10 > 3 && at / 10 % 10 < 6 && at / 100 > 4 ? 120.0 : 20.0; });
    const Restored restored =
        restore(Signal{{10, 10, 10}, box}.toArray("stack"),
                {.noiseLevel = 0.5,
                 .blur = fileWith(Signal{{3, 3, 3}, Vector::Constant(27, 1.0 / 27)}.toArray("psf")),
                 .blursFirst = true});
    const Measurement& measurement = *restored.problem.arrays.measurement;
    const Vector& truth = measurement.original().value().samples;
    QVERIFY((restored.samples - truth).norm() < 0.3 * (measurement.measured().samples - truth).norm());
    verifyItIsStored(measurement);
  }

  void aTraceOnABaselineGivesItsSpikes() {
    Random random(3);
    const Vector kernel = Vector::NullaryExpr(30, [](Index i) { return std::exp(-0.2 * i); });
    Vector spikes = Vector::Zero(600);
    Vector trace = 5 + 0.03 * normalVector(600, random).array();
    for (Index at = 20; at < 560; at += 25 + random.below(40))
      trace.segment(at, 30) += (spikes[at] = random.uniform(1, 2)) * kernel;
    SignalSource source{.blur = fileWith(Array::ofVector("kernel", kernel))};
    const Restored unaided = restore(trace, source);
    QCOMPARE(unaided.problem.arrays.tuning->candidates[0].prior, "l1");
    VERIFY_AT_MOST(relativeError(Vector(unaided.samples.array() - 5 / kernel.sum()), spikes), 0.1);
    source.prior = "l1";
    QVERIFY((restore(trace, source).samples - spikes).norm() < 0.1 * spikes.norm());
    QCOMPARE(baselinesOf({{600}, 5 + normalVector(600, random).array()}).size(), 0);
  }

  void aLargePictureIsSolvedAroundItsDamageOnly() {
    const Matrix truth = ripples(700, 720);
    Signal picture{{700, 720}, truth.reshaped()};
    for (Index k = 0; k < 100; ++k) picture.samples.segment((k + 620) * 700 + k, 3).fill(kNaN);
    picture.samples[699] = kNaN;
    std::optional<Signal> original;
    const std::shared_ptr<const Measurement> mosaic = mosaicOfDamage(picture, original);
    QVERIFY(mosaic && mosaic->domain().extent.size() < 20'000);
    QCOMPARE(mosaic->samplesOf(mosaic->unknownsOf({{700, 720}, truth.reshaped()})), Vector(truth.reshaped()));
    QVERIFY(maxAbs(mosaic->samplesOf(*mosaic->estimate(*mosaic->system(progress_), progress_)) - truth.reshaped()) <
            12);
    verifyItIsStored(*mosaic);
  }

  // Two rounds in the gaps take the four tilings of one round on the whole. Gaps lie at the edges and corners too.
  void shrinkingTheGapsAloneGivesWhatTheWholeWould() {
    Random random(3);
    for (const Extent extent : {Extent{5, 7}, Extent{70, 90}, Extent{300, 20, 3}, Extent{40, 45, 2}}) {
      const auto x = std::make_shared<const Vector>(normalVector(extent.size(), random));
      const Domain domain{.extent = extent, .isColour = extent.channels == 3, .estimate = x};
      const std::shared_ptr<const Shrinkage> whole = priorNamed("local").make(domain).shrinkage;
      Indices gaps;
      for (Index at = 0; at < extent.size(); ++at) {
        if (at == 0 || at + 1 == extent.size() || random.below(150) == 0) gaps.push_back(at);
      }
      Vector stale = *x;
      stale(gaps).fill(9);
      const std::unique_ptr<GapShrinkage> inGaps = whole->inGaps(stale, gaps);
      Vector mean = Vector::Zero(std::ssize(gaps));
      for (int round = 1; round <= 3; ++round) {
        Vector fills = (*x)(gaps);
        inGaps->apply(fills, 0.8);
        if (round > 1) mean += fills / 2;
      }
      Vector wanted = *x;
      Shrinkage::Memory memory;
      whole->apply(wanted, 0.8, memory);
      VERIFY_AT_MOST(maxAbs(mean - wanted(gaps)), 1e-5);
    }
  }

  void aPhotographGetsAShortTrialAndADrawingTheFullOne() {
    Random random(4);
    const auto scratched = [](Matrix picture) {
      for (Index k = 0; k < 117; ++k) picture.col(k).segment(k, 3).fill(kNaN);
      return picture;
    };
    const Matrix photograph = (ripples(120, 120) + flatShapes(120) + normalMatrix(120, 120, random)).array().round();
    const Restored mended = restore(scratched(photograph));
    QCOMPARE(mended.chosen().prior, "local");
    QCOMPARE(mended.problem.arrays.tuning->candidates.size(), 2);
    VERIFY_AT_MOST(0.5, mended.gainOn(photograph));
    QVERIFY(restore(scratched(flatShapes(120))).problem.arrays.tuning->of("isotropic-tv") != nullptr);
  }

  void tilesTogetherGiveTheWholePicture() {
    Random random(5);
    const Matrix truth = ripples(64, 100);
    Matrix seen = truth;
    for (double& pixel : seen.reshaped()) pixel = random.below(10) == 0 ? kNaN : pixel;
    const auto tiles = std::make_shared<PictureTiles>(
        Signal{{64, 100}, seen.reshaped()}, Signal{{64, 100}, truth.reshaped()},
        std::vector<PictureTiles::Tile>{{{0, 16, 64, 84}, {0, 48, 64, 52}}, {{0, 0, 64, 80}, {0, 0, 64, 48}}});
    Problem problem = Problem::of(problemOfSignal({}, tiles, {}, kInfinity, progress_), progress_);
    std::vector<std::string> notes;
    Problem cutShort = problem;
    solveOtherTiles(cutShort, {.solver = {.maxEpochs = 1}}, notes, progress_);
    QCOMPARE(std::ranges::count(notes, "Not every tile was solved to its end."), 1);
    notes.clear();
    solveOtherTiles(problem, {}, notes, progress_);
    const Vector samples = signalOfAnswer(problem, {}, solved(problem, {}).x).samples;
    const Restored whole = restore(seen, {.prior = "local"});
    QVERIFY(notes.size() == 1 && notes[0].starts_with("The picture was solved in 2 tiles."));
    VERIFY_AT_MOST((samples - truth.reshaped()).norm(), 1.2 * (whole.samples - truth.reshaped()).norm());
    VERIFY_AT_MOST(maxAbs(problem.arrays.measurement->plainSamplesOf(*problem.domain.estimate) - whole.plain), 1e-3);
  }

  void tilesShareTheLambdaOfAPriorThatWasNotTuned() {
    Matrix seen = ripples(32, 64);
    seen.leftCols(32) *= 10;
    const auto tiles = std::make_shared<PictureTiles>(
        Signal{{32, 64}, seen.reshaped()}, std::nullopt,
        std::vector<PictureTiles::Tile>{{{0, 32, 32, 32}, {0, 32, 32, 32}}, {{0, 0, 32, 32}, {0, 0, 32, 32}}});
    const Problem typical =
        Problem::of(problemOfSignal({.denoises = true}, tiles, {}, kInfinity, progress_), progress_);
    const auto otherTileWith = [&](const Settings& settings) {
      Problem problem = typical;
      std::vector<std::string> notes;
      solveOtherTiles(problem, settings, notes, progress_);
      return Vector(problem.arrays.measurement->samplesOf(Vector::Zero(32 * 32)).head(32 * 32));
    };
    Settings settings{.model = {.kind = ModelKind::Lasso, .prior = "dct"}};
    const Vector byDefault = otherTileWith(settings);
    settings.model.lambda = capabilitiesOf(typical, settings.model).parameter.value_or(Regularization()).suggested;
    QVERIFY(byDefault.isApprox(otherTileWith(settings), 1e-9));
  }

  void aLargePictureWithoutDamageIsNotSolvedWhole() {
    const Extent extent{1500, 2700};
    Signal picture{extent, Vector::LinSpaced(extent.size(), 0, 1)};
    std::optional<Signal> original;
    const std::shared_ptr<Measurement> mosaic = mosaicOfDamage(picture, original);
    QVERIFY(mosaic && mosaic->domain().extent.size() < 10'000);
    QVERIFY(mosaic->samplesOf(Vector::Zero(mosaic->domain().extent.size())) == mosaic->measured().samples);
  }

  void eachPixelOfALargePictureHasOneTile() {
    const Extent extent{1500, 2700};
    Signal picture{extent, Vector::Zero(extent.size())};
    std::optional<Signal> original;
    QVERIFY(!PictureTiles::of(picture, original, false));
    const std::shared_ptr<PictureTiles> tiles = PictureTiles::of(picture, original, true);
    QVERIFY(tiles && tiles->domain().extent.size() < 1'500'000);
    Eigen::ArrayXXi owners = Eigen::ArrayXXi::Zero(extent.height, extent.width);
    for (const auto& [seen, own] : tiles->tiles()) {
      owners.block(own.top, own.left, own.height, own.width) += 1;
      QCOMPARE(seen.left, std::max<Index>(own.left - 32, 0));
      QCOMPARE(seen.top + seen.height, std::min(own.top + own.height + 32, extent.height));
    }
    QVERIFY((owners == 1).all());
  }

  void notesSayWhatAFillOrAScoreIsWorth() {
    const auto says = [](const Restored& restored, std::string_view words) {
      return std::ranges::any_of(restored.problem.arrays.notes,
                                 [&](const std::string& note) { return note.find(words) != std::string::npos; });
    };
    Vector series = ripples(200, 1);
    const Restored marked = restore(series, {.damage = "50,60"});
    QVERIFY(says(marked, "really damaged") && !says(marked, "extrapolation"));
    series.tail(20).fill(kNaN);
    QVERIFY(says(restore(series), "A gap of 20 samples lies at an end"));
    const Restored unstarted = restore(series, {.prior = "local"}, {.solver = {.timeLimit = 1e-9}});
    QVERIFY2(unstarted.result.report.advice.find("before its first epoch") != std::string::npos,
             unstarted.result.report.advice.c_str());
  }

  // A mirror image past the end would reverse the phases of the tones.
  void aGapNearAnEndIsFilledAsWellAsAnother() {
    const Vector truth = Vector::NullaryExpr(
        3000, [](Index i) { return std::sin(0.113 * i) + 0.7 * std::sin(0.171 * i + 1) + 0.5 * std::sin(0.39 * i); });
    Vector seen = truth;
    for (const Index first : {60, 1500, 2860}) seen.segment(first, 80).fill(kNaN);
    VERIFY_AT_MOST(maxAbs(restore(seen, {.prior = "local"}).samples - truth), 0.1);
  }
};

PDSCOPE_TEST(TestRepairs, QCoreApplication)
#include "test_repairs.moc"
