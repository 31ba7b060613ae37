#include "core/loading/command_text.h"

#include <fmt/format.h>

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

// The words for the parameters that act, and differ from their defaults.
std::string wordsOfChanges(const Parameters& parameters, const Parameters& defaults) {
  std::string words;
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    const Parameter& parameter = parameters[i];
    const bool isOperand = !parameter.flag.starts_with('-');
    const bool isNeeded = isOperand && parameter.type == Parameter::Type::Choice;
    if (parameter.flag.empty() || !parameter.applies || !parameter.acts ||
        (parameter.get() == defaults[i].get() && !isNeeded))
      continue;
    std::string value = textOf(parameter.get());
    // A path that starts with a dash would be read as a flag.
    if (value.starts_with('-') && (isOperand || parameter.type == Parameter::Type::Location)) value.insert(0, "./");
    const char* joint = value.starts_with('-') || parameter.type == Parameter::Type::Text ? "=" : " ";
    words += parameter.type == Parameter::Type::Switch ? ' ' + parameter.flagName()
             : isOperand                               ? ' ' + quotedForShell(value)
                                                       : ' ' + parameter.flagName() + joint + quotedForShell(value);
  }
  return words;
}

template <class Owner>
std::string wordsFor(Owner& owner, Owner defaults = {}) {
  return wordsOfChanges(parametersOf(owner), parametersOf(defaults));
}

}  // namespace

std::string commandsFor(ProblemOrigin origin, Settings settings, const Capabilities& can) {
  std::string text;
  if (auto* spec = std::get_if<GeneratorSpec>(&origin)) {
    text =
        fmt::format("pdscope generate{} -o {}\n", wordsFor(*spec, GeneratorSpec::preset(spec->kind)), kGeneratedFile);
    origin = ProblemSource{kGeneratedFile};
  }
  if (auto* signal = std::get_if<SignalSource>(&origin)) {
    settings.solver.seed = signal->seed;  // the command has one seed, for the samples and the order alike
    if (!settings.model.prior) settings.model.prior = signal->prior;
    text += "pdscope recover" + wordsFor(*signal);
  } else {
    auto& source = std::get<ProblemSource>(origin);
    if (!settings.model.kind) settings.model.kind = source.model;
    if (!settings.model.prior) settings.model.prior = source.prior;
    // Only the preset implies its prior.
    if (can.prior == "tv" && settings.model.kind && settings.model.kind != ModelKind::TotalVariation)
      settings.model.prior = can.prior;
    if (can.kind == ModelKind::Regression) settings.model.kind.reset();
    text += (can.kind == ModelKind::Regression ? "pdscope fit" : "pdscope solve") + wordsFor(source);
  }
  Settings defaults{.solver = {.tolerance = can.tolerance}};
  Parameters parameters = parametersOf(settings, can);
  // --model also tells how to read the files.
  std::ranges::find(parameters, "model", &Parameter::key)->applies = true;
  return text + wordsOfChanges(parameters, parametersOf(defaults)) + '\n';
}

}  // namespace pdscope
