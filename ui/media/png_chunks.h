#pragma once

#include <QByteArray>

namespace pdscope {

/// What a PNG file says of itself that Qt does not pass on.
struct PngFacts {
  /// The defaults, for any other format.
  static PngFacts of(const QByteArray& bytes);

  bool isGrey = false;  ///< with or without opacity
  bool isAnimated = false;
  int orientation = 1;  ///< as EXIF numbers it, from 1 to 8
};

}  // namespace pdscope
