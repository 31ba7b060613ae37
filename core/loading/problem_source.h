#pragma once

#include "core/algorithms/regression/regression_problem.h"
#include "core/arrays/table_options.h"
#include "core/formats/table/table_cells.h"
#include "core/generate/generator.h"
#include "core/measurements/signal_source.h"
#include "core/models/rpca/robust_pca.h"

/// Where a problem comes from, and so how to make it again.
namespace pdscope {

/// Where a problem's arrays are. Those not given are looked up in `file` as A, b, x_true and weights.
struct ProblemSource {
  std::filesystem::path file = {};
  std::optional<ArrayLocation> a = {};
  std::optional<ArrayLocation> b = {};
  std::optional<ArrayLocation> truth = {};
  std::optional<ArrayLocation> weights = {};
  Index column = 0;           ///< which of several right-hand sides, counted from 1; 0 for all
  std::string response = {};  ///< for a table: the column that is b, the others being A
  bool transpose = false;     ///< A is stored with a row for each unknown
  bool centre = false;        ///< subtract the mean from b and from each column of A
  bool scale = false;         ///< weigh each entry of x as if its column had a root mean square of 1

  std::optional<ModelKind> model = {};  ///< empty to tell it from the arrays
  std::optional<ArrayLocation> m = {};  ///< the matrix of robust PCA
  Index frameHeight = 0;                ///< where its columns are frames; otherwise 0
  Index frameWidth = 0;                 ///< 0 for what the height leaves
  std::optional<FrameAxis> frameAxis = {};

  std::optional<ArrayLocation> c = {};
  std::optional<ArrayLocation> cost = {};
  std::optional<ArrayLocation> source = {};
  std::optional<ArrayLocation> target = {};
  std::optional<ArrayLocation> points = {};
  std::optional<ArrayLocation> edges = {};
  bool relax = false;                             ///< take a linear program's integer variables as continuous
  Signal::Layout layout = Signal::Layout::Guess;  ///< of a b with two axes, where it is a signal

  std::optional<std::string> prior = {};  ///< empty for the file's own, or the model's
  std::optional<ArrayLocation> lower = {};
  std::optional<ArrayLocation> upper = {};
  std::optional<ArrayLocation> groups = {};
  std::optional<ArrayLocation> smoothA = {};
  std::optional<ArrayLocation> smoothB = {};
  std::optional<ArrayLocation> measurement = {};  ///< the array that states the operator, in place of A
  std::string measurementKind = {};               ///< its member's name

  TableOptions table = {};
  bool dropsIncomplete = false;  ///< rows of A and b with a missing cell are left out
  // These are a regression's.
  std::optional<Family> family = {};  ///< empty to tell it from the response
  std::string sampleWeights = {};     ///< a column's name, as for `response`
  std::string foldColumn = {};
  std::string categories = {};   ///< columns that are such, although they hold numbers
  std::string offset = {};       ///< a column's name
  std::string unpenalised = {};  ///< columns that always stay in the model

  /// With the response among the columns that are needed.
  TableOptions tableOptions() const {
    TableOptions options = table;
    options.words = itemsOf(categories);
    for (const std::string& name : {response, sampleWeights, foldColumn, offset}) {
      if (!name.empty()) options.needed.push_back(name);
    }
    return options;
  }
  bool operator==(const ProblemSource&) const = default;
};

/// An array that can come from a file of its own.
struct SourceArray {
  const char* name;
  const char* key;
  const char* flag;
  std::optional<ArrayLocation> ProblemSource::*location;
  const char* meaning;
};

inline constexpr auto kSourceArrays = std::to_array<SourceArray>(
    {{"A", "a", "-A", &ProblemSource::a, "The matrix."},
     {"b", "b", "-b", &ProblemSource::b, "The measurements, a column for each right-hand side."},
     {"x_true", "truth", "--truth", &ProblemSource::truth, "The true x, for the signal error."},
     {"weights", "weights", "--weights", &ProblemSource::weights,
      "A weight for each entry of x; 0 leaves it unpenalised, and infinity excludes it."},
     {"lower", "lower", "--lower", &ProblemSource::lower, "Lower bounds on x: one for each entry, or one for all."},
     {"upper", "upper", "--upper", &ProblemSource::upper, "Upper bounds on x, in the same way."},
     {"groups", "groups", "--groups", &ProblemSource::groups, "For the group prior: a number for each entry of x."},
     {"smooth_A", "smooth_a", "--smooth-A", &ProblemSource::smoothA,
      "Add the smooth term h(x) = ½‖smooth_A·x − smooth_b‖²."},
     {"smooth_b", "smooth_b", "--smooth-b", &ProblemSource::smoothB, "The target of the smooth term; by default zero."},
     {"M", "m", "-M", &ProblemSource::m, "The matrix or video to split into low rank and sparse."},
     {"c", "c", "-c", &ProblemSource::c, "The costs of a linear program."},
     {"cost", "cost", "--cost", &ProblemSource::cost,
      "Of transport: a row a source, and a column a target. Infinity forbids a route."},
     {"source", "source", "--source", &ProblemSource::source, "The mass at each source."},
     {"target", "target", "--target", &ProblemSource::target, "The mass at each target."},
     {"points", "points", "--points", &ProblemSource::points, "For consensus: a row a node."},
     {"edges", "edges", "--edges", &ProblemSource::edges, "Pairs of nodes, counted from 0."}});

using ProblemOrigin = std::variant<GeneratorSpec, ProblemSource, SignalSource>;

Parameters parametersOf(ProblemSource& source);

}  // namespace pdscope
