#pragma once

#include "core/functions/singular_shrinkage.h"
#include "core/io/array.h"
#include "core/signals/signal.h"
#include "core/solver/report.h"

namespace pdscope {

enum class ModelKind { BasisPursuit, Lasso, Bpdn, TotalVariation, RobustPca, LinearProgram, Transport, Consensus };
template <>
inline constexpr auto kNames<ModelKind> =
    std::to_array<Named<ModelKind>>({{ModelKind::BasisPursuit, "bp", "Basis pursuit"},
                                     {ModelKind::Lasso, "lasso", "Lasso"},
                                     {ModelKind::Bpdn, "bpdn", "Pursuit denoising"},
                                     {ModelKind::TotalVariation, "tv", "Total variation"},
                                     {ModelKind::RobustPca, "rpca", "Robust PCA"},
                                     {ModelKind::LinearProgram, "lp", "Linear program"},
                                     {ModelKind::Transport, "transport", "Optimal transport"},
                                     {ModelKind::Consensus, "consensus", "Consensus"}});

/// The models that seek a sparse x from A and b, so that one problem serves them all.
constexpr bool isInverse(ModelKind kind) { return kind <= ModelKind::Bpdn; }

/// What a model leaves to the user. Each model takes some of these, and refuses the others.
struct ModelOptions {
  bool nonnegative = false;
  std::optional<double> lambda = {};  ///< empty for the model's usual one
  std::optional<SvdKind> svd = {};    ///< empty for randomized with Auto, and exact with the paper's methods

  std::optional<ModelKind> kind = {};  ///< among the inverse models; empty for the problem's own
  std::optional<double> delta = {};    ///< empty for the usual one
  double l2 = 0;                       ///< μ of ½μ‖x‖²
  bool joint = false;                  ///< several right-hand sides share one support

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
  static Regularization lambda(double usual, double least, double most, std::string explanation) {
    return {"λ", "lambda", &ModelOptions::lambda, usual, least, most, std::move(explanation)};
  }
  double in(const ModelOptions& options) const { return (options.*member).value_or(usual); }

  std::string symbol;
  std::string name;  ///< of its flag and its JSON key
  std::optional<double> ModelOptions::*member;
  double usual;
  double least;  ///< of the range that is worth exploring
  double most;
  std::string explanation;
};

/// What one model of one problem offers. The window builds its controls from this, and modelOf refuses the rest.
struct Capabilities {
  ModelKind kind = ModelKind::BasisPursuit;
  std::string formula = {};
  std::optional<Regularization> parameter = {};
  bool nonnegative = false;
  bool l2 = false;
  bool joint = false;
  bool svd = false;
  bool earlyStop = false;
  bool paperStop = false;
  bool switchable = false;  ///< to the other inverse models
  bool warmStarts = false;  ///< a run may begin at the answer for another value of the parameter
  bool fitsExactly = true;  ///< the feasibility gap falls to zero
  bool autoTakesSigma = true;
  bool fixedBlocks = false;  ///< the model says what a block is, so Block and Coordinate are one method
  double tolerance = SolverOptions().tolerance;
};

/// A problem whose A and b are not the user's own: it builds them from its data, and reads the answer back.
class Formulation {
 public:
  virtual ~Formulation() = default;

  /// The settings are within the offer.
  virtual Model model(const Settings& settings) const = 0;
  virtual Capabilities capabilities() const = 0;
  /// Such as "M is 1000×500".
  virtual std::string description() const = 0;
  /// The members of a problem file.
  virtual std::vector<Array> arrays() const = 0;
  /// The members of a result file. A format for one array gets the first.
  virtual std::vector<Array> answer(const Result& result, const ModelOptions& options) const = 0;
  /// Where the answer is a signal, and so can be a picture or a sound: its form. Otherwise null.
  virtual const Signal* signal() const { return nullptr; }
  /// x in that form.
  virtual Signal signalOf(const ConstView& /*x*/) const { return {}; }
};

}  // namespace pdscope
