#include <QJsonArray>

#include "app/cli/json.h"
#include "app/cli/report_text.h"
#include "app/cli/safe_outputs.h"
#include "app/cli/terminal.h"
#include "app/commands/commands.h"
#include "app/commands/figure_output.h"
#include "app/commands/run_flags.h"
#include "core/commands/fitting.h"
#include "core/loading/new_rows.h"
#include "core/loading/problem_source.h"
#include "core/models/regression/empty_columns.h"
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
            "  pdscope fit claims.csv --response claims --family poisson --offset log_years -o model.npz\n"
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
                       "early_stop", "run_on_epochs", "accelerate", "never_restarts", "background"}));
    flags.group("Arrays from files of their own");
    flags.declare(ofSource, given_, only({"a", "b", "transpose"}));
    flags.group("Tables");
    flags.declare(ofSource, given_, isForTables);
    flags.group("Output");
    flags.text("-o,--output", "FILE", output_,
               "The model: a row for each term (.csv); or with its path, its errors and the predictions (.npz, .mat).");
    flags.text("--predictions", "FILE", predictions_,
               "The predictions for the new rows (.csv, .npy). Without new rows, the fitted and the held-out value of "
               "the table's own.");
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
    const Result result = solve(problem, settings, progress);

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

  Result solve(const Problem& problem, Settings& settings, Progress& progress) {
    ProgressLine line(progress);
    std::vector<std::string> notes;
    given_.insert(settings_.given.begin(), settings_.given.end());
    const Model model = validatedModel(problem, settings, given_, study_, notes, progress);
    printNotes(notes);
    Result result = pdscope::solve(model, settings.solver, progress, [&](Solver& solver) {
      if (solver.epoch() == 0) warnOfSteps(solver, settings.solver);
      if (line.wantsText()) line.show(progressText(solver, regressionOf(problem)->problem().design.cols()));
    });
    concludeFit(problem, study_, progress, result.report);
    return result;
  }

  void write(const Problem& problem, const FitInView& fit) {
    const Regression& regression = *regressionOf(problem);
    const CrossValidation* study = study_ ? &*study_ : nullptr;
    Progress writing;  // not the user's: after Ctrl+C, what was reached is still written
    if (!newRows_.empty()) {
      std::vector<std::string> notes;
      predicted_ = predictRowsOf(newRows_, source_.table, Forecaster::of(regression, fit.model), notes, writing);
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

  QJsonObject reportOf(const Regression& regression, const FitInView& fit, const Report& report,
                       const Settings& settings) const {
    const RegressionTable& table = regression.table();
    QJsonObject coefficients;
    for (const ChosenTerm& term : chosenTerms(regression, fit.model, nullptr))
      coefficients[toQString(term.name)] = term.slope;
    QJsonObject object = toJson(report);
    addFields(object, fieldsOfFit(regression, fit.model, settings.model, study_ ? &*study_ : nullptr));
    object["coefficients"] = coefficients;
    if (!table.classes.empty())
      object["classes"] = QJsonArray{toQString(table.classes[0]), toQString(table.classes[1])};
    if (predicted_) object["prediction"] = toJson(*predicted_);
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
    printNamedValues(*predicted_);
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
