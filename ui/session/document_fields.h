#pragma once

#include "ui/session/document.h"
#include "ui/session/json_fields.h"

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
struct Fields<Steps> {
  static void visit(auto& steps, auto field) {
    field("sigma", steps.sigma);
    field("sigma_exponent", steps.sigmaExponent);
    field("factor", steps.factor);
    field("tau", steps.tau);
  }
};

template <>
struct Fields<Settings> {
  static void visit(auto& settings, auto field) {
    field("nonnegative", settings.model.nonnegative);
    field("lambda", settings.model.lambda);
    field("svd", settings.model.svd);
    field("model", settings.model.kind);
    field("delta", settings.model.delta);
    field("l2", settings.model.l2);
    field("joint", settings.model.joint);
    field("method", settings.solver.method);
    field("block_width", settings.solver.blockWidth);
    field("order", settings.solver.order);
    field("seed", settings.solver.seed);
    field("steps", settings.solver.steps);
    field("tolerance", settings.solver.tolerance);
    field("paper_stop", settings.solver.paperStop);
    field("max_epochs", settings.solver.maxEpochs);
    field("time_limit", settings.solver.timeLimit);
    field("early_stop", settings.solver.earlyStop);
    field("run_on_epochs", settings.solver.runOnEpochs);
  }
};

template <>
struct Fields<GeneratorSpec> {
  static void visit(auto& spec, auto field) {
    field("kind", spec.kind);
    field("rows", spec.rows);
    field("cols", spec.cols);
    field("rank", spec.rank);
    field("nonzeros", spec.nonzeros);
    field("noise", spec.noise);
    field("noise_level", spec.noiseLevel);
    field("seed", spec.seed);
  }
};

template <>
struct Fields<ArrayLocation> {
  static void visit(auto& location, auto field) {
    field("path", location.path);
    field("name", location.name);
  }
};

template <>
struct Fields<ProblemSource> {
  static void visit(auto& source, auto field) {
    field("file", source.file);
    field("a", source.a);
    field("b", source.b);
    field("truth", source.truth);
    field("weights", source.weights);
    field("column", source.column);
    field("response", source.response);
    field("transpose", source.transpose);
    field("centre", source.centre);
    field("scale", source.scale);
    field("model", source.model);
    field("m", source.m);
    field("frame_height", source.frameHeight);
    field("frame_width", source.frameWidth);
    field("frame_axis", source.frameAxis);
    field("c", source.c);
    field("cost", source.cost);
    field("source", source.source);
    field("target", source.target);
    field("points", source.points);
    field("edges", source.edges);
    field("relax", source.relax);
    field("layout", source.layout);
  }
};

template <>
struct Fields<SignalSource> {
  static void visit(auto& source, auto field) {
    field("signal", source.signal);
    field("example", source.example);
    field("layout", source.layout);
    field("mask", source.mask);
    field("mask_marks_missing", source.maskMarksMissing);
    field("truth", source.truth);
    field("keep", source.keep);
    field("noise_level", source.noiseLevel);
    field("seed", source.seed);
    field("basis", source.basis);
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
    field("epochs", report.epochs);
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
    field("steered", run.state.steered);
    field("report", run.state.report);
  }
};

template <>
struct Fields<SweepPoint> {
  static void visit(auto& point, auto field) {
    field("exponent", point.exponent);
    field("report", point.report);
  }
};

template <>
struct Fields<SigmaSweep> {
  static void visit(auto& sweep, auto field) {
    field("settings", sweep.settings);
    field("first", sweep.range.first);
    field("last", sweep.range.last);
    field("sigma_at_exponent_zero", sweep.sigmaAtExponentZero);
    field("points", sweep.points);
  }
};

template <>
struct Fields<Curve> {
  static void visit(auto& curve, auto field) {
    field("quantity", curve.quantity);
    field("of_average", curve.ofAverage);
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
    field("spectrum_zoom", views.spectrumZoom);
    field("left_zoom", views.leftZoom);
    field("right_zoom", views.rightZoom);
    field("reconstruction_zoom", views.reconstructionZoom);
    field("sweep_zoom", views.sweepZoom);
    field("path", views.path);
    field("path_zoom", views.pathZoom);
  }
};

template <>
struct Fields<Document> {
  static void visit(auto& document, auto field) {
    field("settings", document.settings);
    field("runs", document.runs);
    field("scratch", document.scratch);
    field("current", document.current);
    field("sweep", document.sweep);
    field("views", document.views);
    field("pace", document.pace);
    field("note", document.note);
  }
};

}  // namespace pdscope::json
