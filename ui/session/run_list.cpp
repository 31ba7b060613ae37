#include "ui/session/run_list.h"

#include "core/algorithms/methods/method.h"
#include "ui/plots/colors.h"
#include "ui/session/undo_step.h"

namespace pdscope {
namespace {

QString nameOfChange(const RunLook& from, const RunLook& to) {
  if (from.name != to.name) return "Rename Run";
  if (from.color != to.color) return "Recolour Run";
  if (from.visible != to.visible) return to.visible ? "Show Run" : "Hide Run";
  return to.kept ? "Keep Run" : "Release Run";
}

}  // namespace

const Run* RunList::find(int id) const {
  const auto found = std::ranges::find(runs_, id, &Run::id);
  return found == runs_.end() ? nullptr : &*found;
}

bool RunList::hasKept() const { return std::ranges::any_of(runs_, &RunLook::kept, &Run::look); }

std::vector<int> RunList::unkept() const {
  std::vector<int> ids;
  for (const Run& run : runs_) {
    if (!run.look.kept && !run.isOverlay()) ids.push_back(run.id);
  }
  return ids;
}

void RunList::setCurrent(int id) {
  if (find(id) == nullptr || std::exchange(currentId_, id) == id) return;
  emit changed();
  emit selected();
}

void RunList::setLook(int id, RunLook look) {
  const Run* run = find(id);
  if (run == nullptr || run->look == look) return;
  look.kept |= look.name != run->look.name || look.color != run->look.color;
  undo_.push(new UndoStep(
      nameOfChange(run->look, look), [this, id, look] { applyLook(id, look, false); },
      [this, id, old = run->look, wasScratch = id == scratchId_] { applyLook(id, old, wasScratch); }));
}

void RunList::applyLook(int id, const RunLook& look, bool mayBeScratch) {
  Run* run = findMutable(id);
  if (run == nullptr) return;  // a race has replaced it since
  run->look = look;
  if (look.kept && id == scratchId_) scratchId_ = 0;
  if (mayBeScratch && scratch() == nullptr && !run->going()) scratchId_ = id;
  emit changed();
}

void RunList::remove(const std::vector<int>& ids) {
  if (std::ranges::none_of(ids, [this](int id) { return find(id) != nullptr; })) return;
  const auto taken = std::make_shared<std::vector<Run>>();
  const auto putBack = [this, taken] {
    for (Run& run : std::exchange(*taken, {})) {
      currentId_ = run.id;
      runs_.insert(std::ranges::upper_bound(runs_, currentId_, {}, &Run::id), std::move(run));
    }
    emit changed();
    emit selected();
  };
  undo_.push(new UndoStep(
      ids.size() == 1 ? "Delete Run" : "Delete Runs", [this, taken, ids] { *taken = take(ids); }, putBack));
}

std::vector<Run> RunList::take(const std::vector<int>& ids) {
  std::vector<Run> taken;
  const int wasCurrent = currentId_;
  for (const int id : ids) {
    markStopped(id);
    const auto found = std::ranges::find(runs_, id, &Run::id);
    if (found == runs_.end()) continue;
    taken.push_back(std::move(*found));
    const auto next = runs_.erase(found);
    if (id == currentId_ && !runs_.empty()) currentId_ = next == runs_.end() ? runs_.back().id : next->id;
    emit removed(id);
  }
  emit changed();
  if (currentId_ != wasCurrent) emit selected();
  return taken;
}

// A method keeps its hue. Its further runs are darker and lighter in turn, and after those they take the spare colours.
QColor RunList::colorFor(Method method) const {
  const QColor own = runColor(static_cast<int>(method));
  const auto shade = [&](float lightness) {
    return QColor(QColor::fromHslF(own.hslHueF(), std::min(own.hslSaturationF(), 0.55F), lightness).rgb());
  };
  QList<QColor> colors{own, shade(own.lightnessF() > 0.5F ? 0.38F : 0.62F),
                       shade(own.lightnessF() > 0.5F ? 0.78F : 0.25F)};
  for (int spare = static_cast<int>(methods().size()); spare < kRunColors; ++spare) colors << runColor(spare);
  return leastUsed(colors);
}

QColor RunList::leastUsed(const QList<QColor>& colors) const {
  return *std::ranges::min_element(colors, {}, [this](const QColor& color) {
    return std::ranges::count(runs_, color, [](const Run& run) { return run.look.color; });
  });
}

int RunList::add(const Settings& settings) {
  runs_.push_back({.id = ++lastId_, .look = {.color = colorFor(settings.solver.method)}, .settings = settings});
  if (current() == nullptr) currentId_ = lastId_;
  emit changed();
  return lastId_;
}

int RunList::addOverlay(const std::filesystem::path& path, RunState state) {
  auto run = std::ranges::find(runs_, path, &Run::overlay);
  if (run == runs_.end()) {
    QList<QColor> spare;
    // From the end, since the first spare colour is close to Coordinate's.
    for (int index = kRunColors - 1; index >= std::ssize(methods()); --index) spare << runColor(index);
    run = runs_.insert(run, {.id = ++lastId_, .look = {.color = leastUsed(spare)}, .overlay = path});
  }
  run->isFollowed = true;
  run->state = std::move(state);
  const int id = run->id;
  if (current() == nullptr) currentId_ = id;
  emit changed();
  return id;
}

int RunList::claimScratch(const Settings& settings, bool followsDrag) {
  if (scratch() == nullptr) scratchId_ = add(settings);
  Run& run = *findMutable(scratchId_);
  run.look.visible = true;
  if (run.settings.solver.method != settings.solver.method) {
    run.look.color = QColor();  // so that its old colour counts as free
    run.look.color = colorFor(settings.solver.method);
  }
  if (!followsDrag) {
    run.before = {};
  } else if (!run.going()) {
    run.before = run.state.history;
  }
  return currentId_ = scratchId_;
}

void RunList::update(int id, RunState state, const Settings& settings) {
  Run* run = findMutable(id);
  if (run == nullptr) return;
  run->settings = settings;
  run->state = std::move(state);
  run->longEpoch = {};
  if (!run->going()) run->before = {};
  if (run->look.kept) emit keptRunAdvanced();
  emit changed();
}

void RunList::markStopped(int id) {
  Run* run = findMutable(id);
  if (run == nullptr || !run->going()) return;
  run->state.report.status = Status::Cancelled;
  run->before = {};
  emit changed();
}

void RunList::markPaused(int id, bool paused) {
  if (Run* run = findMutable(id); run != nullptr && std::exchange(run->paused, paused) != paused) emit changed();
}

void RunList::markLongEpoch(int id, LongEpoch reached) {
  if (Run* run = findMutable(id)) run->longEpoch = reached;
  emit changed();
}

void RunList::dropUnkept() { take(unkept()); }

void RunList::reset(std::vector<Run> runs, std::optional<Index> scratchPlace, std::optional<Index> currentPlace) {
  runs_ = std::move(runs);
  for (Run& run : runs_) {
    if (run.id == 0) run.id = ++lastId_;
    if (run.going()) run.state.report.status = Status::Cancelled;
    run.before = {};
  }
  scratchId_ = scratchPlace ? runs_[*scratchPlace].id : 0;
  currentId_ = runs_.empty() ? 0 : runs_[currentPlace.value_or(0)].id;
  emit changed();
}

}  // namespace pdscope
