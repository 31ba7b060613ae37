// How soon the plots answer a move of the σ slider: bench_drag [ROWS COLUMNS]. Run it on a quiet machine.

#include <QApplication>
#include <QSlider>
#include <fmt/format.h>

#include "core/studies/race.h"
#include "ui/widgets/theme.h"
#include "ui/window/main_window.h"

using namespace pdscope;

namespace {

/// Notes that a widget is being painted.
struct PaintWatch : QObject {
  bool eventFilter(QObject* /*watched*/, QEvent* event) override {
    painted |= event->type() == QEvent::Paint;
    return false;
  }

  bool painted = false;
};

void waitUntil(const std::function<bool()>& done) {
  while (!done()) QCoreApplication::processEvents(QEventLoop::WaitForMoreEvents);
}

std::string medianAndWorst(std::vector<double> seconds) {
  std::ranges::sort(seconds);
  return fmt::format("{:.0f} / {:.0f}", 1000 * seconds[seconds.size() / 2], 1000 * seconds.back());
}

void measureDrag(MainWindow& window, Method method) {
  Workspace& workspace = window.workspace();
  workspace.adoptSettings({.solver = {.method = method}});
  waitUntil([&] { return workspace.settled(); });
  const Stopwatch resting;
  while (workspace.preparesDrag()) QCoreApplication::processEvents(QEventLoop::WaitForMoreEvents);
  const double restSeconds = resting.seconds();
  PaintWatch watch;
  window.findChild<QWidget*>("Left plot")->installEventFilter(&watch);
  int deliveries = 0;
  QObject::connect(&workspace.runs(), &RunList::changed, &watch, [&] {
    ++deliveries;
    watch.painted = false;
  });

  std::vector<double> first;
  std::vector<double> whole;
  Index epochs = 0;
  // Up to a factor of two on each side of the suggestion.
  for (const int place : {-6, 6, -4, 4, -2, 2, -1, 1, 0}) {
    deliveries = 0;
    const Stopwatch clock;
    window.findChild<QSlider*>("σ slider")->setValue(place);
    waitUntil([&] { return deliveries > 0 && watch.painted; });
    first.push_back(clock.seconds());
    waitUntil([&] { return !workspace.runs().scratch()->going() && watch.painted; });
    whole.push_back(clock.seconds());
    epochs = workspace.runs().scratch()->state.report.epochs;
  }
  fmt::print("{:<18}{:>16}{:>16}{:>10}{:>12.1f}\n", labelOf(method), medianAndWorst(first), medianAndWorst(whole),
             epochs, restSeconds);
  std::fflush(stdout);
}

void measureTunedRace(Workspace& workspace) {
  const auto race = [&] { return workspace.studies().results<TunedRace>(); };
  const Stopwatch clock;
  workspace.startStudy(TunedRace::kKind);
  waitUntil([&] { return race() != nullptr && !race()->standings().empty(); });
  const double first = clock.seconds();
  waitUntil([&] { return race()->standings().size() == race()->entrants.size(); });
  const double untuned = clock.seconds();
  waitUntil([&] { return !workspace.studies().running(); });
  fmt::print(
      "A tuned race: the first standing after {:.2f} s, one for each method after {:.1f} s, and all tuned after {:.1f} "
      "s.\n",
      first, untuned, clock.seconds());
}

}  // namespace

int main(int argc, char** argv) {
  const QApplication application(argc, argv);
  const QStringList arguments = QApplication::arguments();
  installStyle();
  MainWindow window;
  window.resize(1280, 720);
  window.show();
  Workspace& workspace = window.workspace();
  QObject::connect(&workspace, &Workspace::failed, [](const QString& message) { qFatal("%s", qPrintable(message)); });
  workspace.setPace(kInfinity);
  workspace.load(GeneratorSpec{.rows = arguments.value(1, "1000").toInt(), .cols = arguments.value(2, "4000").toInt()});
  waitUntil([&] { return workspace.settled(); });

  fmt::print(
      "Milliseconds until painted, median / worst, once the window has rested for the seconds in the last column.\n");
  fmt::print("{:<18}{:>16}{:>16}{:>10}{:>12}\n", "method", "first points", "whole curve", "epochs", "rest");
  for (const Settings& entrant : RaceField::of(workspace.loaded()->problem, {}, methodsListed({})).entrants)
    measureDrag(window, entrant.solver.method);
  measureTunedRace(workspace);
}
