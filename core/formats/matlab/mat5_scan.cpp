#include <zlib.h>

#include "core/base/error.h"
#include "core/formats/matlab/mat_scan.h"

namespace pdscope {
namespace {

/// What the next `packedSize` bytes of a file inflate to. The size of that is not known beforehand.
class InflatingSource final : public ByteSource {
 public:
  InflatingSource(ByteSource& packed, std::uint64_t packedSize)
      : ByteSource(UINT64_MAX), packed_(packed), packedLeft_(packedSize) {
    if (inflateInit(&stream_) != Z_OK) throw std::bad_alloc();
  }
  InflatingSource(const InflatingSource&) = delete;
  InflatingSource& operator=(const InflatingSource&) = delete;
  ~InflatingSource() override { inflateEnd(&stream_); }

  /// Reads to the end, where the checksum is.
  void finish(const Progress& progress) {
    std::array<char, 4096> rest{};
    while (fetch(rest.data(), rest.size()) > 0) progress.checkpoint();
    packed_.skip(packedLeft_, progress);
  }

 private:
  std::size_t fetch(char* out, std::size_t count) override {
    stream_.next_out = reinterpret_cast<Bytef*>(out);
    stream_.avail_out = count;
    while (stream_.avail_out > 0 && !ended_) {
      if (stream_.avail_in == 0) {
        stream_.next_in = buffer_.data();
        stream_.avail_in = std::min<std::uint64_t>(packedLeft_, buffer_.size());
        packed_.read(buffer_.data(), stream_.avail_in);
        packedLeft_ -= stream_.avail_in;
      }
      const int code = inflate(&stream_, Z_NO_FLUSH);
      // Some writers flush the stream without ending it.
      ended_ = code == Z_STREAM_END || code == Z_BUF_ERROR;
      if (ended_ || code == Z_OK) continue;
      throw InputError("its compressed data is damaged ({})", stream_.msg ? stream_.msg : zError(code));
    }
    return count - stream_.avail_out;
  }

  ByteSource& packed_;
  std::uint64_t packedLeft_;
  z_stream stream_{};
  std::array<Bytef, 1 << 14> buffer_{};
  bool ended_ = false;
};

/// What matio allocates to describe one array, with room to spare.
constexpr double kMatBytesPerArray = 512;

struct Mat5Tag {
  std::uint32_t type = 0;
  std::uint32_t size = 0;
  std::uint32_t padding = 0;

  /// The bytes of one number, or 0 for any other type.
  std::size_t itemSize() const { return type <= MAT_T_UINT64 ? Mat_SizeOf(static_cast<matio_types>(type)) : 0; }
};

/// Walks the elements of one array, and of the arrays within it.
class Mat5Walker {
 public:
  Mat5Walker(ByteSource& source, bool bigEndian, std::uint64_t size, const Progress& progress, int depth = 0)
      : source_(source), bigEndian_(bigEndian), end_(source.remaining() - size), progress_(progress), depth_(depth) {}

  /// A tag packs a size of up to four bytes into the upper half of its type.
  Mat5Tag readTag() {
    const std::uint32_t first = word(take(4), 0);
    Mat5Tag tag{first & 0xFFFF, first >> 16, 4 - (first >> 16)};
    if (tag.size > 4) throw InputError("the tag of an element is damaged");
    if (tag.size == 0) {
      tag.size = word(take(4), 0);
      tag.padding = tag.type == MAT_T_COMPRESSED ? 0 : (8 - tag.size % 8) % 8;
    }
    return tag;
  }

  /// Reads up to the last element of the array, but not the bytes that may be left after it.
  void walk(MatEntry& entry) {
    progress_.checkpoint();
    if (depth_ > kMostMatDepth) throw InputError("its cells or structs are nested more than {} deep", kMostMatDepth);
    entry.bytes += kMatBytesPerArray;
    if (left() == 0 && depth_ > 0) return;  // an empty cell or field
    const std::string flags = readSmall({MAT_T_UINT32, MAT_T_INT32}, "flags");
    if (flags.size() != 8) throw InputError("its flags are damaged");
    const std::uint32_t kind = word(flags, 0) & 0xFF;
    complex_ = (word(flags, 0) & MAT_F_COMPLEX) != 0;
    logical_ = (word(flags, 0) & MAT_F_LOGICAL) != 0;
    if (kind != MAT_C_OPAQUE) readShape();
    entry.name = readName();
    if (kind >= MAT_C_DOUBLE && kind <= MAT_C_UINT64) return walkNumbers(entry);
    switch (kind) {
      case MAT_C_CHAR:
        return walkText(entry);
      case MAT_C_SPARSE:
        return walkSparse(entry);
      case MAT_C_STRUCT:
        return walkChildren(entry, count_ * readFieldCount(), true);
      case MAT_C_FUNCTION:
        entry.array = unreadableMatClass("function_handle");
        [[fallthrough]];
      case MAT_C_CELL:
        return walkChildren(entry, count_, false);
      case MAT_C_OPAQUE:
        readName();  // of the type system
        [[fallthrough]];
      case MAT_C_OBJECT:
        entry.array = unreadableMatClass(readName());
        return;
      default:
        throw InputError("its class, {}, is unknown", kind);
    }
  }

  void skipRest() { source_.skip(left(), progress_); }

 private:
  std::uint64_t left() const { return source_.remaining() - end_; }
  std::uint32_t word(std::string_view bytes, Index k) const { return numberAt<std::uint32_t>(bytes, k, bigEndian_); }

  void requireRoom(std::uint64_t size) const {
    if (size > left())
      throw InputError("{} bytes are promised where {} are left; it is damaged or cut short", size, left());
  }

  std::string take(std::size_t size) {
    requireRoom(size);
    return source_.readString(size);
  }

  void skipData(const Mat5Tag& tag) {
    requireRoom(tag.size);
    source_.skip(std::min(std::uint64_t{tag.size} + tag.padding, left()), progress_);
  }

  std::string readSmall(std::initializer_list<std::uint32_t> types, std::string_view what) {
    constexpr std::uint32_t kLongest = 4096;
    const Mat5Tag tag = readTag();
    if (std::ranges::find(types, tag.type) == types.end() || tag.size > kLongest) {
      throw InputError("the element with its {} is damaged", what);
    }
    std::string bytes = take(tag.size);
    skipData({tag.type, 0, tag.padding});
    return bytes;
  }

  std::string readName() { return nameFrom(readSmall({MAT_T_INT8, MAT_T_UTF8}, "name")); }

  void readShape() {
    const std::string sizes = readSmall({MAT_T_INT32, MAT_T_UINT32}, "sizes");
    if (sizes.size() < 8 || sizes.size() % 4 != 0) throw InputError("the element with its sizes is damaged");
    for (Index k = 0; k < std::ssize(sizes) / 4; ++k) shape_.push_back(word(sizes, k));
    requireCountable(shape_);
    for (const Index size : shape_) count_ *= static_cast<double>(size);
  }

  Mat5Tag skipNumbers() {
    const Mat5Tag tag = readTag();
    if (tag.itemSize() == 0) throw InputError("the type of its numbers, {}, is unknown", tag.type);
    if (tag.size % tag.itemSize() != 0) throw InputError("its data ends within a number");
    skipData(tag);
    return tag;
  }

  void walkNumbers(MatEntry& entry) {
    for (int part = 0; part < (complex_ ? 2 : 1) && (count_ > 0 || left() > 0); ++part) {
      const Mat5Tag tag = skipNumbers();
      // Octave files a sparse logical matrix under the class uint8, so that its indices would pass for its values.
      if (logical_ && tag.type == MAT_T_INT32 && left() > 0) {
        const std::string reason = "is a sparse logical matrix in a form that only Octave reads; save double() of it";
        if (depth_ > 0) throw InputError("a part of it {}", reason);
        entry.array = Array{"", shape_, Unreadable{reason}, nullptr, "sparse logical"};
        return;
      }
      const std::size_t stored = tag.size / tag.itemSize();
      if (static_cast<double>(stored) != count_) {
        throw InputError("its sizes call for {:.0f} numbers, but it holds {}", count_, stored);
      }
      entry.bytes += 16 * count_;
    }
  }

  void walkText(MatEntry& entry) {
    if (count_ == 0 && left() == 0) return;
    const Mat5Tag tag = readTag();
    if (tag.size > 0 && tag.size < count_) throw InputError("it holds fewer than its {:.0f} characters", count_);
    skipData(tag);
    entry.bytes += 3.0 * tag.size;
  }

  void walkSparse(MatEntry& entry) {
    const Mat5Tag rows = skipNumbers();
    const Mat5Tag starts = skipNumbers();
    if (shape_.size() != 2 || rows.itemSize() != 4 || starts.itemSize() != 4 || starts.size / 4 != shape_[1] + 1) {
      throw InputError("its sparse indices do not match its sizes");
    }
    // The logical values of a sparse matrix take a byte each, whatever their tag says.
    const Mat5Tag real = readTag();
    if (real.itemSize() == 0) throw InputError("the type of its numbers, {}, is unknown", real.type);
    skipData(real);
    entry.bytes += 1.0 * rows.size + starts.size + (complex_ ? 2.0 : 1.0) * real.size;
    if (!complex_) return;
    const Mat5Tag imaginary = skipNumbers();
    if (imaginary.size / imaginary.itemSize() != real.size / real.itemSize()) {
      throw InputError("its real and imaginary parts differ in length");
    }
    // matio would round the imaginary part to the type of the real part.
    if (real.type != MAT_T_DOUBLE && imaginary.type != real.type) {
      throw InputError("its real and imaginary parts are packed in different types. Save it again with -v7.3");
    }
  }

  double readFieldCount() {
    const std::string width = readSmall({MAT_T_INT32}, "field names");
    const Mat5Tag names = readTag();
    const std::uint32_t each = width.size() == 4 ? word(width, 0) : 0;
    if (each == 0 || each > 4096 || names.type != MAT_T_INT8 || names.size % each != 0 || names.size > (1 << 24)) {
      throw InputError("the element with its field names is damaged");
    }
    skipData(names);
    const std::uint32_t count = names.size / each;
    return count;
  }

  void walkChildren(MatEntry& entry, double count, bool wanted) {
    // In listing a compressed cell, matio keeps each child's data or, if that is smaller, the state of zlib.
    constexpr double kInflaterBytes = 48e3;
    if (8 * count > static_cast<double>(left())) throw InputError("it holds fewer than its {:.0f} parts", count);
    for (Index k = 0; k < static_cast<Index>(count); ++k) {
      const Mat5Tag tag = readTag();
      if (tag.type != MAT_T_MATRIX || (tag.size > 0 && tag.size < 8)) throw InputError("its part {} is damaged", k + 1);
      requireRoom(tag.size);
      MatEntry child;
      Mat5Walker walker(source_, bigEndian_, tag.size, progress_, depth_ + 1);
      walker.walk(child);
      walker.skipRest();
      entry.bytes += wanted || walker.hasChildren_ ? child.bytes : std::min(child.bytes, kInflaterBytes);
    }
    hasChildren_ = true;
  }

  ByteSource& source_;
  bool bigEndian_;
  std::uint64_t end_;  ///< what remains of the source after this array
  const Progress& progress_;
  int depth_;
  Indices shape_;
  double count_ = 1;
  bool complex_ = false;
  bool logical_ = false;
  bool hasChildren_ = false;
};

void scanMat5Variable(ByteSource& file, bool bigEndian, MatEntry& entry, const Progress& progress) {
  const auto tagOf = [&](ByteSource& source) {
    return Mat5Walker(source, bigEndian, source.remaining(), progress).readTag();
  };
  const Mat5Tag tag = tagOf(file);
  if (tag.type != MAT_T_MATRIX && tag.type != MAT_T_COMPRESSED) throw InputError("its tag is damaged");
  if (tag.size > file.remaining()) {
    throw InputError("{} bytes are promised, but only {} follow; the file is cut short", tag.size, file.remaining());
  }
  if (tag.type == MAT_T_MATRIX) {
    Mat5Walker walker(file, bigEndian, tag.size, progress);
    walker.walk(entry);
    return walker.skipRest();
  }
  InflatingSource inflated(file, tag.size);
  const Mat5Tag inner = tagOf(inflated);
  if (inner.type != MAT_T_MATRIX) throw InputError("its tag is damaged");
  Mat5Walker(inflated, bigEndian, inner.size, progress).walk(entry);
  inflated.finish(progress);
}

}  // namespace

std::vector<MatEntry> scanMat5(ByteSource& source, Progress& progress) {
  const bool bigEndian = source.readString(kMatHeaderSize).ends_with("MI");
  return scanInTurn(source, kMatHeaderSize, progress,
                    [&](MatEntry& entry) { scanMat5Variable(source, bigEndian, entry, progress); });
}

}  // namespace pdscope
