#pragma once

#include <QTemporaryDir>
#include <QTest>

#include <fstream>
#include <sstream>

#include "core/base/error.h"
#include "core/base/random.h"
#include "core/formats/files.h"
#include "tests/support/refusals.h"

/// What the tests of reading and writing share.
namespace pdscope {

/// A folder that lasts as long as one test.
class Scratch {
 public:
  std::filesystem::path path(const std::string& name) const { return folder_.path().toStdString() + "/" + name; }

  std::filesystem::path put(const std::string& name, std::string_view bytes) const {
    std::ofstream(path(name), std::ios::binary) << bytes;
    return path(name);
  }

  Index fileCount() const { return std::distance(std::filesystem::directory_iterator(path("")), {}); }

 private:
  QTemporaryDir folder_;
};

inline std::string bytesOf(const std::filesystem::path& path) {
  std::ostringstream bytes;
  bytes << std::ifstream(path, std::ios::binary).rdbuf();
  return bytes.str();
}

inline Dataset load(const std::filesystem::path& path) {
  Progress progress;
  return readFile(path, progress);
}

inline void save(const std::filesystem::path& path, const std::vector<Array>& arrays) {
  Progress progress;
  writeFile(path, arrays, progress);
}

inline Matrix numbersOf(const Array& array) {
  Progress progress;
  return *array.dense(progress);
}

/// Such as "1 2; 3 4". Equal texts mean equal numbers, to the last bit and the sign of zero.
inline QString spell(const Matrix& matrix) {
  std::string text;
  for (Index i = 0; i < matrix.rows(); ++i) {
    for (Index j = 0; j < matrix.cols(); ++j)
      text += fmt::format("{}{}", j > 0 ? " " : i > 0 ? "; " : "", matrix(i, j));
  }
  return QString::fromStdString(text);
}

inline QString spell(const Array& array) { return spell(numbersOf(array)); }

/// Small whole numbers, which look like headers and row names, mixed with the edges of double precision.
inline Matrix awkwardMatrix(Index rows, Index cols, Random& random) {
  const std::array edges{-0.0, kNaN, kInfinity, -kInfinity, 5e-324, 1.7976931348623157e308, 1e16, 1.234};
  const Index kinds = 1 + random.below(3);
  Matrix matrix(rows, cols);
  for (double& value : matrix.reshaped()) {
    const Index kind = random.below(kinds);
    if (kind == 0) value = static_cast<double>(random.below(3));
    if (kind == 1) value = std::ldexp(random.normal(), static_cast<int>(random.below(2000)) - 1000);
    if (kind == 2) value = edges[random.below(std::ssize(edges))];
  }
  return matrix;
}

inline const char* const kCounting = "0 1 2; 3 4 5";

inline std::filesystem::path fixture(const std::string& name) { return PDSCOPE_TEST_DATA "/io/" + name; }

inline Array sparseArray(std::string name, const Matrix& values) {
  return {std::move(name), {values.rows(), values.cols()}, std::make_shared<const SparseMatrix>(values.sparseView())};
}

/// What version1.npz and version1.mat hold.
inline std::vector<Array> oneOfEachKind() {
  const Matrix counting{{0, 1, 2}, {3, 4, 5}};
  Array complex = Array::ofMatrix("Z", counting);
  complex.imaginary = std::make_shared<const Matrix>(-counting);
  return {
      Array::ofMatrix("A", counting), Array::ofVector("b", Vector{{0.1, -2}}), Array::ofScalar("lambda", 0.5), complex,
      sparseArray("S", counting),     Array{"D", {2, 8}, DctRows{{1, 5}, 8}},  Array::ofText("note", "größe")};
}

/// Empty when the two hold the same.
inline QString difference(const std::vector<Array>& read, const std::vector<Array>& written) {
  if (read.size() != written.size()) return "the number of arrays";
  for (std::size_t k = 0; k < read.size(); ++k) {
    const Array& a = read[k];
    const Array& b = written[k];
    bool same = a.name == b.name && a.shape == b.shape && a.content.index() == b.content.index() &&
                !a.imaginary == !b.imaginary;
    same = same && (a.holdsNumbers() ? spell(a) == spell(b)
                                     : std::get<std::string>(a.content) == std::get<std::string>(b.content));
    if (!same || (a.imaginary && spell(*a.imaginary) != spell(*b.imaginary))) return QString::fromStdString(b.name);
  }
  return "";
}

}  // namespace pdscope
