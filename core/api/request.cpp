#include "core/api/request.h"

#include <fmt/ranges.h>

namespace pdscope {
namespace {

std::vector<std::string> namesOfChoices(const Parameter& parameter) {
  std::vector<std::string> names;
  names.reserve(parameter.choices.size());
  for (const Parameter::Choice& choice : parameter.choices) names.emplace_back(choice.name);
  return names;
}

// A whole number serves as any number, and the other way round where nothing is lost.
Parameter::Value valueFor(const Parameter& parameter, const commands::Value& value) {
  const auto* whole = std::get_if<std::int64_t>(&value);
  const auto* real = std::get_if<double>(&value);
  const auto* text = std::get_if<std::string>(&value);
  const double number = whole != nullptr ? static_cast<double>(*whole) : real != nullptr ? *real : kNaN;
  switch (parameter.type) {
    case Parameter::Type::Switch:
      if (const auto* on = std::get_if<bool>(&value)) return *on;
      throw InputError("it must be true or false");
    case Parameter::Type::Number:
      if (!std::isnan(number)) return number;
      throw InputError("it must be a number");
    case Parameter::Type::Count:
    case Parameter::Type::Seed: {
      if (!(number >= 0 && number == std::floor(number) && (whole != nullptr || number < 9e18)))
        throw InputError("it must be a whole number from 0 up");
      const Index count = whole != nullptr ? *whole : static_cast<Index>(number);
      return parameter.type == Parameter::Type::Seed ? Parameter::Value(static_cast<std::uint64_t>(count)) : count;
    }
    case Parameter::Type::Choice:
      if (text != nullptr && std::ranges::count(parameter.choices, *text, &Parameter::Choice::name) > 0) return *text;
      throw InputError("it must be one of {}", fmt::join(namesOfChoices(parameter), ", "));
    case Parameter::Type::Text:
      if (text != nullptr) return *text;
      throw InputError("it must be text");
    case Parameter::Type::Location:
      break;
  }
  throw InputError("it is an array, so it belongs among the inputs");
}

}  // namespace

std::string keywordOf(const Parameter& parameter) {
  std::string word = parameter.flagName().substr(2);
  std::ranges::replace(word, '-', '_');
  return word == "lambda" ? "lam" : word;
}

commands::Value publicValueOf(const Parameter::Value& value) {
  if (const auto* on = std::get_if<bool>(&value)) return *on;
  if (const auto* count = std::get_if<Index>(&value)) return std::int64_t{*count};
  if (const auto* seed = std::get_if<std::uint64_t>(&value)) return static_cast<std::int64_t>(*seed);
  if (const auto* number = std::get_if<double>(&value)) return *number;
  return value.index() == 0 ? commands::Value() : textOf(value);
}

Parameters Request::parameters() {
  using enum commands::Command;
  Parameters all = command == Generate ? parametersOf(spec) : parametersOf(settings);
  if (command == Recover) std::ranges::move(parametersOf(signal), std::back_inserter(all));
  if (command == Fit) {
    declare(all, family,
            {.key = "family",
             .flag = "--family",
             .name = "the family",
             .help = "Least squares for a number, Poisson regression for counts, or the logistic loss, which is the "
                     "default for a response with two values."});
    declare(all, unpenalised,
            {.key = "unpenalised",
             .flag = "--unpenalised",
             .help = "The names of columns that always stay in the model, with commas and no spaces between. Columns "
                     "without names "
                     "are x1, x2 and so on."});
  }
  if (command != Generate)
    declare(all, keepsHistory, {.key = "history", .flag = "--history", .help = "Record the measures of every epoch."});
  if (command == Solve || command == Race) {
    declare(all, centres,
            {.key = "centre",
             .flag = "--centre",
             .help = "Subtract the mean from b and from each column of A, which allows for an intercept."});
    declare(all, scales,
            {.key = "scale",
             .flag = "--scale",
             .help = "Weigh the prior l1 as if each column had a root mean square of 1."});
  }
  if (command == Race) {
    declare(all, methods,
            {.key = "methods",
             .flag = "--methods",
             .help = "The methods to run, with commas between. By default, all that suit the problem."});
    declare(all, tunes, {.key = "tune", .flag = "--tune", .help = "Give each method its best σ."});
  }

  static ModelOptions unused;
  static const Parameters ofModel = modelParameters(unused);
  std::erase_if(all, [&](const Parameter& parameter) {
    const std::string& key = parameter.key;
    if (!parameter.flag.starts_with("--") || key.starts_with("table/")) return true;
    if (command == Race && (key == "method" || key == "algorithm")) return true;
    if (command == Generate || std::ranges::count(ofModel, key, &Parameter::key) == 0) return false;
    if (command == RobustPca) return key != "lambda" && key != "svd";
    return key == "svd" || key.starts_with("fit/") != (command == Fit);
  });
  return all;
}

void Request::take(const commands::Keywords& keywords) {
  // Declaring the parameters takes longer than a small solve, so each thread keeps them, bound to a request of its own.
  struct Declared {
    Request request;
    std::map<std::string, Parameter> byKeyword = {};
  };
  thread_local std::map<commands::Command, Declared> ofCommands;
  Declared& declared = ofCommands.try_emplace(command, Declared{{command}}).first->second;
  if (declared.byKeyword.empty()) {
    for (const Parameter& parameter : declared.request.parameters())
      declared.byKeyword.emplace(keywordOf(parameter), parameter);
  }

  declared.request = *this;
  for (const auto& [word, value] : keywords) {
    const auto found = declared.byKeyword.find(word);
    if (found == declared.byKeyword.end()) throw InputError("there is no keyword \"{}\" here", word);
    if (value.index() == 0) continue;
    const Parameter& parameter = found->second;
    naming(word, [&, &held = value] {
      parameter.set(valueFor(parameter, held));
      parameter.validate();
    });
    declared.request.given.insert(parameter.flagName());
  }
  *this = declared.request;
}

std::string Request::spelled(std::string_view message) {
  return message.find("--") == std::string_view::npos ? std::string(message)
                                                      : respelled(message, parameters(), keywordOf);
}

std::vector<commands::Keyword> commands::keywordsOf(Command command) {
  Request request{command};
  std::vector<Keyword> keywords;
  for (const Parameter& parameter : request.parameters()) {
    using enum Parameter::Type;
    if (parameter.type == Location) continue;
    const auto type = parameter.type == Switch   ? Keyword::Type::Switch
                      : parameter.type == Number ? Keyword::Type::Number
                      : parameter.type == Choice ? Keyword::Type::Choice
                      : parameter.type == Text   ? Keyword::Type::Text
                                                 : Keyword::Type::Count;
    keywords.push_back({keywordOf(parameter), type, request.spelled(parameter.help), publicValueOf(parameter.get()),
                        namesOfChoices(parameter)});
  }
  return keywords;
}

}  // namespace pdscope
