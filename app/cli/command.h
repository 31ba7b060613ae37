#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "core/base/names.h"
#include "core/base/parameter.h"
#include "core/base/progress.h"

namespace CLI {
class App;
}

namespace pdscope {

enum ExitCode { kSolved = 0, kUnsolved = 1, kBadInput = 2 };

/// The flags of one subcommand. It keeps CLI11, which is slow to compile, in one file, and reads numbers the same in
/// every locale. The targets must outlive the parsing.
class Flags {
 public:
  explicit Flags(CLI::App& app) : app_(&app) {}

  /// Flags added from here on stand under this heading in --help.
  void group(std::string heading) { group_ = std::move(heading); }
  /// One flag for each parameter that has one, and that `wanted` accepts by its key. Its present value is the default.
  void declare(const Parameters& parameters, GivenFlags& given,
               const std::function<bool(std::string_view key)>& wanted = nullptr);
  void flag(const std::string& names, bool& target, const std::string& help);
  void option(const std::string& names, const std::string& placeholder, const std::string& help,
              const std::function<void(const std::string&)>& set, bool required = false);

  template <class Target>
  void text(const std::string& names, const std::string& placeholder, Target& target, const std::string& help,
            bool required = false) {
    option(
        names, placeholder, help, [&target](const std::string& value) { target = value; }, required);
  }
  /// It may be given several times.
  void texts(const std::string& names, const std::string& placeholder, std::vector<std::string>& target,
             const std::string& help);
  template <class Target>
  void number(const std::string& names, const std::string& placeholder, Target& target, const std::string& help) {
    option(names, placeholder, help, [&target, names](const std::string& value) { target = toNumber(names, value); });
  }
  /// A whole number from 0 up, also in the form 1e6.
  template <class Target>
  void count(const std::string& names, const std::string& placeholder, Target& target, const std::string& help) {
    option(names, placeholder, help, [&target, names](const std::string& value) { target = toCount(names, value); });
  }
  template <class Enum, class Target>
  void choice(const std::string& names, Target& target, const std::string& help, bool required = false) {
    std::string choices;
    for (const auto& entry : namesOf<Enum>()) choices += (choices.empty() ? "" : "|") + std::string(entry.name);
    const auto set = [&target, names, choices](const std::string& value) {
      if (!fromName<Enum>(value)) refuse(names, "one of " + choices, value);
      target = *fromName<Enum>(value);
    };
    option(names, choices, help, set, required);
  }

  [[noreturn]] static void refuse(const std::string& names, const std::string& wanted, const std::string& value);

 private:
  static Parameter::Value valueOf(const Parameter& parameter, const std::string& text);
  static double toNumber(const std::string& names, const std::string& value);
  static Index toCount(const std::string& names, const std::string& value, double least = 0);

  CLI::App* app_;
  std::string group_ = "Options";
};

class Command {
 public:
  struct Help {
    std::string name;
    std::string summary;
    std::string examples;
  };

  virtual ~Command() = default;
  virtual Help help() const = 0;
  virtual void declare(Flags& flags) = 0;
  /// `progress` is cancelled by Ctrl+C.
  virtual ExitCode run(Progress& progress) = 0;
};

struct ProgramHelp {
  std::string name;
  std::string summary;
  std::string footer;
  std::string file = {};  ///< what a FILE without a subcommand is; empty when a subcommand is required
};

/// What the arguments ask for.
struct Request {
  std::unique_ptr<Command> command;        ///< null for the window
  std::string file;                        ///< for the window to open
  std::optional<std::string> reply = {};   ///< the text of --help or --version, when that is all
  std::vector<std::string> overlays = {};  ///< for the window to follow
};

/// Throws an InputError for bad usage.
Request parseArguments(int argc, char** argv, const ProgramHelp& program, std::span<std::unique_ptr<Command>> commands);

}  // namespace pdscope
