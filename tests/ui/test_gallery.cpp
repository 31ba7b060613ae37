// Each entry of the gallery is held to its caption, after the epochs that its pace allows in ten seconds.
#include <QTemporaryDir>

#include "core/models/regression/regression.h"
#include "core/studies/draws.h"
#include "core/studies/geometry.h"
#include "core/studies/phase_transition.h"
#include "core/studies/step_plane.h"
#include "core/studies/width_sweep.h"
#include "tests/support/test_classes.h"
#include "tests/ui/window_driver.h"

using namespace pdscope;

namespace {

// What the window shows of an entry that has run.
struct Shown {
  const Report& report(int run) const { return driver.runs()[run].state.report; }
  const std::vector<Record>& records(int run) const { return driver.runs()[run].state.history.records(); }
  Index epochs(int run) const { return report(run).epochs; }
  double error(int run) const { return report(run).measures.signalError; }
  double gap(int run) const { return report(run).measures.feasibilityGap; }
  const Problem& problem() const { return driver.window.workspace().loaded()->problem; }
  bool allOptimal() const {
    return std::ranges::all_of(driver.runs(),
                               [](const Run& run) { return run.state.report.status == Status::Optimal; });
  }
  bool agree() const {
    return allOptimal() && std::ranges::all_of(driver.runs(), [this](const Run& run) {
             return std::abs(run.state.report.measures.objective / report(0).measures.objective - 1) < 1e-3;
           });
  }
  /// In decibels, from a tally such as "PSNR 31.2 dB · Biharmonic 29.0 dB".
  double gainOverPlainMethod() const {
    const QStringList parts = driver.text("Tally").split(" · ");
    return parts.at(0).section(' ', -2, -2).toDouble() - parts.at(1).section(' ', -2, -2).toDouble();
  }
  template <class Kind>
  const Kind& study() const {
    return *driver.window.workspace().studies().results<Kind>();
  }
  /// The non-zeros and the signal error after this is typed into a field.
  Measures after(const QString& field, const QString& value) const {
    driver.click("Auto");
    if (!driver.settles()) return {};
    driver.type(field, value);
    return driver.settles() ? driver.state().report.measures : Measures();
  }

  WindowDriver& driver;
};

using Claim = std::function<bool(const Shown&)>;

bool blocksLead(const Shown& shown) {
  return shown.allOptimal() && shown.epochs(0) > 3 * std::max(shown.epochs(1), shown.epochs(2));
}

Claim errorRisesAfter(Index epoch) {
  return [epoch](const Shown& shown) {
    const Report& report = shown.report(0);
    return report.leastErrorEpoch < epoch && shown.error(0) > 1.1 * report.leastError &&
           shown.gap(0) < shown.records(0)[report.leastErrorEpoch].x.feasibilityGap;
  };
}

bool stallsOnOneEntry(const Shown& shown) {
  const Measures& early = shown.records(0)[150].x;
  const Measures& late = shown.records(0)[600].x;
  return shown.allOptimal() && late.signalError > 0.8 * early.signalError && shown.error(0) < 1e-7 &&
         shown.driver.find<QWidget>(kDualPane)->isVisible();
}

bool recoversUnderTheCurve(const Shown& shown) {
  const auto& phase = shown.study<PhaseTransition>();
  return std::ranges::all_of(std::array{6, 12, 18}, [&](Index column) {
    return std::abs(phase.measuredEdge(column) - predictedEdge(phase.ratioAt(column), false)) < 0.06;
  });
}

bool isQuickestAlongTheLine(const Shown& shown) {
  const auto& plane = shown.study<StepPlane>();
  const double condition = plane.conditionAt(plane.best()->column, plane.best()->row);
  return condition > 0.4 && condition < 3 && plane.cells.back().outcome.status == Status::Diverged;
}

bool findsTheFourCauses(const Shown& shown) {
  const Workspace& workspace = shown.driver.window.workspace();
  const Vector effects = regressionOf(shown.problem())
                             ->modelOfResult(*workspace.resultInHand(), workspace.settings().model)
                             .effects.cwiseAbs();
  return effects.head(4).minCoeff() > 4 * effects.tail(26).maxCoeff();
}

std::map<QString, Claim> claims() {
  return {
      {"A picture", [](const Shown& s) { return s.gainOverPlainMethod() > 0.5; }},
      {"A phantom", [](const Shown& s) { return s.error(0) < 0.02 && s.gainOverPlainMethod() > 20; }},
      {"A slice", [](const Shown& s) { return s.gainOverPlainMethod() > 10; }},
      {"Undoing", [](const Shown& s) { return s.gainOverPlainMethod() > 4; }},
      {"A chord", [](const Shown& s) { return s.gainOverPlainMethod() > 15; }},
      {"Shapes", [](const Shown& s) { return s.error(0) < s.records(0)[0].x.signalError / 3; }},
      {"Steps in noise",
       [](const Shown& s) {
         return s.epochs(1) == 1 && s.error(0) < 1.1 * s.error(1) && s.error(1) < s.records(0)[0].x.signalError / 3;
       }},
      {"A race to find", blocksLead},
      {"A race on cosines", blocksLead},
      {"Noisy data: when", errorRisesAfter(100)},
      {"Noisy data with no", errorRisesAfter(500)},
      {"A smooth wave", errorRisesAfter(100)},
      {"Low rank plus",
       [](const Shown& s) {
         return s.allOptimal() && s.error(1) < 1e-4 && s.report(1).svds < s.report(0).svds &&
                plotIn(s.driver, kLeftPane).x.label == "SVDs";
       }},
      {"Why a run stalls", stallsOnOneEntry},
      {"Where recovery", recoversUnderTheCurve},
      {"The corner",
       [](const Shown& s) {
         return s.allOptimal() && countNonzeros(s.study<Geometry>().optimum()) == 1 &&
                !s.driver.find<QWidget>(kLeftPane)->isVisible();
       }},
      {"The plane", isQuickestAlongTheLine},
      {"How wide",
       [](const Shown& s) {
         const auto& points = s.study<WidthSweep>().points;
         return 4 * points.front().outcome.epochs < points.back().outcome.epochs;
       }},
      {"The order",
       [](const Shown& s) { return s.allOptimal() && 4 * s.epochs(1) < s.epochs(0) && s.epochs(0) < s.epochs(2); }},
      {"A matrix of zeros",
       [](const Shown& s) { return isSolved(s.report(1).status) && s.epochs(0) > 10 * s.epochs(1); }},
      {"One run",
       [](const Shown& s) {
         const auto median = [&](Index entrant) { return s.study<ManyDraws>().summary(entrant).epochs.median; };
         return median(0) > median(1) && median(1) > median(2);
       }},
      {"Many coordinates",
       [](const Shown& s) { return s.allOptimal() && s.epochs(1) < 2 * s.epochs(0) && s.epochs(3) > 5 * s.epochs(0); }},
      {"Steps that vary",
       [](const Shown& s) { return s.gap(0) > s.gap(1) && s.gap(1) > s.gap(2) && s.epochs(3) < s.epochs(2); }},
      {"Coefficients", [](const Shown& s) { return s.agree() && s.gap(0) < 1e-5; }},
      {"A model from a table", findsTheFourCauses},
      {"The lasso",
       [](const Shown& s) {
         return s.agree() && s.after("λ", "15").nonzeros > 150 && s.after("λ", "2000").signalError > 0.3;
       }},
      {"Spikes within", [](const Shown& s) { return s.agree() && s.after("δ", "15").nonzeros > 250; }},
      {"Spikes from Fourier", [](const Shown& s) { return s.allOptimal() && s.error(1) < 1e-6; }},
      {"Eight signals", [](const Shown& s) { return s.error(0) < 1e-6 && s.error(1) > 0.05; }},
      {"A linear program", [](const Shown& s) { return s.agree(); }},
      {"Moving mass",
       [](const Shown& s) {
         return s.records(0)[5].x.nonzeros > 5000 && s.report(0).measures.nonzeros < 2000 &&
                s.report(1).measures.nonzeros == 399;
       }},
      {"Neighbours", [](const Shown& s) { return s.report(0).status == Status::Optimal; }}};
}

}  // namespace

class TestGallery : public QObject {
  Q_OBJECT

  QTemporaryDir folder_;

 private slots:
  void initTestCase() { prepareApplication(folder_.path()); }

  void anEntryKeepsItsPromise_data() {
    QTest::addColumn<int>("place");
    for (int place = 0; place < std::ssize(gallery()); ++place)
      QTest::newRow(qPrintable(gallery()[place].variants[0].title)) << place;
  }

  void anEntryKeepsItsPromise() {
    QFETCH(int, place);
    Example example = gallery()[place].variants[0];
    const std::map<QString, Claim> all = claims();
    const auto claim =
        std::ranges::find_if(all, [&](const auto& each) { return example.title.startsWith(each.first); });
    QVERIFY2(claim != all.end(), "The entry has no claim to check");
    for (Settings& run : example.runs)
      run.solver.maxEpochs = std::min(run.solver.maxEpochs, static_cast<Index>(std::min(10 * example.pace, 1e4)));
    example.pace = kInfinity;
    // No caption speaks of a tuned race's standings, and they take long.
    if (example.title.startsWith("A matrix of zeros")) example.study.reset();

    WindowDriver driver;
    driver.window.workspace().loadExample(example);
    QVERIFY(driver.settles());
    QCOMPARE(driver.text("Caption"), example.watchFor);
    QString endings = driver.text("Tally");
    for (const Run& run : driver.runs()) endings += '\n' + toQString(summaryOf(run.state.report));
    QVERIFY2(claim->second({driver}), qPrintable(endings));
  }
};

PDSCOPE_TEST(TestGallery, QApplication)
#include "test_gallery.moc"
