#pragma once

#include "core/io/files.h"
#include "core/models/rpca/robust_pca.h"
#include "core/problem/problem.h"

/// Problems as named arrays in files.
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
  Signal::Layout layout = Signal::Layout::Guess;  ///< of a b with two axes, for total variation

  bool operator==(const ProblemSource&) const = default;
};

/// An array that can come from a file of its own.
struct SourceArray {
  const char* name;
  const char* flag;
  std::optional<ArrayLocation> ProblemSource::*location;
  const char* meaning;
};
inline constexpr auto kSourceArrays = std::to_array<SourceArray>(
    {{"A", "-A", &ProblemSource::a, "the matrix"},
     {"b", "-b", &ProblemSource::b, "the measurements, a column for each right-hand side"},
     {"x_true", "--truth", &ProblemSource::truth, "the true x, for the signal error"},
     {"weights", "--weights", &ProblemSource::weights, "a weight for each entry of x; 0 leaves it unpenalised"},
     {"M", "-M", &ProblemSource::m, "the matrix or video to split into low rank and sparse"},
     {"c", "-c", &ProblemSource::c, "the costs of a linear program"},
     {"cost", "--cost", &ProblemSource::cost, "of transport: a row a source, and a column a target"},
     {"source", "--source", &ProblemSource::source, "the mass at each source"},
     {"target", "--target", &ProblemSource::target, "the mass at each target"},
     {"points", "--points", &ProblemSource::points, "for consensus: a row a node"},
     {"edges", "--edges", &ProblemSource::edges, "pairs of nodes, counted from 0"}});

/// Reads each file once. Files that have been read already can be passed in `known`.
ProblemArrays readProblem(const ProblemSource& source, Progress& progress, std::vector<Dataset> known = {});

/// The members of a problem file, which readProblem takes back.
std::vector<Array> arraysOf(const ProblemArrays& problem);

}  // namespace pdscope
