#include "core/commands/fitting.h"

namespace pdscope {
namespace {

void noteIdleValidationFlags(const Regression& regression, const ModelOptions& options, const GivenFlags& given,
                             std::vector<std::string>& notes) {
  for (const char* flag : {"--folds", "--fold-kind", "--fold-column", "--rule"}) {
    if (options.alpha && given.contains(flag))
      notes.push_back(fmt::format("warning: {} has no effect here; with --alpha there is no cross-validation", flag));
  }
  if (options.alpha) return;
  if (!regression.table().folds.empty()) {
    const Index groups = std::ranges::max(regression.table().folds) + 1;
    if (given.contains("--fold-kind"))
      notes.emplace_back("warning: --fold-kind has no effect here; the data has folds of its own");
    if (options.dealsGroups && options.folds > groups)
      notes.push_back(fmt::format("There are too few groups for {} folds, so each of the {} is held out alone.",
                                  options.folds, groups));
  } else if (options.folds > regression.table().a.rows()) {
    notes.push_back(fmt::format("There are too few rows for {} folds, so each of the {} is held out alone.",
                                options.folds, regression.table().a.rows()));
  }
}

CrossValidation crossValidated(const Problem& problem, Settings& settings, std::vector<std::string>& notes,
                               Progress& progress) {
  const Regression& regression = *regressionOf(problem);
  CrossValidation study = CrossValidation::of(settings);
  naming(problem.arrays.name, [&] {
    Progress limited(&progress);
    limited.allow(settings.solver.timeLimit - regression.setupSeconds());
    study.run(problem, limited, [] {});
  });
  if (study.points.empty()) study.points.push_back(study.null);
  if (const std::string& dates = regression.table().datedBy;
      !dates.empty() && !settings.model.foldKind && regression.table().folds.empty())
    notes.push_back(fmt::format("The rows are in the order of {}, {} (--fold-kind).", dates,
                                study.areConsecutive
                                    ? "so each fold holds consecutive rows"
                                    : "but the folds are random, since one run of rows holds a whole class"));
  // No time is left for another method, so the model stays that of the validation, and bears its name.
  if (study.wasInterrupted) settings.solver = {.timeLimit = settings.solver.timeLimit};
  if (settings.solver.method != Method::Auto)
    notes.push_back(
        fmt::format("The cross-validation is by proximal Newton steps. {} solves the model at the chosen α, from zero.",
                    labelOf(settings.solver.method)));
  settings.model.alpha = study.chosenBy(settings.model.rule).alpha;
  return study;
}

}  // namespace

Model validatedModel(const Problem& problem, Settings& settings, const GivenFlags& given,
                     std::optional<CrossValidation>& study, std::vector<std::string>& notes, Progress& progress) {
  const Regression& regression = *regressionOf(problem);
  noteIdleValidationFlags(regression, settings.model, given, notes);
  const Stopwatch clock;
  if (!settings.model.alpha) study = crossValidated(problem, settings, notes, progress);
  Model model = study && settings.solver.method == Method::Auto
                    ? regression.startingAt(settings, study->chosenBy(settings.model.rule).coefficients)
                    : regression.model(settings);
  model.setupSeconds += clock.seconds();
  return model;
}

void concludeFit(const Problem& problem, const std::optional<CrossValidation>& study, const Progress& progress,
                 Report& report) {
  if (study && study->wasInterrupted) {
    report.status = progress.cancelled() ? Status::Cancelled : Status::TimeLimit;
    report.advice = "The model is the best of the part of the path that was validated.";
  }
  if (report.status == Status::Unbounded) throw InputError("{}: {}", problem.arrays.name, report.advice);
}

ReportFields fieldsOfFit(const Regression& regression, const LinearModel& model, const ModelOptions& options,
                         const CrossValidation* study) {
  const RegressionTable& table = regression.table();
  ReportFields fields{{"family", std::string(nameOf(table.family))},
                      {"rows", table.a.rows()},
                      {"alpha", model.alpha},
                      {"l1_ratio", options.l1Ratio},
                      {"intercept", model.intercept}};
  for (const char* key : {"alpha_min", "alpha_1se", "fold_kind", "cv_error", "cv_null_error", "cv_line_error"})
    fields[key] = {};
  if (study == nullptr) return fields;
  const CrossValidation::Point& point = study->nearest(model.alpha);
  fields["alpha_min"] = study->chosenBy(AlphaRule::LeastError).alpha;
  fields["alpha_1se"] = study->chosenBy(AlphaRule::OneStandardError).alpha;
  if (table.folds.empty())
    fields["fold_kind"] = std::string(nameOf(study->areConsecutive ? FoldKind::Consecutive : FoldKind::Random));
  fields["cv_error"] = point.error;
  fields["cv_null_error"] = study->null->error;
  fields["cv_line_error"] = errorOfStraightLines(regression.problem(), *study);
  if (table.classes.empty()) return fields;
  fields["cv_accuracy"] = accuracyOf(regression.problem(), point.heldOut);
  fields["cv_auc"] = RocCurve::of(regression.problem(), *study, point).area;
  return fields;
}

}  // namespace pdscope
