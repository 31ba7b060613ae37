#include "app/cli/json.h"
#include "app/cli/report_text.h"
#include "app/cli/safe_outputs.h"
#include "app/cli/terminal.h"
#include "app/commands/commands.h"
#include "app/commands/figure_output.h"
#include "core/formats/files.h"
#include "core/loading/new_rows.h"
#include "ui/figures/regression_plots.h"

namespace pdscope {
namespace {

class Predict final : public Command {
 public:
  Help help() const override {
    return {"predict", "Apply a model that fit has saved to new rows",
            "Examples:\n"
            "  pdscope fit train.csv --response y -o model.npz\n"
            "  pdscope predict model.npz new.csv -o y.csv"};
  }

  void declare(Flags& flags) override {
    flags.text("MODEL", "", model_, "A model that fit has saved (.npz, .mat).", true);
    flags.text("TABLE", "", rows_, "The new rows, whose columns are matched by name.", true);
    flags.choice<Family>("--family", family_, "Only for a model that was saved before models recorded their family.");
    flags.group("Tables");
    flags.declare(parametersOf(table_), given_,
                  [](std::string_view key) { return key.ends_with("missing") || key.ends_with("decimal"); });
    flags.group("Output");
    flags.text("-o,--output", "FILE", output_, "The predictions (.csv, .npy). Without it, they are printed.");
    flags.text("--plot", "FILE", plot_, "A figure of the predictions, row by row (.png, .svg, .pdf).");
    flags.flag("--json", json_, "Print the report as one JSON object.");
    figure_.declare(flags);
  }

  ExitCode run(Progress& progress) override {
    if (!output_.empty()) capacityOf(output_);  // throws for an unknown extension
    figure_.check(plot_);
    requireSafeOutputs({output_, plot_}, {model_, sheetOf(rows_).path});
    std::optional<ProgressLine> line(progress);
    const Dataset saved = readFile(model_, progress);
    const Forecaster model = naming(model_.string(), [&] { return Forecaster::stored(saved, family_, progress); });
    std::vector<std::string> notes;
    const Array predictions = predictRowsOf(rows_, table_, model, notes, progress);
    if (!output_.empty()) writeFile(output_, {predictions}, progress);
    line.reset();

    for (const std::string& note : notes) printNote(rows_.filename().string() + ": " + note);
    if (!plot_.empty())
      figure_.write(plot_,
                    {.rows = {{{predictionPlot(model, predictions.dense(progress)->col(0))}}}, .sizeMm = {140, 80}});
    if (json_) {
      printJson({{"family", toQString(nameOf(model.family))},
                 {"rows", qint64{predictions.rows()}},
                 {"prediction", toJson(predictions)}});
      return kSolved;
    }
    fmt::print("Predicted {} for {}{}\n", printable(model.predicted()), counted(predictions.rows(), "row"),
               output_.empty() ? ":" : ".");
    if (output_.empty()) printNamedValues(predictions);
    return kSolved;
  }

 private:
  std::filesystem::path model_;
  std::filesystem::path rows_;
  std::optional<Family> family_;
  TableOptions table_;
  GivenFlags given_;
  std::filesystem::path output_;
  std::filesystem::path plot_;
  FigureOutput figure_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> makePredictCommand() { return std::make_unique<Predict>(); }

}  // namespace pdscope
