#pragma once

#include <QJsonArray>
#include <QJsonObject>

#include "core/base/error.h"
#include "ui/figures/convergence_plot.h"
#include "ui/figures/reconstruction.h"
#include "ui/session/document.h"
#include "ui/session/study_entry.h"

namespace pdscope {

/// Every JSON value that differs from `value` in one place, where it holds `junk`.
inline std::vector<QJsonValue> spoiled(const QJsonValue& value, const QJsonValue& junk) {
  std::vector<QJsonValue> all{junk};
  const auto spoilAt = [&](auto container, const auto& place) {
    for (const QJsonValue& inner : spoiled(QJsonValue(container[place]), junk)) {
      container[place] = inner;
      all.emplace_back(container);
    }
  };
  for (const QString& key : value.toObject().keys()) spoilAt(value.toObject(), key);
  if (!value.toArray().isEmpty()) spoilAt(value.toArray(), 0);
  return all;
}

/// Whether it opens; if so, its plots are made too.
inline bool opensAndPlots(const Dataset& dataset) {
  try {
    Progress progress;
    const Document document = documentOf(dataset, progress);
    for (const Run& run : document.runs) {
      summaryOf(run.state.report);
      convergencePlot(document.loaded.get(), document.runs, &run, document.views.left, document.views);
      reconstructionOf(document.loaded.get(), &run, {}, snapshotAt(run.state, document.views.epoch).get());
    }
    for (const auto& study : document.studies) plotsOfStudy(*study, {});
    return true;
  } catch (const InputError&) {
    return false;
  }
}

}  // namespace pdscope
