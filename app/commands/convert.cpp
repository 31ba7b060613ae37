#include "app/cli/safe_outputs.h"
#include "app/cli/terminal.h"
#include "app/commands/commands.h"
#include "core/formats/table/table.h"
#include "core/loading/signal_file.h"
#include "ui/media/picture_file.h"

namespace pdscope {
namespace {

class Convert final : public Command {
 public:
  Help help() const override {
    return {
        "convert", "Rewrite one array in another format",
        "Examples:\n  pdscope convert problem.npz:A A.npy\n  pdscope convert book.xlsx:Sheet2 b.npy --columns level"};
  }

  void declare(Flags& flags) override {
    flags.text("FILE", "", input_, "A data file, or FILE:NAME when it holds several arrays.", true);
    flags.text("OUT", "", output_, "The extension picks the format; .npy is always dense.", true);
    flags.group("Tables");
    flags.declare(parametersOf(table_), given_);
  }

  ExitCode run(Progress& progress) override {
    const ArrayLocation location = ArrayLocation::parse(input_);
    if (!isMediaName(output_)) capacityOf(output_);
    requireSafeOutputs({output_}, {location.path});
    const ProgressLine line(progress);
    Dataset dataset = readAnyFile(location.path, qtPictures(), progress, table_);
    if (std::optional<std::string> note = checkOptionsApplied(table_, {&dataset, 1}))
      dataset.notes.push_back(std::move(*note));
    Array array = dataset.pick(location.name);
    // The notes say that they were left out.
    array.rowNames.clear();
    array.textColumns.clear();
    if (isMediaName(output_)) {
      writeSignal(output_,
                  dataset.signal ? *dataset.signal : Signal::of(array, Signal::Layout::Image, dataset.notes, progress),
                  qtPictures(), progress);
    } else {
      writeFile(output_, {array}, progress);
    }
    for (const std::string& note : dataset.notes) printMessage(note);
    return kSolved;
  }

 private:
  TableOptions table_;
  GivenFlags given_;
  std::string input_;
  std::filesystem::path output_;
};

}  // namespace

std::unique_ptr<Command> makeConvertCommand() { return std::make_unique<Convert>(); }

}  // namespace pdscope
