#include "app/cli/common_flags.h"
#include "app/cli/safe_outputs.h"
#include "app/cli/terminal.h"
#include "app/commands/commands.h"
#include "core/base/error.h"
#include "core/formats/text_encoding.h"
#include "core/generate/generator.h"
#include "core/loading/problem_file.h"

namespace pdscope {
namespace {

class Generate final : public Command {
 public:
  Help help() const override {
    return {"generate", "Write a random problem to a file",
            "Examples:\n"
            "  pdscope generate gaussian -o problem.npz\n"
            "  pdscope generate dct --rows 250000 --cols 1e6 -o large.npz\n"
            "  pdscope generate low-rank --noise round --seed 3 -o noisy.npz\n"
            "  pdscope generate tv --rows 256 --cols 256 -o shapes.npz"};
  }

  void declare(Flags& flags) override {
    flags.declare(parametersOf(spec_), given_);
    flags.text("-o,--output", "FILE", output_,
               "Gets the problem's arrays, with the truth where there is one (.npz, .mat).", true);
    flags.flag("--dense", dense_, "Store a DCT as a matrix, not as its row numbers.");
  }

  ExitCode run(Progress& progress) override {
    if (capacityOf(output_) != Capacity::Archive) {
      throw InputError("cannot write {}: a problem has several arrays, so it needs .npz", output_.string());
    }
    completeSpec(spec_, given_);
    noteIdleFlags(parametersOf(spec_), given_);
    const KindTraits traits = traitsOf(spec_.kind);
    requireSafeOutputs({output_}, {});
    const std::string name = write(progress);
    const GeneratorSpec full = spec_.resolved();
    fmt::print("Wrote {}: {}{}\n", printable(output_.string()), name,
               traits.nonzerosLabel == nullptr
                   ? ""
                   : fmt::format(", {} {}, noise {}", full.nonzeros.value_or(0), lowerCase(traits.nonzerosLabel),
                                 nameOf(full.noise.value_or(Noise::None))));
    return kSolved;
  }

 private:
  std::string write(Progress& progress) const {
    const ProgressLine line(progress);
    ProblemArrays problem = generate(spec_, progress);
    if (dense_ && !problem.formulation) problem.a.content = problem.a.dense(progress);
    writeFile(output_, arraysOf(problem), progress);
    return problem.name;
  }

  GeneratorSpec spec_;
  std::filesystem::path output_;
  GivenFlags given_;
  bool dense_ = false;
};

}  // namespace

std::unique_ptr<Command> makeGenerateCommand() { return std::make_unique<Generate>(); }

}  // namespace pdscope
