#include "ui/figures/reconstruction.h"

#include <algorithm>

namespace pdscope {

std::shared_ptr<const Snapshot> snapshotAt(const RunState& state, std::optional<Index> epoch) {
  if (!epoch || *epoch >= state.report.epochs || state.replay.frames().empty()) return state.newest;
  return state.replay.frames()[std::max<Index>(state.replay.countUpTo(*epoch) - 1, 0)];
}

Reconstruction reconstructionOf(const LoadedProblem* loaded, const Run* run, const QString& label,
                                const Snapshot* snapshot, Index frame, Index view) {
  if (loaded == nullptr) return {emptyReconstruction()};
  const Presenter& presenter = *loaded->presenter;
  frame = std::max<Index>(std::min(frame, presenter.frames().count - 1), 0);
  if (run == nullptr || snapshot == nullptr) return presenter.pictureAs(view, nullptr, frame);

  const RunState& state = run->state;
  const bool isNewest = snapshot == state.newest.get();
  const bool isResult = isNewest && state.result;  // an overlay has only the snapshot
  const auto x = isResult ? std::shared_ptr<const Vector>(state.result, &state.result->x)
                          : std::make_shared<const Vector>(snapshot->dense(loaded->problem.cols()));
  const IterateView iterate{snapshot,
                            x,
                            isResult ? state.precomputed : presenter.precompute(*x, run->settings.model),
                            label,
                            run->look.color,
                            run->going() || !isNewest,
                            &run->settings};
  Reconstruction picture = presenter.pictureAs(view, &iterate, frame);
  if (isNewest && state.history.refit() != nullptr) picture.plot.title += " (refit)";
  if (!isNewest) picture.plot.title += QString(" at epoch %1").arg(snapshot->epoch);
  return picture;
}

}  // namespace pdscope
