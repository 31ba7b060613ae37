#include "app/cli/safe_outputs.h"
#include "app/cli/terminal.h"
#include "app/commands/commands.h"
#include "core/base/error.h"
#include "core/generate/generator.h"
#include "core/io/problems/problem_file.h"
#include "core/io/text_encoding.h"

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
    flags.choice<ProblemKind>("KIND", spec_.kind, "the problem", true);
    flags.text("-o,--output", "FILE", output_,
               "gets the problem's arrays, with the truth where there is one (.npz, .mat)", true);
    flags.count("--rows", "M", rows_, "measurements (default 1000); or the height, the sources or the nodes");
    flags.count("--cols", "N", cols_, "unknowns (default 4000); or the width, the targets or a node's axes");
    flags.count("--rank", "R", spec_.rank,
                "of a low-rank matrix (default M/2; 20 for rpca); for shared-support, the right-hand sides");
    flags.count("--nonzeros", "K", spec_.nonzeros,
                "default N/20 for gaussian without noise, MN/20 for rpca, and mostly 50; for tv, the pieces");
    flags.choice<Noise>("--noise", spec_.noise, "default gaussian for low-rank, smooth-signal, lasso, bpdn and tv");
    flags.number("--noise-level", "V", spec_.noiseLevel,
                 "standard deviation, or rounding step (default 1; 10 for smooth-signal)");
    flags.count("--seed", "S", spec_.seed, "the same seed gives the same problem (default 0)");
    flags.flag("--dense", dense_, "store a DCT as a matrix, not as its row numbers");
  }

  ExitCode run(Progress& progress) override {
    if (capacityOf(output_) != Capacity::Archive) {
      throw InputError("cannot write {}: a problem has several arrays, so it needs .npz", output_.string());
    }
    if (spec_.rank && !spec_.hasRank()) throw InputError("--rank is for low-rank, rpca and shared-support problems");
    const KindTraits traits = traitsOf(spec_.kind);
    if (traits.nonzerosLabel == nullptr && (spec_.nonzeros || spec_.noise || spec_.noiseLevel))
      throw InputError("{} takes neither --nonzeros nor noise", nameOf(spec_.kind));
    spec_.rows = rows_.value_or(traits.rows);
    spec_.cols = cols_.value_or(traits.cols);
    if (spec_.noiseLevel && !spec_.noise) spec_.noise = Noise::Gaussian;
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
  std::optional<Index> rows_;
  std::optional<Index> cols_;
  bool dense_ = false;
};

}  // namespace

std::unique_ptr<Command> makeGenerateCommand() { return std::make_unique<Generate>(); }

}  // namespace pdscope
