#pragma once

#include <string_view>

namespace pdscope {

/// What ImageJ, OME and tifffile write into the description of the first page, for which TIFF has no tags.
struct TiffDescription {
  /// A page has `samples` for each of its `pixels`.
  static TiffDescription of(std::string_view text, double pixels, double samples);

  double pages = 0;             ///< that the file should have; 0 where it does not say
  int axes = 0;                 ///< along which they run, such as channel, depth and time
  double channels = 1;          ///< among the pages
  bool mayListOnePage = false;  ///< its writer can leave the other pages out of the list
  bool isOfImageJ = false;
  bool isCalibrated = false;  ///< the values stand for others
  bool shiftsSigned = false;  ///< the calibration only takes off 32768
};

}  // namespace pdscope
