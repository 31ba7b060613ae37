#include "core/models/regression/spectrum.h"

#include <charconv>

namespace pdscope {

std::optional<Spectrum> Spectrum::among(const std::vector<Predictor>& predictors) {
  constexpr std::size_t kFewest = 16;
  constexpr double kLeastPlace = 100;
  std::vector<std::pair<double, Index>> numbered;
  Spectrum spectrum;
  for (const auto& [name, columns, levels] : predictors) {
    const std::size_t digit = name.find_first_of("0123456789");
    if (!levels.empty() || digit == std::string::npos) continue;
    double place = 0;
    const std::string_view rest =
        std::from_chars(name.data() + digit, name.data() + name.size(), place, std::chars_format::fixed).ptr;
    if (place < kLeastPlace) continue;
    numbered.emplace_back(place, columns.first);
    if (rest.ends_with("nm")) spectrum.unit = "nm";
    if (rest.find("cm") != std::string_view::npos) spectrum.unit = "1/cm";
  }
  if (numbered.size() < kFewest || numbered.size() + kFewest < predictors.size()) return std::nullopt;
  if (numbered.front() > numbered.back()) std::ranges::reverse(numbered);
  spectrum.places.resize(std::ssize(numbered));
  for (const auto& [place, column] : numbered) {
    spectrum.places[std::ssize(spectrum.columns)] = place;
    spectrum.columns.push_back(column);
  }
  const Index steps = spectrum.places.size() - 1;
  const Eigen::ArrayXd gaps = spectrum.places.tail(steps) - spectrum.places.head(steps);
  // A few bands may have been cut out. The numbers of probes and of genes are far less even.
  const double usual = typicalSize(gaps.matrix(), 1);
  const Index uneven = (gaps > 2 * usual || gaps < usual / 2).count();
  return gaps.minCoeff() > 0 && 10 * uneven <= steps ? std::optional(std::move(spectrum)) : std::nullopt;
}

}  // namespace pdscope
