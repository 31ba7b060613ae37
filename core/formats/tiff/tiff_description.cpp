#include "core/formats/tiff/tiff_description.h"

#include <fast_float/fast_float.h>

#include <algorithm>
#include <vector>

namespace pdscope {
namespace {

double describedNumber(std::string_view text, std::string_view key, double otherwise) {
  if (const std::size_t at = text.find(key); at != std::string_view::npos)
    fast_float::from_chars(text.data() + at + key.size(), text.data() + text.size(), otherwise);
  return otherwise;
}

// The sides in tifffile's {"shape": [6, 2, 8, 10]} that come before those of a page.
std::vector<double> sidesBeyondPage(std::string_view text, double samplesOfPage) {
  std::vector<double> sides;
  text = text.substr(0, text.find(']'));
  for (std::size_t at = text.find('['); at != std::string_view::npos; at = text.find(',', at + 1))
    sides.push_back(describedNumber(text.substr(std::min(text.find_first_not_of(' ', at + 1), text.size())), "", 1));
  double within = 1;
  for (; !sides.empty() && within < samplesOfPage; sides.pop_back()) within *= sides.back();
  // A program that crops an image may keep its description.
  return within == samplesOfPage ? sides : std::vector<double>();
}

}  // namespace

TiffDescription TiffDescription::of(std::string_view text, double pixels, double samples) {
  const auto has = [&](std::string_view part) { return text.find(part) != std::string_view::npos; };
  const auto number = [&](std::string_view key) { return describedNumber(text, key, 1); };
  TiffDescription description;
  std::vector<double> sides;
  if (text.starts_with("ImageJ")) {
    description.channels = number("\nchannels=");
    sides = {description.channels, number("\nslices="), number("\nframes=")};
    description.pages = number("\nimages=");
    description.isOfImageJ = true;
    description.mayListOnePage = samples == 1;
    description.isCalibrated = has("\ncf=");
    description.shiftsSigned = number("\ncf=") == 0 && number("\nc0=") == -32768 && number("\nc1=") == 1;
  } else if (has("<OME") || has(":OME")) {
    description.channels = std::max(number(" SizeC=\"") / samples, 1.0);
    sides = {description.channels, number(" SizeZ=\""), number(" SizeT=\"")};
  } else if (text.starts_with("{\"shape\"")) {
    sides = sidesBeyondPage(text, pixels * samples);
    description.mayListOnePage = has("\"truncated\": true");
    if (has("\"axes\": \"CYX\"") && !sides.empty()) description.channels = sides[0];
  }
  double pages = sides.empty() ? 0 : 1;
  for (const double side : sides) {
    pages *= side;
    description.axes += side > 1 ? 1 : 0;
  }
  if (!description.isOfImageJ) description.pages = pages;
  return description;
}

}  // namespace pdscope
