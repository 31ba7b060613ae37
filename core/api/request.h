#pragma once

#include "core/algorithms/regression/regression_problem.h"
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
  bool keepsHistory = false;
  GivenFlags given = {};
};

/// Such as max_epochs.
std::string keywordOf(const Parameter& parameter);
commands::Value publicValueOf(const Parameter::Value& value);

}  // namespace pdscope
