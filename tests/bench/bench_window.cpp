// How smooth the window stays on a large problem: bench_window [ROWS COLUMNS]. Run it on a quiet machine.

#include <QApplication>
#include <QEventLoop>
#include <QTimer>
#include <fmt/format.h>

#include "ui/plots/plot_view.h"
#include "ui/widgets/theme.h"
#include "ui/window/main_window.h"

using namespace pdscope;

namespace {

/// Runs the event loop, and notes the frames painted and the longest time it did not answer.
class Meter : public QObject {
 public:
  explicit Meter(QWidget* plot) { plot->installEventFilter(this); }

  struct Reading {
    double seconds = 0;
    double longestStall = 0;
    int frames = 0;
  };

  Reading runUntil(const std::function<bool(double seconds)>& done) {
    reading_ = {};
    const Stopwatch clock;
    QEventLoop loop;
    QTimer pulse;
    pulse.setTimerType(Qt::PreciseTimer);
    connect(&pulse, &QTimer::timeout, this, [&] {
      const double now = clock.seconds();
      reading_.longestStall = std::max(reading_.longestStall, now - std::exchange(reading_.seconds, now));
      if (done(now)) loop.quit();
    });
    pulse.start(1);
    loop.exec();
    return reading_;
  }

  bool eventFilter(QObject* /*watched*/, QEvent* event) override {
    if (event->type() == QEvent::Paint) ++reading_.frames;
    return false;
  }

 private:
  Reading reading_;
};

void measureRun(MainWindow& window, Meter& meter, Method method) {
  Workspace& workspace = window.workspace();
  workspace.setSettings({.solver = {.method = method}});
  workspace.run();
  const auto isGoing = [&] {
    const Run* run = workspace.runs().scratch();
    return run != nullptr && run->state.report.method == method && run->state.report.status == Status::Running;
  };
  const auto measuring = meter.runUntil([&](double) { return isGoing() || workspace.settled(); });
  const auto solveFor = [&](double duration) {
    return meter.runUntil([&](double seconds) {
      if (workspace.activity() == Activity::Idle) workspace.run();
      return seconds > duration;
    });
  };
  // A frame is painted only when there is a new epoch, so the solver limits the first figure. The second is the
  // window's own limit, as when the user pans while it solves.
  const auto live = solveFor(2);
  QTimer repaint;
  QObject::connect(&repaint, &QTimer::timeout, &window, [&] {
    for (PlotView* view : window.findChildren<PlotView*>()) view->setPlot(view->plot());
  });
  repaint.start(16);
  const auto forced = solveFor(2);
  repaint.stop();

  double longestStop = 0;
  for (int trial = 0; trial < 5; ++trial) {
    workspace.run();
    solveFor(0.2 + 0.037 * trial);
    workspace.stop();
    longestStop = std::max(longestStop, meter.runUntil([&](double) { return workspace.settled(); }).seconds);
  }
  fmt::print("{:<12}{:>14.1f}{:>16.1f}{:>12.0f}{:>11.0f}\n", labelOf(method), live.frames / live.seconds,
             forced.frames / forced.seconds,
             1000 * std::max({measuring.longestStall, live.longestStall, forced.longestStall}), 1000 * longestStop);
}

}  // namespace

int main(int argc, char** argv) {
  const QApplication application(argc, argv);
  const QStringList arguments = QApplication::arguments();
  const GeneratorSpec spec{.rows = arguments.value(1, "4000").toInt(), .cols = arguments.value(2, "16000").toInt()};
  installStyle();
  MainWindow window;
  window.resize(1280, 720);
  window.show();
  Workspace& workspace = window.workspace();
  QObject::connect(&workspace, &Workspace::failed, [](const QString& message) { qFatal("%s", qPrintable(message)); });
  Meter meter(window.findChild<PlotView*>("Reconstruction plot"));
  meter.runUntil([](double seconds) { return seconds > 0.3; });
  workspace.setPace(kInfinity);

  for (const char* stage : {"Generating", "Generating again in mid-run"}) {
    const LoadedProblem* before = workspace.loaded();
    workspace.load(spec);
    const auto reading =
        meter.runUntil([&](double) { return workspace.loaded() != before && workspace.runs().scratch(); });
    fmt::print("{} {}×{}: {:.2f} s, longest stall {:.0f} ms\n", stage, spec.rows, spec.cols, reading.seconds,
               1000 * reading.longestStall);
  }
  fmt::print("\n{:<12}{:>14}{:>16}{:>12}{:>11}\n", "method", "new frames/s", "most frames/s", "stall (ms)",
             "stop (ms)");
  for (const Method method : {Method::Auto, Method::Pda, Method::Block, Method::Coordinate})
    measureRun(window, meter, method);
}
