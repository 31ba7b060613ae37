#include "core/formats/numpy/npy_reader.h"

#include <bit>

#include "core/base/error.h"
#include "core/base/memory.h"
#include "core/base/parallel.h"
#include "core/formats/number_types.h"
#include "core/formats/numpy/npy_header.h"
#include "core/formats/text_encoding.h"

namespace pdscope {
namespace {

static_assert(std::endian::native == std::endian::little, "the NumPy reader and writer assume little-endian numbers");

constexpr Index kChunkItems = 1 << 17;

/// Moves the numbers of a file into matrices, a chunk at a time.
class NumberReader {
 public:
  NumberReader(ByteSource& source, const NpyHeader& header, const NumberType& type, Progress& progress)
      : source_(source), header_(header), type_(type), progress_(progress) {}

  /// `parts` is the real part and, for complex data, the imaginary part.
  void fill(std::span<Matrix> parts) {
    const Matrix& real = parts.front();
    if (real.size() == 0) return;
    const bool sameOrder = header_.fortranOrder || real.cols() == 1 || (real.rows() == 1 && header_.shape.size() == 2);
    sameOrder ? fillInOrder(parts) : fillByRows(parts);
  }

  /// Column k of `taken` is the file's column first + k·stride.
  void fillSome(Matrix& taken, Index first, Index stride) {
    const Index rows = taken.rows();
    if (header_.fortranOrder) {
      for (Index k = 0; k < taken.cols(); ++k) {
        source_.skip((k == 0 ? first : stride - 1) * rows * type_.size, progress_);
        loadChunk(rows);
        store(0, 1, rows, {&taken, 1}, k * rows);
      }
      return;
    }
    const Index cols = header_.shape[1];
    const Index bandHeight = std::max<Index>(1, 4 * kChunkItems / cols);
    for (Index top = 0; top < rows; top += bandHeight) {
      const Index height = std::min(bandHeight, rows - top);
      loadChunk(height * cols);
      for (Index k = 0; k < taken.cols(); ++k) store(first + k * stride, cols, height, {&taken, 1}, k * rows + top);
    }
  }

 private:
  Index partSize() const { return type_.size / type_.parts(); }

  void loadChunk(Index count) {
    chunk_.resize(count * type_.size);
    source_.read(chunk_.data(), chunk_.size());
    if (!header_.bigEndian) return;
    for (auto part = chunk_.begin(); part != chunk_.end(); part += partSize()) std::reverse(part, part + partSize());
  }

  /// Converts `count` items of the chunk, `step` items apart, into the matrices from `destination` on.
  void store(Index first, Index step, Index count, std::span<Matrix> parts, Index destination) const {
    const char* bytes = &chunk_[first * type_.size];
    for (Matrix& part : parts) {
      type_.converter(bytes, step * type_.size, count, part.data() + destination);
      bytes += partSize();
    }
  }

  void fillInOrder(std::span<Matrix> parts) {
    const Index total = parts.front().size();
    const bool native = type_.name == "float64" && !header_.bigEndian;
    for (Index first = 0; first < total; first += kChunkItems) {
      progress_.report("Reading", static_cast<double>(first) / total);
      const Index count = std::min(kChunkItems, total - first);
      if (native) {
        source_.read(parts.front().data() + first, count * sizeof(double));
      } else {
        loadChunk(count);
        store(0, 1, count, parts, first);
      }
    }
  }

  /// The file runs through the last axis fastest, and our columns through the second.
  Index columnAt(Index position) const {
    Index column = 0;
    for (std::size_t axis = header_.shape.size() - 1; axis > 1; --axis) {
      column = (column + position % header_.shape[axis]) * header_.shape[axis - 1];
      position /= header_.shape[axis];
    }
    return column + position;
  }

  void fillByRows(std::span<Matrix> parts) {
    // Several rows at once fill whole cache lines of each column. A row too long for that is taken in pieces.
    constexpr Index kGoodHeight = 32;
    constexpr Index kMostItems = 32 * kChunkItems;
    const Index rows = parts.front().rows();
    const Index cols = parts.front().cols();
    const Index bandHeight = std::max(kChunkItems / cols, std::clamp<Index>(kMostItems / cols, 1, kGoodHeight));
    for (Index top = 0; top < rows; top += bandHeight) {
      const Index height = std::min(bandHeight, rows - top);
      for (Index left = 0; left < cols; left += kMostItems) {
        progress_.report("Reading", static_cast<double>(top) / rows);
        const Index width = std::min(kMostItems, cols - left);
        loadChunk(height * width);
        parallelFor(width, kChunkItems / height + 1, [&](Index first, Index count) {
          for (Index j = first; j < first + count; ++j) {
            // The first band touches all of the matrix's fresh memory, which is slow.
            if (top == 0 && j % 8 == 0) progress_.checkpoint();
            store(j, width, height, parts, columnAt(left + j) * rows + top);
          }
        });
      }
    }
  }

  ByteSource& source_;
  const NpyHeader& header_;
  const NumberType& type_;
  Progress& progress_;
  std::vector<char> chunk_;
};

void requireData(const ByteSource& source, const Array& array, double itemSize) {
  const double needed = static_cast<double>(array.rows() * array.cols()) * itemSize;
  if (needed <= static_cast<double>(source.remaining())) return;
  throw InputError("the header promises {:.0f} bytes ({}, {}), but only {} follow; the data is cut short", needed,
                   array.shapeText(), array.storedAs, source.remaining());
}

Array readText(ByteSource& source, const NpyHeader& header, std::string name, Progress& progress) {
  const Index characterSize = header.kind == 'U' ? 4 : 1;
  const Index count = header.shape.empty() ? 1 : header.shape[0];
  requireData(source, Array::ofText(name, ""),
              static_cast<double>(header.itemSize) * characterSize * static_cast<double>(count));
  std::vector<std::string> items;
  for (Index k = 0; k < count; ++k) {
    std::string text = source.readString(header.itemSize * characterSize);
    if (header.kind == 'U') {
      auto decoded = toUtf8(text, header.bigEndian ? "UTF-32BE" : "UTF-32LE", progress);
      if (!decoded) return {std::move(name), {}, Unreadable{"holds text that is not valid Unicode"}, nullptr, "text"};
      text = std::move(*decoded);
    }
    text.erase(text.find_last_not_of('\0') + 1);  // NumPy pads with zeros
    items.push_back(std::move(text));
  }
  return header.shape.empty() ? Array::ofText(std::move(name), std::move(items[0]))
                              : Array::ofLines(std::move(name), std::move(items));
}

Array unreadable(const NpyHeader& header, std::string name) {
  const auto holding = [&](std::string_view what, std::string type) {
    return Array{std::move(name), header.shape, Unreadable{fmt::format("holds {}", what)}, nullptr, std::move(type)};
  };
  switch (header.kind) {
    case 'O':
      return holding("pickled Python objects, which are never loaded; save it with dtype=float", "object");
    case 'V':
      return holding("structured records; save each field as an array of its own", "records");
    case 'S':
    case 'U':
      return holding("text, not numbers", "text");
    case 'M':
    case 'm':
      return holding("dates or durations, not numbers", "time");
    default:
      return holding("items of an unknown type", "unknown");
  }
}

}  // namespace

Array readNpy(ByteSource& source, std::string name, Progress& progress) {
  const NpyHeader header = NpyHeader::read(source);
  const bool listsNames = header.shape.size() == 1 && header.itemSize > 0 && name.ends_with("_names");
  if ((header.kind == 'S' || header.kind == 'U') && (header.shape.empty() || listsNames)) {
    return readText(source, header, std::move(name), progress);
  }
  const NumberType* type = findNumberType(header.kind, header.itemSize);
  if (!type) return unreadable(header, std::move(name));

  Array array{std::move(name), header.shape, {}, nullptr, std::string(type->name)};
  requireData(source, array, static_cast<double>(type->size));
  requireMemory(8.0 * static_cast<double>(type->parts() * array.rows() * array.cols()),
                fmt::format("a {} array", array.shapeText()));
  std::vector<Matrix> parts(type->parts());
  for (Matrix& part : parts) part = allocateMatrix(array.rows(), array.cols());
  NumberReader(source, header, *type, progress).fill(parts);
  array.content = std::make_shared<const Matrix>(std::move(parts.front()));
  if (parts.size() == 2) array.imaginary = std::make_shared<const Matrix>(std::move(parts.back()));
  return array;
}

NpyColumns readNpyColumns(ByteSource& source, Index first, Index stride, bool transpose, Progress& progress) {
  NpyHeader header = NpyHeader::read(source);
  const NumberType* type = findNumberType(header.kind, header.itemSize);
  if (!type) throw InputError("it {}", std::get<Unreadable>(unreadable(header, "").content).reason);
  const Array whole{"", header.shape, {}, nullptr, std::string(type->name)};
  if (type->parts() > 1) throw InputError("it is complex, but must be real");
  if (header.shape.size() != 2 || whole.rows() == 0 || whole.cols() == 0)
    throw InputError("its shape is {}, but it must be a matrix with entries", whole.shapeText());
  requireData(source, whole, static_cast<double>(type->size));
  if (transpose) {
    std::swap(header.shape[0], header.shape[1]);
    header.fortranOrder = !header.fortranOrder;
  }
  const Index total = header.shape[1];
  NpyColumns columns{allocateMatrix(header.shape[0], (total - first + stride - 1) / stride), total,
                     !header.fortranOrder};
  NumberReader(source, header, *type, progress).fillSome(columns.taken, first, stride);
  return columns;
}

}  // namespace pdscope
