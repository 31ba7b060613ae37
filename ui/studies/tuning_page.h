#pragma once

#include <QPushButton>

#include "ui/panels/study_page.h"
#include "ui/widgets/form.h"

namespace pdscope {

/// A study with a point that did best, which a button adopts.
template <class Kind>
class TuningPage : public StudyPage {
 protected:
  /// The settings, and a few words on them.
  using Best = std::optional<std::pair<Settings, QString>>;

  TuningPage(Workspace& workspace, const QString& what) : StudyPage(workspace, Kind()) {
    describe(useBest_, "Use the best " + what, "Solve with the one that did best.");
    row().addWidget(useBest_);
    connect(useBest_, &QPushButton::clicked, this, [this] {
      if (const Best found = best(*results<Kind>())) this->workspace().adoptSettings(found->first);
    });
  }

  virtual Best best(const Kind& study) const = 0;

 private:
  void showResults(const Study& study) override {
    const Best found = best(static_cast<const Kind&>(study));
    useBest_->setEnabled(found.has_value());
    useBest_->setText(found ? "Use the best" + found->second : "None is solved");
  }

  QPushButton* useBest_ = new QPushButton;
};

template <class Kind>
std::unique_ptr<Study> newTuningStudy(const LoadedProblem& /*loaded*/, const Settings& settings,
                                      std::span<const Run> /*runs*/) {
  auto study = std::make_unique<Kind>();
  study->settings = tunableSettings(settings);
  return study;
}

/// Whether the steps of the settings in hand mean what they do in a study with these.
inline bool hasSameBlocks(const StudyContext& context, const Settings& studied) {
  return context.settings != nullptr && context.scale && context.settings->solver.method == studied.solver.method &&
         context.settings->solver.blockWidth == studied.solver.blockWidth;
}

inline Series markersAt(const QString& name, const QColor& color, Series::Style style, QList<QPointF> points) {
  std::ranges::sort(points, {}, &QPointF::x);
  std::vector<double> xs;
  std::vector<double> ys;
  for (const QPointF point : points) {
    xs.push_back(point.x());
    ys.push_back(point.y());
  }
  return {name, color, style, samplesOf(std::move(xs)), samplesOf(std::move(ys))};
}

}  // namespace pdscope
