#pragma once

#include <QImage>

#include <string>

struct GifFileType;

namespace pdscope {

/// Builds a GIF that loops, a frame at a time. Throws an InputError where giflib fails.
class GifWriter {
 public:
  explicit GifWriter(QSize size);
  GifWriter(const GifWriter&) = delete;
  GifWriter& operator=(const GifWriter&) = delete;
  ~GifWriter();

  /// The image must have the size of the GIF.
  void add(const QImage& image, int milliseconds);
  /// The bytes of the file. Nothing may be added afterwards.
  const std::string& finish();

 private:
  void require(int status) const;

  std::string bytes_;
  GifFileType* file_;
};

}  // namespace pdscope
