#pragma once

#include "core/io/array.h"
#include "core/prox/singular_shrinkage.h"
#include "core/solver/report.h"

namespace pdscope {

enum class ModelKind { BasisPursuit, RobustPca };
template <>
inline constexpr auto kNames<ModelKind> = std::to_array<Named<ModelKind>>(
    {{ModelKind::BasisPursuit, "bp", "Basis pursuit"}, {ModelKind::RobustPca, "rpca", "Robust PCA"}});

/// What a model leaves to the user. Each model takes some of these, and refuses the others.
struct ModelOptions {
  bool nonnegative = false;
  std::optional<double> lambda = {};  ///< empty for the model's usual one
  std::optional<SvdKind> svd = {};    ///< empty for randomized with Auto, and exact with the paper's methods

  bool operator==(const ModelOptions&) const = default;
};

/// Everything that the window or the command line chooses for a run.
struct Settings {
  ModelOptions model = {};
  SolverOptions solver = {};

  bool operator==(const Settings&) const = default;
};

/// A problem whose A and b are not the user's own: it builds them from its data, and reads the answer back.
class Formulation {
 public:
  virtual ~Formulation() = default;

  /// Throws an InputError for a setting that does not apply.
  virtual Model model(const Settings& settings) const = 0;
  virtual double usualTolerance() const = 0;
  /// Such as "M is 1000×500".
  virtual std::string description() const = 0;
  /// The members of a problem file.
  virtual std::vector<Array> arrays() const = 0;
  /// The members of a result file. A format for one array gets the first.
  virtual std::vector<Array> answer(const Result& result, const ModelOptions& options) const = 0;
};

}  // namespace pdscope
