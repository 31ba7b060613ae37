#pragma once

#include "core/arrays/array.h"
#include "core/formats/numpy/npy_header.h"

namespace pdscope {

/// The bytes of a .npy file, handed out piece by piece so that large arrays are never copied whole.
class NpyStream {
 public:
  /// Text, or numbers as float64 or complex128. Sparse matrices and transforms are expanded.
  static NpyStream of(const Array& array, Progress& progress);
  static NpyStream ofText(std::string text);
  static NpyStream ofIndices(Indices values);

  /// A list of numbers that `owner` keeps alive.
  template <class Number>
  static NpyStream ofList(const Number* values, Index count, std::shared_ptr<const void> owner) {
    return {{std::is_integral_v<Number> ? 'i' : 'f', sizeof(Number), {count}}, values, std::move(owner)};
  }

  std::size_t size() const { return header_.size() + dataSize_; }
  std::size_t position() const { return position_; }
  void rewind() { position_ = 0; }
  /// Fills `out` with the next bytes and returns their number, which is 0 at the end.
  std::size_t read(std::span<char> out);

 private:
  NpyStream(const NpyHeader& header, const void* data, std::shared_ptr<const void> owner);
  /// The bytes from the position on that lie together in memory.
  std::string_view nextRun() const;

  std::string header_;
  const char* data_;
  std::size_t dataSize_;
  std::shared_ptr<const void> owner_;
  Array::Dense imaginary_;
  std::size_t position_ = 0;
};

void writeNpy(const std::filesystem::path& path, const Array& array, Progress& progress);

}  // namespace pdscope
