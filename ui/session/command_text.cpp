#include "ui/session/command_text.h"

#include <fmt/format.h>

#include "ui/text.h"

namespace pdscope {
namespace {

constexpr const char* kGeneratedFile = "problem.npz";

std::string quotedForShell(std::string_view word) {
  const auto isPlain = [](char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') ||
           std::string_view("_-+./:,=").find(c) != std::string_view::npos;
  };
  if (!word.empty() && std::ranges::all_of(word, isPlain)) return std::string(word);
  std::string quoted = "'";
  for (const char c : word) quoted += c == '\'' ? std::string(R"('\'')") : std::string(1, c);
  return quoted + "'";
}

// A relative path that starts with a dash would be read as a flag.
std::string asOperand(const std::string& path) { return path.starts_with('-') ? "./" + path : path; }

class CommandText {
 public:
  explicit CommandText(std::string_view subcommand) : text_(fmt::format("pdscope {}", subcommand)) {}

  void word(std::string_view word) { text_ += ' ' + quotedForShell(word); }
  void flag(const char* name, bool set) {
    if (set) word(name);
  }
  template <class Value>
  void option(const char* name, const Value& value) {
    word(name);
    if constexpr (std::is_enum_v<Value>) {
      word(nameOf(value));
    } else if constexpr (std::is_same_v<Value, ArrayLocation>) {
      word(asOperand(value.text()));
    } else {
      word(fmt::to_string(value));
    }
  }
  template <class Value>
  void option(const char* name, const std::optional<Value>& value) {
    if (value) option(name, *value);
  }
  template <class Value>
  void optionUnless(const Value& usual, const char* name, const Value& value) {
    if (value != usual) option(name, value);
  }

  std::string line() const { return text_ + '\n'; }

 private:
  std::string text_;
};

std::string generateLine(const GeneratorSpec& spec) {
  CommandText command("generate");
  command.word(nameOf(spec.kind));
  command.option("--rows", spec.rows);
  command.option("--cols", spec.cols);
  if (spec.hasRank()) command.option("--rank", spec.rank);
  if (traitsOf(spec.kind).nonzerosLabel != nullptr) command.option("--nonzeros", spec.nonzeros);
  if (traitsOf(spec.kind).noise) command.option("--noise", spec.noise);
  if (spec.resolved().noise != Noise::None) command.option("--noise-level", spec.noiseLevel);
  command.option("--seed", spec.seed);
  command.option("-o", kGeneratedFile);
  return command.line();
}

void addSource(CommandText& command, const ProblemSource& source) {
  if (!source.file.empty()) command.word(asOperand(source.file.string()));
  command.option("--model", source.model);

  if (source.frameHeight > 0)
    command.option("--frame", source.frameWidth > 0 ? fmt::format("{}x{}", source.frameHeight, source.frameWidth)
                                                    : fmt::to_string(source.frameHeight));
  command.option("--frame-axis", source.frameAxis);
  for (const SourceArray& array : kSourceArrays) command.option(array.flag, source.*array.location);
  command.flag("--relax", source.relax);
  command.optionUnless(Signal::Layout::Guess, "--layout", source.layout);
  command.optionUnless(Index{0}, "--column", source.column);
  command.flag("--transpose", source.transpose);
  command.flag("--centre", source.centre);
  command.flag("--scale", source.scale);
  if (!source.response.empty()) command.word("--response=" + source.response);
}

void addSignal(CommandText& command, const SignalSource& source) {
  if (!source.example) command.word(asOperand(source.signal.text()));
  command.option("--example", source.example);
  command.optionUnless(Signal::Layout::Guess, "--layout", source.layout);
  command.option("--basis", source.basis);
  command.option("--mask", source.mask);
  command.flag("--mask-marks-missing", source.mask && source.maskMarksMissing);
  command.option("--truth", source.truth);
  command.option("--keep", source.keep);
  command.option("--noise-level", source.noiseLevel);
}

void addSettings(CommandText& command, const Settings& settings, const SolverOptions& usual = {}) {
  const SolverOptions& options = settings.solver;
  command.flag("--nonnegative", settings.model.nonnegative);
  command.option("--lambda", settings.model.lambda);
  command.option("--delta", settings.model.delta);
  command.optionUnless(0.0, "--l2", settings.model.l2);
  command.flag("--joint", settings.model.joint);
  command.option("--svd", settings.model.svd);
  command.option("--method", options.method);
  if (options.method == Method::Block) command.optionUnless(usual.blockWidth, "--block-width", options.blockWidth);
  command.optionUnless(usual.order, "--order", options.order);
  command.optionUnless(usual.seed, "--seed", options.seed);
  command.option("--sigma", options.steps.sigma);
  command.option("--sigma-exponent", options.steps.sigmaExponent);
  command.optionUnless(usual.steps.factor, "--step-factor", options.steps.factor);
  command.option("--tau", options.steps.tau);
  command.optionUnless(usual.tolerance, "--tol", options.tolerance);
  command.flag("--paper-stop", options.paperStop);
  command.flag("--early-stop", options.earlyStop);
  if (options.earlyStop) command.optionUnless(usual.runOnEpochs, "--run-on", options.runOnEpochs);
  command.optionUnless(usual.maxEpochs, "--max-epochs", options.maxEpochs);
  command.optionUnless(usual.timeLimit, "--time-limit", options.timeLimit);
}

}  // namespace

QString commandsFor(const ProblemOrigin& origin, const Settings& settings, double usualTolerance) {
  if (const auto* source = std::get_if<SignalSource>(&origin)) {
    CommandText recover("recover");
    addSignal(recover, *source);
    Settings seeded{.solver = settings.solver};
    seeded.solver.seed = source->seed;  // the command has one seed, for the samples and the order alike
    addSettings(recover, seeded, {.tolerance = usualTolerance});
    return toQString(recover.line());
  }
  const auto* spec = std::get_if<GeneratorSpec>(&origin);
  CommandText solve("solve");
  ProblemSource source = spec != nullptr ? ProblemSource{kGeneratedFile} : std::get<ProblemSource>(origin);
  if (settings.model.kind) source.model = settings.model.kind;
  addSource(solve, source);
  addSettings(solve, settings, {.tolerance = usualTolerance});
  return toQString((spec != nullptr ? generateLine(*spec) : "") + solve.line());
}

}  // namespace pdscope
