#include "core/arrays/sparse_assembly.h"
#include "core/base/error.h"
#include "core/formats/matlab/mat_scan.h"

namespace pdscope {
namespace {

constexpr std::size_t kMat4HeaderSize = 20;

struct Mat4Header {
  bool bigEndian;
  std::uint32_t type;  ///< in decimal digits: byte order, 0, precision, kind
  std::uint32_t rows, cols, complex, nameSize;

  static std::optional<Mat4Header> parse(std::string_view bytes) {
    for (const bool big : {false, true}) {
      const auto word = [&](std::size_t k) { return numberAt<std::uint32_t>(bytes, k, big); };
      if (bytes.size() < kMat4HeaderSize) break;
      const Mat4Header header{big, word(0), word(1), word(2), word(3), word(4)};
      if (header.isValid()) return header;
    }
    return std::nullopt;
  }

  bool isValid() const {
    return type / 100 == (bigEndian ? 10 : 0) && precision() <= 5 && type % 10 <= 2 && complex <= 1 && nameSize > 0 &&
           nameSize <= 4096 && rows <= kMostSparseIndices && cols <= kMostSparseIndices;
  }

  std::uint32_t precision() const { return type / 10 % 10; }
  bool isSparse() const { return type % 10 == 2; }
  double count() const { return (1.0 + complex) * rows * cols; }
  double dataSize() const { return count() * std::array{8, 4, 4, 2, 2, 1}[precision()]; }
};

/// A table of rows, columns and values, whose last line is the size. matio takes it to be sorted by columns, which
/// SciPy's are not.
Array readMat4Sparse(ByteSource& source, const Mat4Header& header, Progress& progress) {
  if (header.precision() != 0 || header.complex != 0 || header.rows == 0 || header.cols < 3 || header.cols > 4) {
    throw InputError("its header does not describe a sparse matrix");
  }
  const std::string bytes = source.readString(static_cast<std::size_t>(header.dataSize()));
  const auto at = [&](Index k, Index column) {
    return numberAt<double>(bytes, column * header.rows + k, header.bigEndian);
  };
  const auto whole = [&](Index k, Index column, double least, Index most) {
    const double value = at(k, column);
    if (value >= least && value <= static_cast<double>(most) && value == std::floor(value)) return Index(value);
    throw InputError("entry {} has the {} {}, outside {} to {}", k + 1, column == 0 ? "row" : "column", value, least,
                     most);
  };
  const Index count = header.rows - 1;
  const Indices shape{whole(count, 0, 0, kMostSparseIndices - 1), whole(count, 1, 0, kMostSparseIndices - 1)};
  SparseEntries entries(shape, count, header.cols == 4);
  for (Index k = 0; k < count; ++k) {
    if (k % 65536 == 0) progress.checkpoint();
    entries.add(whole(k, 0, 1, shape[0]) - 1, whole(k, 1, 1, shape[1]) - 1,
                {at(k, 2), header.cols == 4 ? at(k, 3) : 0});
  }
  return entries.assemble(progress);
}

void scanMat4Variable(ByteSource& source, MatEntry& entry, Progress& progress) {
  const auto header = Mat4Header::parse(source.readString(kMat4HeaderSize));
  if (!header) throw InputError("its header is damaged");
  entry.name = nameFrom(source.readString(header->nameSize));
  if (header->dataSize() > static_cast<double>(source.remaining())) {
    throw InputError("{}×{} numbers are promised, but only {} bytes follow; the file is cut short", header->rows,
                     header->cols, source.remaining());
  }
  if (header->isSparse()) {
    entry.array = readMat4Sparse(source, *header, progress);
  } else {
    entry.bytes = 16 * header->count();
    source.skip(static_cast<std::uint64_t>(header->dataSize()), progress);
  }
}

}  // namespace

bool startsAsMat4(std::string_view start) {
  // There is no magic number, so the name must look like one too.
  const auto header = Mat4Header::parse(start);
  if (!header || start.size() == kMat4HeaderSize) return false;

  return start[kMat4HeaderSize] > ' ';
}

std::vector<MatEntry> scanMat4(ByteSource& source, Progress& progress) {
  return scanInTurn(source, 0, progress, [&](MatEntry& entry) { scanMat4Variable(source, entry, progress); });
}

}  // namespace pdscope
