#include "core/formats/numpy/npy_writer.h"

#include "core/base/error.h"
#include "core/formats/atomic_file.h"
#include "core/formats/disk_flush.h"

namespace pdscope {

NpyStream::NpyStream(const NpyHeader& header, const void* data, std::shared_ptr<const void> owner)
    : header_(header.bytes()),
      data_(static_cast<const char*>(data)),
      dataSize_(header.itemSize),
      owner_(std::move(owner)) {
  for (const Index size : header.shape) dataSize_ *= size;
}

NpyStream NpyStream::of(const Array& array, Progress& progress) {
  if (const auto* text = std::get_if<std::string>(&array.content)) return ofText(*text);
  const Array::Dense real = array.dense(progress);
  if (real->size() != array.rows() * array.cols() || (array.imaginary && array.imaginary->size() != real->size())) {
    throw std::logic_error(fmt::format("{} does not have the shape {}", array.name, array.shapeText()));
  }
  NpyStream stream(array.imaginary ? NpyHeader{'c', 16, array.shape} : NpyHeader{'f', 8, array.shape}, real->data(),
                   real);
  stream.imaginary_ = array.imaginary;
  return stream;
}

NpyStream NpyStream::ofText(std::string text) {
  if (text.empty()) text.push_back('\0');  // NumPy has no type of size zero, and drops trailing zeros
  const auto owner = std::make_shared<const std::string>(std::move(text));
  return {{'S', std::ssize(*owner)}, owner->data(), owner};
}

NpyStream NpyStream::ofIndices(Indices values) {
  const auto owner = std::make_shared<const Indices>(std::move(values));
  return ofList(owner->data(), std::ssize(*owner), owner);
}

std::string_view NpyStream::nextRun() const {
  if (position_ < header_.size()) return std::string_view(header_).substr(position_);
  const std::size_t offset = position_ - header_.size();
  if (!imaginary_) return {data_ + offset, dataSize_ - offset};
  // The file alternates between the two parts, which we keep apart.
  const std::size_t number = offset / sizeof(double);
  const char* part = number % 2 == 0 ? data_ : reinterpret_cast<const char*>(imaginary_->data());
  return std::string_view(part + number / 2 * sizeof(double), sizeof(double)).substr(offset % sizeof(double));
}

std::size_t NpyStream::read(std::span<char> out) {
  std::size_t filled = 0;
  while (filled < out.size() && position_ < size()) {
    const std::size_t copied = nextRun().copy(&out[filled], out.size() - filled);
    filled += copied;
    position_ += copied;
  }
  return filled;
}

void writeNpy(const std::filesystem::path& path, const Array& array, Progress& progress) {
  AtomicFile file(path);
  NpyStream stream = NpyStream::of(array, progress);
  std::vector<char> chunk(std::min<std::size_t>(stream.size(), 1 << 20));
  while (const std::size_t count = stream.read(chunk)) {
    progress.report("Writing", static_cast<double>(stream.position()) / stream.size());
    file.append({chunk.data(), count});
  }
  flushInSteps(file.draftPath(), path, progress);
  file.commit();
}

}  // namespace pdscope
