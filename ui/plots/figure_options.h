#pragma once

#include "core/base/parameter.h"
#include "ui/plots/figure.h"

namespace pdscope {

enum class PagePreset { OneColumn, TwoColumns, Slide };
template <>
inline constexpr auto kNames<PagePreset> =
    std::to_array<Named<PagePreset>>({{PagePreset::OneColumn, "one-column", "One column"},
                                      {PagePreset::TwoColumns, "two-columns", "Two columns"},
                                      {PagePreset::Slide, "slide", "Slide"}});

/// What an author chooses for a figure, in the export dialog or on the command line.
struct FigureOptions {
  /// The figure with these choices. Throws an InputError for a value out of range, or a plot or a font that is not
  /// there.
  Figure appliedTo(Figure figure) const;

  std::optional<PagePreset> preset = {};
  // These override the preset, or the figure's own.
  std::optional<double> width = {};
  std::optional<double> height = {};
  std::optional<double> fontPoints = {};
  std::optional<Index> dpi = {};
  std::string fontFamily = {};
  std::string plots = {};    ///< such as "1,3"; empty for all
  std::string titles = {};   ///< of all the plots, parted by |; an empty one stays as it is, and "-" is dropped
  std::string xLabels = {};  ///< likewise
  std::string yLabels = {};
  bool untitled = false;
  bool lettered = false;
};

Parameters parametersOf(FigureOptions& options);

}  // namespace pdscope
