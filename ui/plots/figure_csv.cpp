#include <fmt/format.h>

#include "ui/plots/figure.h"
#include "ui/plots/points.h"

namespace pdscope {
namespace {

std::string cell(QString text) {
  // Spreadsheets run these as formulas, even in quotes or after spaces.
  const QString trimmed = text.trimmed();
  if (text.startsWith(u'\t') || text.startsWith(u'\r') ||
      (!trimmed.isEmpty() && QStringView(u"=+-@").contains(trimmed[0]))) {
    text.prepend(u'\'');
  }
  for (const QChar special : QStringView(u",;\"\t\r\n")) {
    if (text.contains(special)) return '"' + text.replace(u'"', QStringLiteral("\"\"")).toStdString() + '"';
  }
  return text.toStdString();
}

std::string cellOr(const QString& text, const char* kind, int number) {
  return text.isEmpty() ? fmt::format("{} {}", kind, number) : cell(text);
}

}  // namespace

QByteArray plottedDataCsv(const Figure& figure) {
  std::string csv = "plot,series,x,y\n";
  int plotNumber = 0;
  for (const std::vector<FigurePanel>& row : figure.rows) {
    for (const FigurePanel& panel : row) {
      const std::string plot = cellOr(panel.plot.title, "plot", ++plotNumber);
      int seriesNumber = 0;
      for (const Series& series : panel.plot.series) {
        const std::string name = cellOr(series.name, "series", ++seriesNumber);
        const Points points(series);
        for (int place = 0; place < points.shownCount(); ++place) {
          const int i = points.shown(place);
          fmt::format_to(std::back_inserter(csv), "{},{},{},{}\n", plot, name, points.x(i), points.y(i));
        }
        for (const QPolygonF& path : series.paths) {
          for (const QPointF point : path)
            fmt::format_to(std::back_inserter(csv), "{},{},{},{}\n", plot, name, point.x(), point.y());
        }
      }
    }
  }
  return QByteArray::fromStdString(csv);
}

}  // namespace pdscope
