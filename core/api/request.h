#pragma once

#include "core/algorithms/regression/regression_problem.h"
#include "core/base/progress.h"
#include "core/generate/generator.h"
#include "core/measurements/signal_source.h"
#include "core/public/pdscope/commands.h"

namespace pdscope {

/// All that the keywords of one command can set.
struct Request {
  /// Throws an InputError that names a keyword which the command lacks, or whose value is wrong.
  void take(const commands::Keywords& keywords);
  /// Those that have a keyword, bound to the members here.
  Parameters parameters();
  /// With keywords in place of the flags.
  std::string spelled(std::string_view message);

  commands::Command command;
  Settings settings = {};
  SignalSource signal = {};
  GeneratorSpec spec = {};
  std::optional<Family> family = {};
  std::string unpenalised = {};
  bool keepsHistory = false;
  bool centres = false;
  bool scales = false;
  std::string methods = {};  ///< of a race
  bool tunes = false;
  GivenFlags given = {};
};

/// Turns the core's errors into those of the public headers.
template <class Work>
auto withKeywordsInErrors(Request& request, Work work) {
  try {
    return work();
  } catch (const InputError& error) {
    throw std::invalid_argument(request.spelled(error.what()));
  } catch (const Interrupted&) {
    throw std::runtime_error("the run was cancelled before it had begun");
  }
}

/// Such as max_epochs.
std::string keywordOf(const Parameter& parameter);
commands::Value publicValueOf(const Parameter::Value& value);

}  // namespace pdscope
