#pragma once

#include "core/models/lp/program.h"
#include "core/problem/formulation.h"

namespace pdscope {

/// A linear program, scaled for the solver. Rows that are not equations get a slack within their bounds.
class LinearProgram final : public Formulation {
 public:
  /// From the members that Program::of takes, and the names. Throws an InputError, also where `integer` marks a
  /// variable.
  LinearProgram(Dataset members, std::vector<std::string>& notes, Progress& progress);

  Model model(const Settings& settings) const override;
  Capabilities capabilities() const override;
  std::string description() const override;
  std::vector<Array> arrays() const override { return members_.arrays; }
  std::vector<Array> answer(const Result& result, const ModelOptions& options) const override;

  const Program& program() const { return *program_; }

 private:
  Dataset members_;
  std::shared_ptr<const Program> program_;
  std::shared_ptr<const LinearSystem> system_;
  double setupSeconds_ = 0;
};

}  // namespace pdscope
