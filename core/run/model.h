#pragma once

#include <any>
#include <functional>

#include "core/functions/prox.h"
#include "core/functions/smooth_term.h"
#include "core/operators/linear_system.h"
#include "core/run/algorithm.h"

namespace pdscope {

class TerminationCriterion;

/// Where a run begins.
struct Start {
  Vector x;
  Vector y;
  Index epoch = 0;      ///< for a run that is taken up again
  Vector average = {};  ///< likewise: s of Algorithm 2
};

/// What a look at a finished run has found.
struct Review {
  Vector better = {};  ///< an x, with its slack, to report in place of the run's; or empty
  std::string advice = {};
};

/// How x may be cut into blocks.
struct Blocks {
  Index grain = 1;        ///< g is separable over runs of this many entries
  bool fixed = false;     ///< Block, like Coordinate, takes one such run at a time
  Index slack = 0;        ///< the length of w where A = [K | −sI]. It is a block of its own.
  Indices rowParts = {};  ///< the heights of the operators that K stacks; empty for one
  Index imageHeight = 0;  ///< where the unknowns are the pixels of an image, which Block cuts into tiles; otherwise 0
};

/// One of the operators that K stacks, where A = [K | −sI], with the function of its rows.
struct RowPart {
  std::shared_ptr<const Operator> map;
  SharedProx f;      ///< of map·v − b, without the scale; null for Ax = b
  double scale = 1;  ///< of its rows in K
};

/// All that the solver knows of a problem: minimise g(x) + h(x) over the minimisers of ‖Ax − b‖. Cheap to copy.
struct Model {
  Index unknowns() const { return system->cols() - blocks.slack; }
  /// s of [K | −sI].
  double slackUnit() const { return system->columnNorms().tail(1)[0]; }

  /// The columns of K, or all of A where there is no slack.
  Columns head() const { return {0, unknowns()}; }
  /// The parts of K from the top. Without a slack, A is the only one.
  std::vector<RowPart> rowParts() const {
    return stack.empty() ? std::vector<RowPart>{{system->sharedA(), nullptr}} : stack;
  }
  /// By Moreau's identity: replaces y, on the rows from `first` on, by its proximal point under step·f*, where f is the
  /// function of s·w. `slack` gets the w that belongs to it.
  void proxOfConjugate(Index first, double step, View y, View slack) const {
    const double unit = slackUnit();
    y *= 1 / (step * unit);
    slack = y;
    g->apply({unknowns() + first, y.size()}, 1 / (step * unit * unit), slack);
    y = step * unit * (y - slack);
  }
  /// Null for a model of another structure.
  template <class Structure>
  const Structure* as() const {
    return std::any_cast<Structure>(&structure);
  }

  std::string name;
  std::shared_ptr<const LinearSystem> system;
  SharedProx g;
  Blocks blocks = {};
  std::shared_ptr<const Vector> truth =
      nullptr;              ///< of x's first entries, for the signal error; null or NaN where unknown
  double setupSeconds = 0;  ///< spent on the system, and counted in each run's time

  /// The size of Aᵀb that the suggested σ is made for; NaN for its largest entry.
  double typicalCorrelation = kNaN;
  /// In its place: about ‖y‖/‖x‖ at the optimum, for a σ at which both have as far to go.
  double primalWeight = kNaN;
  /// The tolerance holds for root mean squares, not for each entry: among a million, a few are always late.
  bool toleratesInTheMean = false;
  /// What the residual is relative to, where a large mean would overstate b; NaN for b's own size.
  double sizeOfB = kNaN;
  /// For a restored signal: the run may end once x has moved by less than this root mean square over a fifth of its
  /// epochs. NaN where only an optimum ends it.
  double settledChange = kNaN;
  std::shared_ptr<const Vector> shown = nullptr;  ///< 1 for each entry of x that counts in that, else 0; null for all
  bool countsSvds = false;
  std::string counted = "non-zero";  ///< what Measures::nonzeros counts

  /// Null for x = 0.
  std::function<Start()> start = nullptr;
  /// Null for the KktCriterion. The model passed outlives the criterion.
  std::function<std::unique_ptr<TerminationCriterion>(const Model&, const SolverOptions&)> criterion = nullptr;
  /// One of the structs in core/algorithms/structures.h, which tells what specialists can solve the model; or empty.
  std::any structure = {};
  /// Runs the chosen algorithm in parts: for each right-hand side, or on each rank. Null for the algorithm itself.
  std::function<std::unique_ptr<Algorithm>(const Model&, const SolverOptions&, Progress&)> driver = nullptr;

  /// Null for h = 0.
  std::shared_ptr<const SmoothTerm> h = nullptr;
  /// The moduli of strong convexity of g, on the unknowns and on the slack. 0 where it has none.
  double convexity = 0;
  double convexityOfSlack = 0;

  /// What the signal error is relative to, where x lacks a level that the user's signal has; NaN for ‖truth‖.
  double sizeOfTruth = kNaN;
  /// Judges x, without its slack, once the run has ended in that way. Null for a model that has no such check.
  std::function<Review(const ConstView& x, Status)> review = nullptr;
  std::vector<RowPart> stack = {};  ///< see rowParts()
};

}  // namespace pdscope
