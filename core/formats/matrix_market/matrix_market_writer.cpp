#include <fmt/compile.h>

#include "core/arrays/sparse_assembly.h"
#include "core/base/error.h"
#include "core/formats/atomic_file.h"
#include "core/formats/disk_flush.h"
#include "core/formats/matrix_market/matrix_market.h"

namespace pdscope {
namespace {

class MarketWriter {
 public:
  MarketWriter(const std::filesystem::path& path, const Array& array, Progress& progress)
      : file_(path), array_(array), progress_(progress) {
    const auto* sparse = std::get_if<Array::Sparse>(&array.content);
    fmt::format_to(out(), "%%MatrixMarket matrix {} {} general\n{} {}", sparse ? "coordinate" : "array",
                   array.imaginary ? "complex" : "real", array.rows(), array.cols());
    sparse ? writeEntries(*withAllPlaces(*sparse, array.imaginary)) : writeColumns(*array.dense(progress));
    file_.append({text_.data(), text_.size()});
    flushInSteps(file_.draftPath(), path, progress);
  }

  void commit() { file_.commit(); }

 private:
  fmt::appender out() { return fmt::appender(text_); }

  void writeValue(Index i, Index j, double real) {
    constexpr std::size_t kChunkSize = 1 << 18;
    fmt::format_to(out(), FMT_COMPILE("{}"), real);
    if (array_.imaginary) fmt::format_to(out(), FMT_COMPILE(" {}"), (*array_.imaginary)(i, j));
    text_.push_back('\n');
    if (text_.size() < kChunkSize) return;
    progress_.report("Writing", static_cast<double>(j) / array_.cols());
    file_.append({text_.data(), text_.size()});
    text_.clear();
  }

  void writeEntries(const SparseMatrix& matrix) {
    fmt::format_to(out(), " {}\n", matrix.nonZeros());
    for (Index j = 0; j < matrix.cols(); ++j) {
      for (SparseMatrix::InnerIterator entry(matrix, j); entry; ++entry) {
        fmt::format_to(out(), FMT_COMPILE("{} {} "), entry.row() + 1, j + 1);
        writeValue(entry.row(), j, entry.value());
      }
    }
  }

  void writeColumns(const Matrix& matrix) {
    text_.push_back('\n');
    for (Index j = 0; j < matrix.cols(); ++j) {
      for (Index i = 0; i < matrix.rows(); ++i) writeValue(i, j, matrix(i, j));
    }
  }

  AtomicFile file_;
  const Array& array_;
  Progress& progress_;
  fmt::memory_buffer text_;
};

}  // namespace

void writeMatrixMarket(const std::filesystem::path& path, const Array& array, Progress& progress) {
  if (array.shape.size() > 2) {
    throw InputError("cannot write {}: {} has {} axes, and a matrix has two. Save it as .npz or .mat", path.string(),
                     array.name, array.shape.size());
  }
  progress.checkpoint();
  MarketWriter(path, array, progress).commit();
}

}  // namespace pdscope
