#include "ui/plots/legend.h"

#include <algorithm>
#include <optional>

#include "ui/plots/text.h"

namespace pdscope {
namespace {

constexpr double kLegendGap = 12;

struct Name {
  int series;
  double width;
};

/// Boxes with no text yet, or nothing if they need too many rows.
std::optional<Legend> flow(const std::vector<Name>& names, double widest, QSizeF rowSize, int mostRows) {
  Legend legend;
  double left = 0;
  for (const Name& name : names) {
    const double width = name.series < 0 ? name.width : legendIndent + std::min(name.width, widest);
    if (legend.rows == 0 || left + width > rowSize.width() + 0.01) {
      left = 0;
      if (++legend.rows > mostRows || width > rowSize.width() + 0.01) return std::nullopt;
    }
    legend.entries.push_back({name.series, {}, {left, (legend.rows - 1) * rowSize.height(), width, rowSize.height()}});
    legend.abridged = legend.abridged || name.series < 0 || name.width > widest;
    left += width + kLegendGap;
  }
  return legend;
}

}  // namespace

Legend layOutLegend(const Plot& plot, const Theme& theme, QSizeF rowSize, int mostRows) {
  const QFontMetricsF metrics(theme.font);
  std::vector<Name> names;
  for (int i = 0; i < std::ssize(plot.series); ++i) {
    const QString& name = plot.series[i].name;
    if (!name.isEmpty()) names.push_back({i, metrics.horizontalAdvance(singleLine(name))});
  }

  const double room = rowSize.width() - legendIndent;
  const double shortest = std::min(12.0 * theme.font.pixelSize(), room);  // any shorter, and names all look alike
  if (room < 2 * theme.font.pixelSize()) return {.entries = {}, .rows = 0, .abridged = !names.empty()};
  std::optional<Legend> legend;
  for (const double widest : {room, (room + shortest) / 2, (room + 3 * shortest) / 4, shortest}) {
    if (!legend) legend = flow(names, widest, rowSize, mostRows);
  }

  QString more;
  for (int hidden = 1; !legend && names.size() > 1; ++hidden) {
    const auto plain = std::find_if(names.rbegin(), names.rend(),
                                    [&](const Name& name) { return !plot.series[name.series].emphasized; });
    names.erase(plain == names.rend() ? names.end() - 1 : plain.base() - 1);
    more = QStringLiteral("+%1 more").arg(hidden);
    names.push_back({-1, metrics.horizontalAdvance(more)});
    legend = flow(names, shortest, rowSize, mostRows);
    names.pop_back();
  }
  if (!legend) return {.entries = {}, .rows = 0, .abridged = true};

  for (LegendEntry& entry : legend->entries) {
    // Runs' names tend to differ at the end.
    entry.text = entry.series < 0 ? more
                                  : elided(plot.series[entry.series].name, metrics, entry.box.width() - legendIndent,
                                           Qt::ElideMiddle);
  }
  return *legend;
}

}  // namespace pdscope
