#include "app/cli/safe_outputs.h"
#include "app/cli/terminal.h"
#include "app/commands/commands.h"
#include "core/io/problems/signal_file.h"
#include "ui/media/picture_file.h"

namespace pdscope {
namespace {

class Convert final : public Command {
 public:
  Help help() const override {
    return {"convert", "Rewrite one array in another format",
            "Examples:\n  pdscope convert problem.npz:A A.npy\n  pdscope convert b.csv b.npy"};
  }

  void declare(Flags& flags) override {
    flags.text("FILE", "", input_, "A data file, or FILE:NAME when it holds several arrays.", true);
    flags.text("OUT", "", output_, "The extension picks the format; .npy is always dense.", true);
  }

  ExitCode run(Progress& progress) override {
    const ArrayLocation location = ArrayLocation::parse(input_);
    capacityOf(output_);
    requireSafeOutputs({output_}, {location.path});
    const ProgressLine line(progress);
    const Dataset dataset = readAnyFile(location.path, qtPictures(), progress);
    Array array = dataset.pick(location.name);
    array.rowNames.clear();  // the notes say that they were left out
    writeFile(output_, {array}, progress);
    for (const std::string& note : dataset.notes) printMessage(note);
    return kSolved;
  }

 private:
  std::string input_;
  std::filesystem::path output_;
};

}  // namespace

std::unique_ptr<Command> makeConvertCommand() { return std::make_unique<Convert>(); }

}  // namespace pdscope
