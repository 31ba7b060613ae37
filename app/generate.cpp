#include "app/command.h"
#include "app/outputs.h"
#include "app/terminal.h"
#include "core/base/error.h"
#include "core/generate/generator.h"
#include "core/models/problem_file.h"

namespace pdscope {
namespace {

class Generate final : public Command {
 public:
  Help help() const override {
    return {"generate", "Write one of the paper's problems to a file",
            "Examples:\n"
            "  pdscope generate gaussian -o problem.npz\n"
            "  pdscope generate dct --rows 250000 --cols 1e6 -o large.npz\n"
            "  pdscope generate low-rank --noise round --seed 3 -o noisy.npz"};
  }

  void declare(Flags& flags) override {
    flags.choice<ProblemKind>("KIND", spec_.kind, "the matrix", true);
    flags.text("-o,--output", "FILE", output_, "gets A, b and x_true, or M, L_true and S_true (.npz, .mat)", true);
    flags.count("--rows", "M", spec_.rows, "measurements (default 1000)");
    flags.count("--cols", "N", cols_, "unknowns (default 4000; 500 for rpca)");
    flags.count("--rank", "R", spec_.rank, "of a low-rank matrix (default M/2; 20 for rpca)");
    flags.count("--nonzeros", "K", spec_.nonzeros,
                "default N/20 for gaussian without noise, MN/20 for rpca, and otherwise 50");
    flags.choice<Noise>("--noise", spec_.noise, "default gaussian for low-rank and smooth-signal, and otherwise none");
    flags.number("--noise-level", "V", spec_.noiseLevel,
                 "standard deviation, or rounding step (default 1; 10 for smooth-signal)");
    flags.count("--seed", "S", spec_.seed, "the same seed gives the same problem (default 0)");
    flags.flag("--dense", dense_, "store a DCT as a matrix, not as its row numbers");
  }

  ExitCode run(Progress& progress) override {
    if (capacityOf(output_) != Capacity::Archive) {
      throw InputError("cannot write {}: a problem has several arrays, so it needs .npz", output_.string());
    }
    if (spec_.rank && !spec_.hasRank()) throw InputError("--rank is for low-rank and rpca problems");
    spec_.cols = cols_.value_or(GeneratorSpec::usual(spec_.kind).cols);
    if (spec_.noiseLevel && !spec_.noise) spec_.noise = Noise::Gaussian;
    requireSafeOutputs({output_}, {});
    const std::string name = write(progress);
    const GeneratorSpec full = spec_.resolved();
    fmt::print("Wrote {}: {}, {} non-zeros, noise {}\n", printable(output_.string()), name, full.nonzeros.value_or(0),
               nameOf(full.noise.value_or(Noise::None)));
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
  std::optional<Index> cols_;
  bool dense_ = false;
};

}  // namespace

std::unique_ptr<Command> makeGenerateCommand() { return std::make_unique<Generate>(); }

}  // namespace pdscope
