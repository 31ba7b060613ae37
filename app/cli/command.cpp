#include "app/cli/command.h"

#include <CLI/CLI.hpp>

#include <charconv>

#include "core/base/error.h"

namespace pdscope {
namespace {

template <class Number>
std::optional<Number> parsed(std::string_view text) {
  if (text.starts_with('+')) text.remove_prefix(1);
  Number value{};
  const auto [end, fault] = std::from_chars(text.data(), text.data() + text.size(), value);
  return fault == std::errc() && end == text.data() + text.size() ? std::optional(value) : std::nullopt;
}

// CLI11 indents each line of a description, but does not break it.
std::string wrapped(std::string text) {
  constexpr std::size_t kWidth = 76;
  for (std::size_t start = 0; text.size() - start > kWidth;) {
    const std::size_t space = text.rfind(' ', start + kWidth);
    if (space == std::string::npos || space < start) break;
    text[space] = '\n';
    start = space + 1;
  }
  return text;
}

std::string choicesOf(const Parameter& parameter, std::string_view joint) {
  std::string names;
  for (const Parameter::Choice& choice : parameter.choices)
    names.append(names.empty() ? "" : joint).append(choice.name);
  return names;
}

std::string helpOf(const Parameter& parameter, bool listsChoices) {
  std::string help = parameter.help;
  if (listsChoices) help += fmt::format(" One of {}.", choicesOf(parameter, ", "));
  const std::string preset = textOf(parameter.get());
  const bool showsDefault = parameter.flag.starts_with('-') && parameter.type != Parameter::Type::Switch;
  if (showsDefault && !preset.empty() && preset != "inf" && preset != "0") help += fmt::format(" Default: {}.", preset);
  return help;
}

}  // namespace

void Flags::declare(const Parameters& parameters, GivenFlags& given,
                    const std::function<bool(std::string_view)>& wanted) {
  constexpr std::size_t kLongestPlaceholder = 28;
  for (const Parameter& parameter : parameters) {
    if (parameter.flag.empty() || (wanted && !wanted(parameter.key))) continue;
    const std::size_t space = parameter.flag.find(' ');
    const std::string names = parameter.flag.substr(0, space);
    if (parameter.type == Parameter::Type::Switch) {
      const auto set = [&given, parameter](std::int64_t count) {
        parameter.set(count > 0);
        given.insert(parameter.flagName());
      };
      app_->add_flag_function(names, set, wrapped(parameter.help))->group(group_);
      continue;
    }
    std::string placeholder = space == std::string::npos ? choicesOf(parameter, "|") : parameter.flag.substr(space + 1);
    if (placeholder.size() > kLongestPlaceholder) placeholder = names.starts_with('-') ? "NAME" : "";
    const bool listsChoices = !parameter.choices.empty() && placeholder.find('|') == std::string::npos;
    const bool isRequired = !names.starts_with('-') && parameter.type == Parameter::Type::Choice;
    const auto set = [&given, parameter](const std::string& text) {
      parameter.set(valueOf(parameter, text));
      given.insert(parameter.flagName());
    };
    option(names, placeholder, helpOf(parameter, listsChoices), set, isRequired);
  }
}

Parameter::Value Flags::valueOf(const Parameter& parameter, const std::string& text) {
  const std::string name = parameter.flagName();
  switch (parameter.type) {
    case Parameter::Type::Count:
      return toCount(name, text, std::max(parameter.least, 0.0));
    case Parameter::Type::Seed:
      if (const auto seed = parsed<std::uint64_t>(text)) return *seed;
      return static_cast<std::uint64_t>(toCount(name, text));
    case Parameter::Type::Number:
      return toNumber(name, text);
    case Parameter::Type::Location:
      return ArrayLocation::parse(text);
    case Parameter::Type::Choice:
      if (std::ranges::count(parameter.choices, text, &Parameter::Choice::name) == 0)
        refuse(name, "one of " + choicesOf(parameter, "|"), text);
      return text;
    default:
      return text;
  }
}

void Flags::flag(const std::string& names, bool& target, const std::string& help) {
  app_->add_flag(names, target, wrapped(help))->group(group_);
}

void Flags::option(const std::string& names, const std::string& placeholder, const std::string& help,
                   const std::function<void(const std::string&)>& set, bool required) {
  CLI::Option* option = app_->add_option_function<std::string>(names, set, wrapped(help));
  option->type_name(placeholder)->required(required)->group(group_);
}

void Flags::texts(const std::string& names, const std::string& placeholder, std::vector<std::string>& target,
                  const std::string& help) {
  const auto add = [&target](const std::string& value) { target.push_back(value); };
  CLI::Option* option = app_->add_option_function<std::string>(names, add, wrapped(help + " Repeat it for several."));
  option->type_name(placeholder)->trigger_on_parse()->group(group_);
}

void Flags::refuse(const std::string& names, const std::string& wanted, const std::string& value) {
  throw InputError("{} must be {}, not \"{}\"", names, wanted, value);
}

double Flags::toNumber(const std::string& names, const std::string& value) {
  const double number = parsed<double>(value).value_or(kNaN);
  if (std::isnan(number)) refuse(names, "a number", value);
  return number;
}

Index Flags::toCount(const std::string& names, const std::string& value, double least) {
  if (const Index count = parsed<Index>(value).value_or(-1); count >= 0) return count;
  const double number = parsed<double>(value).value_or(kNaN);
  if (!(number >= 0 && number < 0x1p53 && number == std::floor(number)))
    refuse(names, fmt::format("a whole number from {:g} up", least), value);
  return static_cast<Index>(number);
}

Request parseArguments(int argc, char** argv, const ProgramHelp& program,
                       std::span<std::unique_ptr<Command>> commands) {
  CLI::App app(program.summary, program.name);
  app.set_version_flag("--version", program.name + " " PDSCOPE_VERSION);
  app.get_formatter()->column_width(34);
  // Later versions of CLI11 would run the lines of the examples together.
  [](auto& formatter) {
    if constexpr (requires { formatter.enable_footer_formatting(false); }) formatter.enable_footer_formatting(false);
  }(*app.get_formatter());
  app.require_subcommand(program.file.empty() ? 1 : 0, 1);
  app.footer(program.footer);
  Request request;
  if (!program.file.empty()) {
    Flags(app).text("FILE", "", request.file, program.file);
    Flags(app).texts("--overlay", "CURVE", request.overlays,
                     "A table of your own method's measures, to draw in the window and follow as it grows. For a "
                     "folder, the window starts a race, and adds each .csv file that appears there.");
  }

  for (const auto& command : commands) {
    const Command::Help help = command->help();
    Flags flags(*app.add_subcommand(help.name, help.summary)->footer(help.examples));
    command->declare(flags);
  }
  const auto chosen = [&] { return app.get_subcommands().empty() ? "" : app.get_subcommands()[0]->get_name() + " "; };
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& success) {
    std::ostringstream reply;
    app.exit(success, reply);
    request.reply = reply.str();
  } catch (const CLI::ParseError& error) {
    throw InputError("{} (see {} {}--help)", error.what(), program.name, chosen());
  }
  for (auto& command : commands) {
    if (app.got_subcommand(command->help().name)) request.command = std::move(command);
  }
  if (request.command && !request.file.empty()) throw InputError("put {} after the subcommand", request.file);
  if (request.command && !request.overlays.empty()) throw InputError("--overlay is for the window, or goes after race");
  return request;
}

}  // namespace pdscope
