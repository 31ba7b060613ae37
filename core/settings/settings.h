#pragma once

#include <map>

#include "core/base/parameter.h"
#include "core/functions/singular_shrinkage.h"
#include "core/run/options.h"

namespace pdscope {

/// What --model chooses. Each value under TotalVariation is a DataFit, whether it has a name here or not.
enum class ModelKind {
  BasisPursuit,
  Lasso,
  Bpdn,
  Lad,
  TotalVariation = 100,  ///< the lasso with that prior
  RobustPca,
  LinearProgram,
  Transport,
  Consensus,
  Regression
};
template <>
std::span<const Named<ModelKind>> namesOf<ModelKind>();

/// Whether it is an InverseProblem, and no model of its own.
constexpr bool isInverse(ModelKind kind) { return kind <= ModelKind::TotalVariation; }
/// Of an inverse model.
constexpr DataFit fitOf(ModelKind kind) {
  return kind < ModelKind::TotalVariation ? static_cast<DataFit>(kind) : DataFit::Lasso;
}

/// How cross-validation chooses α.
enum class AlphaRule { OneStandardError, LeastError };

template <>
inline constexpr auto kNames<AlphaRule> = std::to_array<Named<AlphaRule>>(
    {{AlphaRule::OneStandardError, "1se", "One standard error"}, {AlphaRule::LeastError, "min", "Least error"}});

/// How cross-validation divides the rows.
enum class FoldKind { Random, Consecutive };

template <>
inline constexpr auto kNames<FoldKind> = std::to_array<Named<FoldKind>>(
    {{FoldKind::Random, "random", "Random rows"}, {FoldKind::Consecutive, "consecutive", "Consecutive rows"}});

/// What a model leaves to the user. Each model takes some of these, and refuses the others.
struct ModelOptions {
  bool nonnegative = false;
  std::optional<double> lambda = {};  ///< empty for the model's default
  std::optional<SvdKind> svd = {};    ///< empty for randomized with Auto, and exact with the paper's methods

  std::optional<ModelKind> kind = {};     ///< among the inverse models; empty for the problem's own
  std::optional<double> delta = {};       ///< empty for the default
  double l2 = 0;                          ///< μ of ½μ‖x‖²
  bool joint = false;                     ///< several right-hand sides share one support
  std::optional<std::string> prior = {};  ///< empty for the problem's own

  // These are a regression's.
  std::optional<double> alpha = {};  ///< empty for the rule's choice
  double l1Ratio = 1;
  Index folds = 10;
  AlphaRule rule = AlphaRule::OneStandardError;
  std::optional<FoldKind> foldKind = {};  ///< empty for consecutive folds where the rows are dated and in order
  bool dealsGroups = false;               ///< the data's own folds are groups, which are dealt into `folds` folds

  std::map<std::string, double> ofLosses = {};  ///< the values of Loss::own that were given, by their keys

  bool operator==(const ModelOptions&) const = default;
};

/// Everything that the window or the command line chooses for a run.
struct Settings {
  ModelOptions model = {};
  SolverOptions solver = {};

  bool operator==(const Settings&) const = default;
};

/// The one number by which a model trades fit against simplicity.
struct Regularization {
  static Regularization lambda(double suggested, double least, double most) {
    return {"λ", "lambda", &ModelOptions::lambda, suggested, least, most};
  }
  double in(const ModelOptions& options) const { return (options.*member).value_or(suggested); }

  std::string symbol;
  std::string name;  ///< the key of its Parameter, and its key in a report
  std::optional<double> ModelOptions::*member;
  double suggested;
  double least;  ///< of the range that is worth exploring
  double most;
};

/// What one model of one problem can do. The window shows the controls for it, and modelOf refuses the rest.
struct Capabilities {
  ModelKind kind = ModelKind::BasisPursuit;
  std::string formula = {};
  std::string prior = {};  ///< of an inverse model, whose data fit and prior can be changed; otherwise empty
  std::optional<Regularization> parameter = {};
  bool nonnegative = false;
  bool joint = false;
  double lambdaLimit = 1e150;  ///< on λ and 1/λ
  bool svd = false;
  bool earlyStop = false;
  bool paperStop = false;
  bool settles = false;     ///< a run may end once the signal no longer changes
  bool sparseInX = false;   ///< the prior is on the entries of x itself, so their path over the parameter can be drawn
  bool warmStarts = false;  ///< a run may begin at the answer for another value of the parameter
  bool fitsExactly = true;  ///< the feasibility gap falls to zero
  bool autoTakesSigma = true;
  bool fixedBlocks = false;  ///< the model says what a block is, so Block and Coordinate are one method
  bool accelerates = false;  ///< g is strongly convex
  double tolerance = SolverOptions().tolerance;
  double threshold = kNaN;   ///< the default δ, where that is a threshold of the loss and not the `parameter`
  bool hasDenoiser = false;  ///< see isDenoised()
  bool maySettle = false;    ///< x is an image, and its runs go on to the optimum unless they are told otherwise
};

/// Whether Auto restores the signal with its prior's denoiser, under a threshold that falls. That minimises nothing.
inline bool isDenoised(const Capabilities& can, const SolverOptions& options) {
  return can.hasDenoiser && options.method == Method::Auto && !options.prove;
}

/// The numbers of the objective, such as λ, as they are in use: each with its key and its symbol.
struct Constant {
  std::string key;
  std::string symbol;
  double value;
};
std::vector<Constant> constantsOf(const Capabilities& can, const ModelOptions& options);

/// The declarations of the settings, in three parts. What applies is according to `can`.
Parameters modelParameters(ModelOptions& options, const Capabilities& can = {});
Parameters methodParameters(SolverOptions& options, const Capabilities& can = {});
Parameters stoppingParameters(SolverOptions& options, const Capabilities& can = {});
/// All three.
Parameters parametersOf(Settings& settings, const Capabilities& can = {});

}  // namespace pdscope
