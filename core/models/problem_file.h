#pragma once

#include "core/io/files.h"
#include "core/models/problem.h"
#include "core/models/rpca/robust_pca.h"

/// Problems and results as named arrays in files.
namespace pdscope {

/// Where a problem's arrays are. Those not given are looked up in `file` as A, b, x_true and weights.
struct ProblemSource {
  std::filesystem::path file = {};
  std::optional<ArrayLocation> a = {};
  std::optional<ArrayLocation> b = {};
  std::optional<ArrayLocation> truth = {};
  std::optional<ArrayLocation> weights = {};
  Index column = 0;           ///< which of several right-hand sides, counted from 1; 0 when there is only one
  std::string response = {};  ///< for a table: the column that is b, the others being A
  bool transpose = false;     ///< A is stored with a row for each unknown
  bool centre = false;        ///< subtract the mean from b and from each column of A
  bool scale = false;         ///< weigh each entry of x as if its column had a root mean square of 1

  std::optional<ModelKind> model = {};  ///< empty to tell it from the arrays
  std::optional<ArrayLocation> m = {};  ///< the matrix of robust PCA
  Index frameHeight = 0;                ///< where its columns are frames; otherwise 0
  Index frameWidth = 0;                 ///< 0 for what the height leaves
  std::optional<FrameAxis> frameAxis = {};

  bool operator==(const ProblemSource&) const = default;
};

/// Reads each file once. Files that have been read already can be passed in `known`.
ProblemArrays readProblem(const ProblemSource& source, Progress& progress, std::vector<Dataset> known = {});

/// The members of a problem file, which readProblem takes back.
std::vector<Array> arraysOf(const ProblemArrays& problem);

/// An archive gets x, y, s (where there is one) and, for a smooth signal, `signal`. A .npy file gets x alone; a table
/// gets x, and `signal` beside it; or, where A's columns have names, one row under those names.
/// A problem with a formulation gets its answer.
void writeResult(const std::filesystem::path& path, const Problem& problem, const Result& result, Progress& progress,
                 const ModelOptions& options = {});

/// One row a record, with named columns: epoch, seconds, sigma, the quantities of x, those of s as average_…, and
/// svds where they are counted.
Array historyTable(std::span<const Record> records);
/// The inverse. Throws an InputError when a column is missing.
std::vector<Record> recordsOf(const Matrix& table);

}  // namespace pdscope
