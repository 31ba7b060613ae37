#pragma once

#include <map>
#include <variant>

#include "pdscope.h"

/// What the commands of pdscope do, on arrays in memory. Arrays and results have the names that they have in the
/// commands' files and reports. A keyword is a flag with underscores for its dashes, and `lam` is --lambda.
/// Bad input throws std::invalid_argument, whose message names the array or the keyword.
namespace pdscope::commands {

enum class Command { Solve, Recover, Fit, RobustPca, Generate, Race };

/// A choice is its name. The empty value stands for the default of a keyword, and for "not known" in a report.
using Value = std::variant<std::monostate, bool, std::int64_t, double, std::string>;
using Keywords = std::map<std::string, Value>;

struct Keyword {
  enum class Type { Switch, Count, Number, Choice, Text };

  std::string name;
  Type type;
  std::string help;
  Value preset;  ///< empty where the default depends on the data
  std::vector<std::string> choices;
};

/// Every keyword that the command takes.
PDSCOPE_API std::vector<Keyword> keywordsOf(Command command);

/// Numbers that the caller owns, and that are never changed. They must last until the run has ended.
struct ArrayView {
  const double* values = nullptr;  ///< for a complex array, each real part is followed by its imaginary one
  std::vector<std::size_t> shape = {};
  MemoryOrder order = MemoryOrder::ColumnMajor;
  bool isComplex = false;
};

/// Numbers of a result, column by column; or a text.
struct OwnedArray {
  ArrayView view() const { return {values.data(), shape, MemoryOrder::ColumnMajor, isComplex}; }

  std::vector<double> values = {};
  std::vector<std::size_t> shape = {};
  bool isComplex = false;
  std::optional<std::string> text = {};
};
using Arrays = std::map<std::string, OwnedArray>;

/// | Command   | Needs  | Takes |
/// | Solve     | A, b   | x0 to start from, and the other members of a problem file, such as x_true, weights or lower |
/// | Recover   | signal | mask, truth, blur, coil_maps, angles, flat, dark |
/// | Fit       | A, b   | sample_weights, folds, validated_alphas, standardizes_columns |
/// | RobustPca | M      | L_true |
/// Solve does not copy a real A. Each column of b is a right-hand side. A Function under the name `prox` takes
/// the place of the prior, with the weight `lam`.
using Inputs = std::map<std::string, std::variant<ArrayView, LinearMap, std::string, Function>>;

/// Is asked about fifty times a second, on the thread that started the work. Returning true cancels the work.
using Watcher = std::function<bool()>;

struct Answer {
  Status status = Status::Running;
  Keywords report = {};  ///< the single values of --json
  Arrays arrays = {};    ///< those of an .npz result, such as x and y; signal; or L and S
  std::map<std::string, std::vector<double>> history =
      {};  ///< with the keyword `history`: a row an epoch, by column; otherwise the last row
  std::vector<std::string> notes = {};  ///< each choice that was made; warnings begin with "warning"
};

class RunInternals;

/// One run of any command but Generate and Race, stepped an epoch at a time by its caller.
class PDSCOPE_API Run {
 public:
  /// Checks the keywords, and does no slow work. That waits for the first call of another member.
  Run(Command command, Inputs inputs, const Keywords& keywords = {}, Watcher watcher = nullptr);
  Run(Run&& other) noexcept;
  Run& operator=(Run&& other) noexcept;
  ~Run();

  /// Runs one epoch, unless the run has ended. Returns whether it goes on.
  bool step();
  std::int64_t epoch();
  /// The first array of the answer, as it would be if the run ended now.
  OwnedArray current();
  /// The columns of the history for this epoch, at the cost of up to one pass over A.
  std::map<std::string, double> measures();
  /// Changes the dual step from here on.
  void setSigma(double sigma);
  /// Safe from any thread. The run ends as Cancelled; while it is still being set up, that throws std::runtime_error.
  void cancel();
  /// Runs to the end.
  Answer finish();

 private:
  std::unique_ptr<RunInternals> state_;
};

inline Answer solve(Inputs inputs, const Keywords& keywords = {}) {
  return Run(Command::Solve, std::move(inputs), keywords).finish();
}
inline Answer recover(Inputs inputs, const Keywords& keywords = {}) {
  return Run(Command::Recover, std::move(inputs), keywords).finish();
}
inline Answer fit(Inputs inputs, const Keywords& keywords = {}) {
  return Run(Command::Fit, std::move(inputs), keywords).finish();
}
inline Answer robustPca(Inputs inputs, const Keywords& keywords = {}) {
  return Run(Command::RobustPca, std::move(inputs), keywords).finish();
}

/// The members of a problem file, for a kind such as "gaussian".
PDSCOPE_API Arrays generate(const std::string& kind, const Keywords& keywords = {}, Watcher watcher = nullptr);

struct Standings {
  std::vector<Answer> runs;                    ///< the solved ones first, by their passes
  std::map<std::string, std::string> skipped;  ///< why each of these methods did not run
};

/// Runs several methods on the inputs of Solve.
PDSCOPE_API Standings race(Inputs inputs, const Keywords& keywords = {}, Watcher watcher = nullptr);

/// Views of such arrays, to solve them.
PDSCOPE_API Inputs inputsOf(const Arrays& arrays);

}  // namespace pdscope::commands
