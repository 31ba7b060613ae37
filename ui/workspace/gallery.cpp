#include "ui/workspace/gallery.h"

#include "core/generate/experiments.h"
#include "ui/workspace/text.h"

namespace pdscope {
namespace {

Exhibit exhibitOf(const Experiment& experiment) {
  const GeneratorSpec spec = experiment.problem.resolved();
  // A race of four would take minutes.
  std::vector<Settings> runs = experiment.runs;
  std::erase_if(runs, [](const Settings& run) { return run.model.svd == SvdKind::Exact; });
  return {toQString(experiment.title),
          toQString(experiment.group),
          toQString(experiment.watchFor),
          QString("%1, %2×%3, %4 non-zeros")
              .arg(toQString(labelOf(spec.kind)))
              .arg(spec.rows)
              .arg(spec.cols)
              .arg(spec.nonzeros.value_or(0)),
          experiment.problem,
          runs};
}

Exhibit exhibitOf(SignalExample example, double keep, const QString& what, const QString& watchFor) {
  return {toQString(labelOf(example)),
          "Signals",
          watchFor,
          QString("%1, from %2% of its samples, in the DCT").arg(what).arg(100 * keep),
          SignalSource{.example = example, .keep = keep},
          {{.solver = {.tolerance = kSignalTolerance}}}};
}

}  // namespace

const std::vector<Exhibit>& gallery() {
  static const std::vector<Exhibit> all = [] {
    std::vector<Exhibit> exhibits;
    for (const Experiment& experiment : paperExperiments()) exhibits.push_back(exhibitOf(experiment));
    exhibits.push_back(exhibitOf(SignalExample::Picture, 0.3, "A 512×512 colour picture",
                                 "The sky and the hills come within a few epochs, and the edges sharpen last."));
    exhibits.push_back(
        exhibitOf(SignalExample::Sound, 0.3, "A second of sound",
                  "The strongest partials are found first. Zoom in to see the curve pass through the samples."));
    return exhibits;
  }();
  return all;
}

}  // namespace pdscope
