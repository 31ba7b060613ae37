#pragma once

#include "ui/session/document.h"
#include "ui/session/json_fields.h"
#include "ui/session/study_entry.h"

/// The keys of a workspace file's JSON. Files outlive the code, so a key may be added here but never renamed.
namespace pdscope::json {

template <>
struct Fields<Measures> {
  static void visit(auto& measures, auto field) {
    for (const auto& quantity : kNames<Quantity>) {
      auto&& member = measures[quantity.value];
      field(std::string(quantity.name).c_str(), member);
    }
  }
};

template <>
struct Fields<Event> {
  static void visit(auto& event, auto field) {
    field("epoch", event.epoch);
    field("kind", event.kind);
    field("text", event.text);
  }
};

template <>
struct Fields<Report> {
  static void visit(auto& report, auto field) {
    field("status", report.status);
    field("model", report.model);
    field("method", report.method);
    field("algorithm", report.algorithm);
    field("epochs", report.epochs);
    field("passes", report.passes);
    field("seconds", report.seconds);
    field("sigma", report.sigma);
    field("suggested_sigma", report.suggestedSigma);
    field("step_condition", report.stepCondition);
    field("measures", report.measures);
    field("least_error", report.leastError);
    field("least_error_epoch", report.leastErrorEpoch);
    field("noise_level", report.noiseLevel);
    field("svds", report.svds);
    field("blocks", report.blocks);
    field("fixed_blocks", report.fixedBlocks);
    field("counted", report.counted);
    field("events", report.events);
    field("advice", report.advice);
  }
};

template <>
struct Fields<Run> {
  static void visit(auto& run, auto field) {
    field("name", run.look.name);
    field("color", run.look.color);
    field("visible", run.look.visible);
    field("kept", run.look.kept);
    field("settings", run.settings);
    field("overlay", run.overlay);
    field("has_epochs", run.state.hasEpochs);
    field("steered", run.state.steered);
    field("report", run.state.report);
  }
};

template <>
struct Fields<Curve> {
  static void visit(auto& curve, auto field) {
    field("quantity", curve.quantity);
    field("of_average", curve.ofAverage);
    field("reading", curve.reading);
  }
};

template <>
struct Fields<Zoom> {
  static void visit(auto& zoom, auto field) {
    field("x_low", zoom.x.low);
    field("x_high", zoom.x.high);
    field("y_low", zoom.y.low);
    field("y_high", zoom.y.high);
  }
};

template <>
struct Fields<Views> {
  static void visit(auto& views, auto field) {
    field("left", views.left);
    field("right", views.right);
    field("abscissa", views.abscissa);
    field("logarithmic_x", views.logarithmicX);
    field("epoch", views.epoch);
    field("frame", views.frame);
    field("reconstruction", views.reconstruction);
    field("path", views.path);
    field("dual", views.dual);
    field("study", views.study);
    field("draws_curve", views.drawsCurve);
    field("other_scales", views.otherScales);
    std::vector keys{kLeftZoom, kRightZoom, kReconstructionZoom, kSpectrumZoom, kDualZoom, kSupportZoom};
    for (const StudyEntry& study : studyEntries()) {
      for (const StudyEntry::Pane& pane : study.panes) keys.push_back(pane.zoom);
    }
    for (const char* key : keys) {
      Zoom zoom = views.zoom(key);
      field(key, zoom);
      if constexpr (requires { views.zooms.clear(); }) views.zooms[key] = zoom;
    }
  }
};

template <>
struct Fields<Document> {
  static void visit(auto& document, auto field) {
    field("settings", document.settings);
    field("runs", document.runs);
    field("scratch", document.scratch);
    field("current", document.current);

    field("views", document.views);
    field("pace", document.pace);
    field("note", document.note);
  }
};

}  // namespace pdscope::json
