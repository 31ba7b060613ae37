#include <QJsonArray>

#include "app/cli/json.h"
#include "app/cli/report_text.h"
#include "app/cli/safe_outputs.h"
#include "app/cli/terminal.h"
#include "app/commands/commands.h"
#include "app/commands/figure_output.h"
#include "app/commands/run_flags.h"
#include "core/io/problems/empty_columns.h"
#include "core/io/problems/regression_file.h"
#include "ui/figures/regression_plots.h"

namespace pdscope {
namespace {

class Fit final : public Command {
 public:
  Help help() const override {
    return {"fit", "Find the few columns of a table that predict another, and how well",
            "Examples:\n"
            "  pdscope fit spectra.csv --response octane -o model.csv --plot model.pdf\n"
            "  pdscope fit trial.xlsx --response cured --exclude site --l1-ratio 0.5\n"
            "  pdscope fit train.csv --response y --predict new.csv --predictions y.csv\n"
            "  pdscope fit genes.npz --alpha 0.1 --json\n\n"
            "Exits with 0 when solved, 1 when not, and 2 on bad input."};
  }

  void declare(Flags& flags) override {
    Parameters ofSource = parametersOf(source_);
    for (Parameter& parameter : ofSource) {
      if (parameter.key == "file") parameter.help = "A table or a sheet; a problem file with A and b; or LIBSVM text.";
      if (parameter.key == "response") parameter.help = "The column to predict. The others are the predictors.";
    }
    flags.declare(ofSource, given_,
                  [](std::string_view key) { return key == "file" || key == "response" || isForFit(key); });
    flags.text("--predict", "FILE", newRows_, "New rows to predict, whose columns are matched by name.");
    settings_.isOfFit = true;
    settings_.declare(
        flags, allBut({"model", "prior", "lambda", "delta", "l2", "nonnegative", "joint", "svd", "paper_stop", "prove",
                       "early_stop", "run_on_epochs", "accelerate", "never_restarts"}));
    flags.group("Arrays from files of their own");
    flags.declare(ofSource, given_, only({"a", "b", "transpose"}));
    flags.group("Tables");
    flags.declare(ofSource, given_, isForTables);
    flags.group("Output");
    flags.text("-o,--output", "FILE", output_,
               "The model: a row for each term (.csv); or with its path, its errors and the predictions (.npz, .mat).");
    flags.text(
        "--predictions", "FILE", predictions_,
        "Those for the new rows (.csv, .npy). Without new rows, the fitted and the held-out value of the table's own.");
    flags.text("--plot", "FILE", plot_, "A figure of the validation, the path and the model (.png, .svg, .pdf).");
    flags.flag("--json", json_, "Print the report as one JSON object.");
    figure_.declare(flags);
  }

  ExitCode run(Progress& progress) override {
    settings_.apply();
    requireOutputs();
    source_.model = ModelKind::Regression;
    const Problem problem = loadProblem([&] { return readProblem(source_, progress); }, progress);
    const Regression& regression = *regressionOf(problem);
    Settings settings = settings_.settingsFor(problem);
    noteIdleValidationFlags(regression);

    const Stopwatch clock;
    if (!settings.model.alpha) validate(problem, settings, progress);
    Result result = solveAtAlpha(regression, settings, clock.seconds(), progress);
    if (study_ && study_->wasInterrupted) {
      result.report.status = progress.cancelled() ? Status::Cancelled : Status::TimeLimit;
      result.report.advice = "The model is the best of the part of the path that was validated.";
    }
    if (result.report.status == Status::Unbounded)
      throw InputError("{}: {}", problem.arrays.name, result.report.advice);

    const CrossValidation* study = study_ ? &*study_ : nullptr;
    const Coefficients coefficients = regression.problem().coefficientsOf(result.x);
    const FitInView fit{coefficients, regression.inTableUnits(coefficients, *settings.model.alpha),
                        study != nullptr ? &study->nearest(*settings.model.alpha) : nullptr};
    for (const std::string& warning : warningsOn(regression, coefficients, fit.model.alpha, study))
      printNote("warning: " + warning);
    write(problem, fit);
    json_ ? printJson(reportOf(regression, fit, result.report, settings))
          : printText(regression, fit, result.report, settings);
    return isSolved(result.report.status) ? kSolved : kUnsolved;
  }

 private:
  void requireOutputs() {
    for (const auto& path : {output_, predictions_}) {
      if (!path.empty()) capacityOf(path);
    }
    figure_.check(plot_);
    std::vector<std::filesystem::path> inputs = pathsOf(parametersOf(source_));
    inputs.insert(inputs.end(), {sheetOf(source_.file).path, sheetOf(newRows_).path});
    requireSafeOutputs({output_, predictions_, plot_}, std::move(inputs));
  }

  void noteIdleValidationFlags(const Regression& regression) const {
    const ModelOptions& options = settings_.settings.model;
    const auto isGiven = [this](const char* flag) { return settings_.given.contains(flag) || given_.contains(flag); };
    for (const char* flag : {"--folds", "--fold-kind", "--fold-column", "--rule"}) {
      if (options.alpha && isGiven(flag))
        printNote(fmt::format("warning: {} has no effect here; with --alpha there is no cross-validation", flag));
    }
    if (options.alpha) return;
    if (!regression.table().folds.empty()) {
      for (const char* flag : {"--folds", "--fold-kind"}) {
        if (isGiven(flag))
          printNote(fmt::format("warning: {} has no effect here; the data has folds of its own", flag));
      }
    } else if (options.folds > regression.table().a.rows()) {
      printNote(fmt::format("There are too few rows for {} folds, so each of the {} is held out alone.", options.folds,
                            regression.table().a.rows()));
    }
  }

  // Leaves the rule's α in the settings.
  void validate(const Problem& problem, Settings& settings, Progress& progress) {
    const Regression& regression = *regressionOf(problem);
    CrossValidation& study = study_.emplace(CrossValidation::of(settings));
    try {
      const ProgressLine line(progress);
      Progress limited(&progress);
      limited.allow(settings.solver.timeLimit - regression.setupSeconds());
      study.run(problem, limited, [] {});
    } catch (const InputError& error) {
      throw InputError("{}: {}", problem.arrays.name, error.what());
    }
    if (study.points.empty()) study.points.push_back(study.null);
    if (const std::string& dates = regression.table().datedBy;
        !dates.empty() && !settings.model.foldKind && regression.table().folds.empty())
      printNote(fmt::format("The rows are in the order of {}, {} (--fold-kind).", dates,
                            study.areConsecutive
                                ? "so each fold holds consecutive rows"
                                : "but the folds are random, since one run of rows holds a whole class"));
    // No time is left for another method, so the model stays that of the validation, and bears its name.
    if (study.wasInterrupted) settings.solver = {.timeLimit = settings.solver.timeLimit};
    if (settings.solver.method != Method::Auto)
      printNote(fmt::format(
          "The cross-validation is by proximal Newton steps. {} solves the model at the chosen α, from zero.",
          labelOf(settings.solver.method)));
    settings.model.alpha = study.chosenBy(settings.model.rule).alpha;
  }

  Result solveAtAlpha(const Regression& regression, const Settings& settings, double secondsSoFar,
                      Progress& progress) const {
    const bool goesOn = study_ && settings.solver.method == Method::Auto;
    ProgressLine line(progress);
    const Stopwatch clock;
    Model model = goesOn ? regression.startingAt(settings, study_->chosenBy(settings.model.rule).coefficients)
                         : regression.model(settings);
    model.setupSeconds += secondsSoFar + clock.seconds();
    return solve(model, settings.solver, progress, [&](Solver& solver) {
      if (solver.epoch() == 0) warnOfSteps(solver, settings.solver);
      if (line.wantsText()) line.show(progressText(solver, regression.problem().design.cols()));
    });
  }

  void write(const Problem& problem, const FitInView& fit) {
    const Regression& regression = *regressionOf(problem);
    const CrossValidation* study = study_ ? &*study_ : nullptr;
    Progress writing;  // not the user's: after Ctrl+C, what was reached is still written
    if (!newRows_.empty()) {
      std::vector<std::string> notes;
      predicted_ = predictRowsOf(newRows_, source_.table, regression, fit.model, notes, writing);
      for (const std::string& note : notes) printNote(newRows_.filename().string() + ": " + note);
    }
    if (!output_.empty()) {
      const Capacity capacity = capacityOf(output_);
      std::vector<Array> arrays = arraysOfFit(capacity, problem, fit.model, study);
      restoreEmptyColumns(arrays, regression.table().a);
      if (predicted_ && capacity == Capacity::Archive) arrays.push_back(*predicted_);
      if (capacity == Capacity::OneArray) printNote("the intercept is in the report; this format holds x alone");
      writeFile(output_, arrays, writing);
    }
    if (!predictions_.empty())
      writeFile(predictions_, {predicted_ ? *predicted_ : predictionsOfOwnRows(regression, fit.model, study)}, writing);
    if (plot_.empty()) return;
    Figure figure{.rows = {}, .sizeMm = {180, study != nullptr ? 140.0 : 75.0}};
    for (Plot& plot : regressionPlots(regression, study, &fit)) {
      if (figure.rows.empty() || figure.rows.back().size() == 2) figure.rows.emplace_back();
      figure.rows.back().push_back({std::move(plot)});
    }
    figure_.write(plot_, figure);
  }

  const Matrix& predictedValues() const { return *std::get<Array::Dense>(predicted_.value().content); }

  QJsonObject reportOf(const Regression& regression, const FitInView& fit, const Report& report,
                       const Settings& settings) const {
    const RegressionTable& table = regression.table();
    QJsonObject coefficients;
    for (const ChosenTerm& term : chosenTerms(regression, fit.model, nullptr))
      coefficients[toQString(term.name)] = term.slope;
    QJsonObject object = toJson(report);
    object["family"] = toQString(nameOf(table.family));
    object["rows"] = qint64{table.a.rows()};
    object["alpha"] = fit.model.alpha;
    object["l1_ratio"] = settings.model.l1Ratio;
    object["intercept"] = fit.model.intercept;
    object["coefficients"] = coefficients;
    object["alpha_min"] = study_ ? study_->chosenBy(AlphaRule::LeastError).alpha : kNaN;
    object["alpha_1se"] = study_ ? study_->chosenBy(AlphaRule::OneStandardError).alpha : kNaN;
    object["fold_kind"] =
        study_ && table.folds.empty()
            ? QJsonValue(toQString(nameOf(study_->areConsecutive ? FoldKind::Consecutive : FoldKind::Random)))
            : QJsonValue();
    object["cv_error"] = study_ ? fit.point->error : kNaN;
    object["cv_null_error"] = study_ ? study_->null->error : kNaN;
    object["cv_line_error"] = study_ ? errorOfStraightLines(regression.problem(), *study_) : kNaN;
    if (!table.classes.empty())
      object["classes"] = QJsonArray{toQString(table.classes[0]), toQString(table.classes[1])};
    if (!table.classes.empty() && study_) {
      object["cv_accuracy"] = accuracyOf(regression.problem(), fit.point->heldOut);
      object["cv_auc"] = RocCurve::of(regression.problem(), *study_, *fit.point).area;
    }
    if (!predicted_) return object;
    QJsonArray values;
    for (const double value : predictedValues().col(0)) values.append(value);
    object["prediction"] = values;
    return object;
  }

  void printText(const Regression& regression, const FitInView& fit, const Report& report,
                 const Settings& settings) const {
    constexpr std::size_t kMostTerms = 40;
    fmt::print("{}\n{} of them at α = {:.4g}", printable(regression.description()),
               withThousands(countNonzeros(fit.model.effects)), fit.model.alpha);
    if (study_) {
      fmt::print(", {} over {} {}folds.\n{}",
                 settings.model.rule == AlphaRule::LeastError ? "which has the least error"
                                                              : "within one standard error of the best",
                 study_->foldCount, study_->areConsecutive ? "consecutive " : "",
                 heldOutSummary(regression, *study_, *fit.point));
    }
    std::vector<ChosenTerm> terms = chosenTerms(regression, fit.model, fit.point);
    const std::size_t all = terms.size();
    // One category of many levels must not crowd the others out.
    if (all > kMostTerms) std::erase_if(terms, [](const ChosenTerm& term) { return std::isnan(term.effect); });
    terms.resize(std::min(terms.size(), kMostTerms));
    const std::size_t unlisted = all - terms.size();
    std::size_t width = 10;
    for (const ChosenTerm& term : terms) width = std::max(width, term.name.size());
    fmt::print("\n\n  {:<{}} {:>13} {:>15}{}\n", "Column", width, "Coefficient", "Effect of 1 SD",
               study_ ? "  Folds" : "");
    fmt::print("  {:<{}} {:>13.6g}\n", "intercept", width, fit.model.intercept);
    for (const auto& [name, slope, effect, share, predictor] : terms)
      fmt::print("  {:<{}} {:>13.6g} {:>15}{}\n", printable(name), width, slope,
                 std::isnan(effect) ? "" : fmt::format("{:.3g}", effect),
                 study_ ? fmt::format("{:>6.0f}%", 100 * share) : "");
    if (unlisted > 0) fmt::print("  and {} more; -o writes them all\n", unlisted);
    printPredictions(regression);
    fmt::print("\n{} by {} · {:.3g} s\n", endingOf(report), report.algorithm, report.seconds);
    if (!report.advice.empty()) fmt::print("{}\n", report.advice);
  }

  // Unless they went to a file.
  void printPredictions(const Regression& regression) const {
    if (!predicted_ || !predictions_.empty() || (!output_.empty() && capacityOf(output_) == Capacity::Archive)) return;
    const std::vector<std::string>& classes = regression.table().classes;
    fmt::print("\n{} for the new rows:\n",
               classes.empty() ? "Predictions" : "The probability of " + printable(classes[1]));
    for (Index i = 0; i < predicted_->rows(); ++i)
      fmt::print("  {:<10} {:.6g}\n",
                 predicted_->rowNames.empty() ? std::to_string(i + 1) : printable(predicted_->rowNames[i + 1]),
                 predictedValues()(i));
  }

  ProblemSource source_;
  GivenFlags given_;
  SettingsFlags settings_;
  std::filesystem::path newRows_;
  std::filesystem::path output_;
  std::filesystem::path predictions_;
  std::filesystem::path plot_;
  FigureOutput figure_;
  bool json_ = false;
  std::optional<CrossValidation> study_;
  std::optional<Array> predicted_;
};

}  // namespace

std::unique_ptr<Command> makeFitCommand() { return std::make_unique<Fit>(); }

}  // namespace pdscope
