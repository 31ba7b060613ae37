// How soon the plots answer a move of the σ slider: bench_drag [ROWS COLUMNS]. Run it on a quiet machine.

#include <QApplication>
#include <QSlider>
#include <fmt/format.h>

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
  fmt::print("{:<12}{:>16}{:>16}{:>10}\n", labelOf(method), medianAndWorst(first), medianAndWorst(whole), epochs);
  std::fflush(stdout);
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

  fmt::print("Milliseconds until painted, median / worst; a whole curve should take 100, or 200 for PDA.\n");
  fmt::print("{:<12}{:>16}{:>16}{:>10}\n", "method", "first points", "whole curve", "epochs");
  for (const auto& method : namesOf<Method>()) measureDrag(window, method.value);
}
