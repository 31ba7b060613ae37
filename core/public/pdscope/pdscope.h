#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "terms.h"

#define PDSCOPE_API __attribute__((visibility("default")))

/// The solver of pdscope, after Luke and Malitsky, "Block-coordinate primal-dual method for the nonsmooth minimization
/// over linear constraints". Bad input throws std::invalid_argument, and what your own callbacks throw passes through.
/// Later releases may add members at the end of the structs.
namespace pdscope {

/// How the numbers of an array follow each other in memory: as in Fortran and MATLAB, or as in C and NumPy.
enum class MemoryOrder { ColumnMajor, RowMajor };

/// A real matrix, stored or not. Copies share the numbers, and may be used by several threads at once.
class PDSCOPE_API LinearMap {
 public:
  struct Entry {
    std::size_t row;  ///< counted from 0
    std::size_t col;
    double value;
  };
  /// Fills `out`, which comes zeroed.
  using Product = std::function<void(std::span<const double> in, std::span<double> out)>;

  /// Copies the values, which go column by column.
  static LinearMap dense(std::size_t rows, std::size_t cols, std::span<const double> values);
  /// The values are not copied, so they must stay as they are for as long as the map is used. RowMajor order is
  /// slower, and there the map does keep up to 10 MB of the columns that the solver reads singly.
  static LinearMap borrowed(std::size_t rows, std::size_t cols, std::span<const double> values, MemoryOrder order);
  /// Entries at one place add up.
  static LinearMap sparse(std::size_t rows, std::size_t cols, std::span<const Entry> entries);
  /// From out = A·in and out = Aᵀ·in, which are checked against each other. They are called one at a time, but not
  /// always from the caller's thread. Every block costs a whole product, so use Auto or Pda.
  static LinearMap ofProducts(std::size_t rows, std::size_t cols, Product forward, Product adjoint);

  std::size_t rows() const;
  std::size_t cols() const;

  struct Internals;

 private:
  explicit LinearMap(std::shared_ptr<const Internals> internals) : internals_(std::move(internals)) {}

  std::shared_ptr<const Internals> internals_;
};

/// A closed convex function g, known through its proximal map. Left empty, it is zero.
struct Function {
  /// Replaces z with argmin step·g(·) + ½‖· − z‖². z holds whole groups, from the entry `first` on.
  std::function<void(std::span<double> z, double step, std::size_t first)> prox = nullptr;
  /// g(x), for Solution::objective, which is NaN without it.
  std::function<double(std::span<const double> x)> value = nullptr;
  /// g is a sum over runs of this many entries, which lets Block and Coordinate take it apart. With 0, z is all of x.
  std::size_t group = 0;
  double convexity = 0;  ///< a μ for which g(x) − ½μ‖x‖² is still convex
};

struct Options {
  Method method = Method::Auto;
  double tolerance = 1e-8;  ///< relative
  std::int64_t maxEpochs = 100'000;
  double timeLimit = std::numeric_limits<double>::infinity();  ///< in seconds
  std::size_t blockWidth = 50;                                 ///< groups in a block, for Block
  Order order = Order::Shuffle;
  std::uint64_t seed = 0;
  std::optional<double> sigma = {};  ///< the dual step; empty for one from the data
  double stepFactor = 0.99;          ///< τᵢσ‖Aᵢ‖², which the theorem needs under 1
  /// Sees x after each epoch. Returning false ends the run as Cancelled.
  std::function<bool(std::int64_t epoch, std::span<const double> x)> observe = nullptr;
  std::string algorithm = {};     ///< forces one of those that Auto chooses among
  std::size_t blocksPerStep = 1;  ///< Block and Coordinate move this many blocks at once, on all cores
  /// Varying steps with restarts, for Pda, Block and Coordinate. They need Function::convexity in minimize(), or a
  /// ridge with one ℓ1 or basis penalty in solveInverse().
  bool accelerate = false;
};

struct Solution {
  Status status = Status::Running;
  std::vector<double> x;
  std::vector<double> y;  ///< the multiplier: at an optimum, −Aᵀy is a subgradient at x of g, r or the penalty
  double objective = 0;
  std::int64_t epochs = 0;
  double seconds = 0;
  std::string message;    ///< for people: how the run ended, and what to try if badly
  std::string algorithm;  ///< what ran
};

/// Minimises g(x) with Ax = b. Where that has no solution, the run ends at a limit.
PDSCOPE_API Solution minimize(const Function& g, const LinearMap& a, std::span<const double> b,
                              const Options& options = {});

/// Minimises f(Kx) + r(x). f always gets all of Kx.
PDSCOPE_API Solution minimizeComposite(const Function& f, const LinearMap& k, const Function& r,
                                       const Options& options = {});

/// weight·R(x): a prior by name, or else `function` of `analysis`·x.
struct Penalty {
  /// l1, group, tv, isotropic-tv, dct, haar or db4. It is not used where `function` has a proximal map.
  std::string prior = "l1";
  double weight = 1;
  std::vector<std::size_t> groups = {};  ///< for the group prior: a label for each entry of x
  /// Applied to x before l1, group or `function`; empty for the identity.
  std::optional<LinearMap> analysis = {};
  Function function = {};  ///< always gets all of its argument
};

/// A convex function h, known through its gradient. Left empty, it is zero.
struct Smooth {
  /// Fills `out` with the entries of ∇h(x) from `first` on. Block and Coordinate ask for one block at a time.
  std::function<void(std::span<const double> x, std::size_t first, std::span<double> out)> gradient = nullptr;
  /// h(x), for Solution::objective, which is NaN without it.
  std::function<double(std::span<const double> x)> value = nullptr;
  double lipschitz = 0;  ///< of the whole gradient
  /// Of each entry of the gradient in its own entry of x, which allows longer steps; or empty.
  std::vector<double> entryLipschitz = {};
};

/// The parts of a problem besides A and b.
struct Objective {
  DataFit fit = DataFit::BasisPursuit;
  double delta = 0;  ///< for Bpdn and Huber
  std::vector<Penalty> penalties = {};
  double ridge = 0;                ///< μ of ½μ‖x‖²
  std::vector<double> lower = {};  ///< empty for none; or one for all entries; or one for each
  std::vector<double> upper = {};
  std::size_t height = 0;  ///< where x is an image, stored column by column
  Smooth smooth = {};      ///< is added to the penalties
  double background = 0;   ///< for Poisson
};

/// Minimises the data fit of Ax − b together with the sum of the penalties.
PDSCOPE_API Solution solveInverse(const LinearMap& a, std::span<const double> b, const Objective& objective,
                                  const Options& options = {});

/// Minimises ‖x‖₁ over the minimisers of ‖Ax − b‖.
PDSCOPE_API Solution solveBasisPursuit(const LinearMap& a, std::span<const double> b, const Options& options = {});

/// Minimises ½‖Ax − b‖² + λ‖x‖₁.
PDSCOPE_API Solution solveLasso(const LinearMap& a, std::span<const double> b, double lambda,
                                const Options& options = {});

/// Limits the threads that all runs of this process use; 0 means one a core. Results do not depend on it.
PDSCOPE_API void limitThreads(int threads);

}  // namespace pdscope
