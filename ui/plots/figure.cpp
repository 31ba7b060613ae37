#include "ui/plots/figure.h"

#include <QBuffer>
#include <QFile>
#include <QFileInfo>
#include <QPdfWriter>
#include <QRegularExpression>
#include <QSvgGenerator>

#include <algorithm>
#include <deque>

#include "core/base/error.h"
#include "core/formats/atomic_file.h"
#include "ui/plots/annotations.h"
#include "ui/plots/plot_chart.h"
#include "ui/text.h"

namespace pdscope {
namespace {

constexpr double mmPerInch = 25.4;
constexpr double pointsPerInch = 72;

void validate(const Figure& figure) {
  const double width = figure.sizeMm.width();
  const double height = figure.sizeMm.height();
  if (!(width >= 10 && width <= 5000 && height >= 10 && height <= 5000)) {
    throw InputError("a figure's sides must be from 10 to 5000 mm, not {:g} x {:g} mm", width, height);
  }
  if (!(figure.fontPoints >= 2 && figure.fontPoints <= 200)) {
    throw InputError("a figure's text must be from 2 to 200 points, not {:g}", figure.fontPoints);
  }
  if (std::ranges::all_of(figure.rows, [](const auto& row) { return row.empty(); })) {
    throw InputError("the figure has no plots");
  }
}

/// Takes out the state of the window, and gives the lines of each colour a dash of their own.
void prepareForPrint(Figure& figure) {
  QList<QColor> colors;
  for (auto& row : figure.rows) {
    for (FigurePanel& panel : row) {
      Plot& plot = panel.plot;
      plot.growing = false;
      std::erase_if(plot.series, std::mem_fn(&Series::onScreenOnly));
      std::erase_if(plot.marks, std::mem_fn(&Mark::onScreenOnly));
      const auto isColoredLine = [](const Series& series) {
        return (series.style == Series::Style::Line || series.style == Series::Style::Outline) &&
               series.color.isValid() && series.paths.size() <= 1 && series.dash == 0;
      };
      const auto first = std::ranges::find_if(plot.series, isColoredLine);
      if (std::ranges::none_of(
              plot.series, [&](const Series& other) { return isColoredLine(other) && other.color != first->color; }))
        continue;
      plot.inset = true;
      for (Series& series : plot.series) {
        if (!isColoredLine(series)) continue;
        if (!colors.contains(series.color)) colors << series.color;
        series.dash = static_cast<int>(colors.indexOf(series.color));
      }
    }
  }
}

/// Whether one legend can stand for all the plots of a row, as when they show different measures of the same runs.
bool sharesLegend(const std::vector<FigurePanel>& row) {
  const auto alike = [](const Series& one, const Series& other) {
    return one.name == other.name && one.color == other.color && one.style == other.style;
  };
  return row.size() > 1 && std::ranges::all_of(row, [&](const FigurePanel& panel) {
           return std::ranges::equal(panel.plot.series, row.front().plot.series, alike);
         });
}

/// A figure that has been laid out. Its unit of length is a fixed share of the font size, so that lines, markers and
/// spacing all keep their proportion to the text.
class Page {
 public:
  explicit Page(Figure figure) : theme_(Theme::forPaper(figure.fontFamily)) {
    validate(figure);
    prepareForPrint(figure);
    size_ = figure.sizeMm * (pointsPerInch / mmPerInch * Theme::paperFontSize / figure.fontPoints);
    place(figure);
    align();
    for (Panel& panel : panels_) {
      if (panel.chart.layout().cramped || std::ranges::any_of(rows_, &Legend::abridged, &Row::legend)) {
        throw InputError(
            "{:g} x {:g} mm is too small for these plots with {:g}-point text: enlarge the page, reduce the text, or "
            "take fewer plots or shorter names",
            figure.sizeMm.width(), figure.sizeMm.height(), figure.fontPoints);
      }
    }
  }

  QSizeF size() const { return size_; }

  /// Fills a device of the given size in its own units.
  void paint(QPaintDevice& device, QSizeF deviceSize) {
    QPainter painter(&device);
    painter.setLayoutDirection(Qt::LeftToRight);
    painter.fillRect(QRectF({}, deviceSize), Qt::white);
    painter.scale(deviceSize.width() / size_.width(), deviceSize.height() / size_.height());
    for (Panel& panel : panels_) {
      painter.save();
      painter.translate(panel.box.topLeft());
      panel.chart.paint(painter);
      painter.restore();
    }
    painter.setRenderHint(QPainter::Antialiasing);
    for (const Row& row : rows_) paintLegend(painter, row.panels.front().plot, row.legend, theme_);
  }

 private:
  struct Panel {
    PlotChart chart;
    QRectF box;
  };

  struct Row {
    std::vector<FigurePanel> panels;
    Legend legend = {};  ///< under the panels, if they share one
  };

  void place(const Figure& figure) {
    constexpr double margin = 3;
    constexpr double gap = 6;
    constexpr double legendLine = 1.4 * Theme::paperFontSize;
    const auto share = [](double length, auto count) { return (length - 2 * margin + gap) / count - gap; };
    const QSizeF legendRow(size_.width() - 2 * (margin + gap), legendLine);
    const int mostLegendRows = std::max(static_cast<int>(size_.height() / figure.rows.size() / legendLine / 3), 1);
    double heightForPanels = size_.height();
    for (const std::vector<FigurePanel>& panels : figure.rows) {
      if (panels.empty()) continue;
      Row& row = rows_.emplace_back(Row{panels});
      if (sharesLegend(panels)) row.legend = layOutLegend(panels.front().plot, theme_, legendRow, mostLegendRows);
      heightForPanels -= row.legend.rows * legendLine;
    }

    const double height = share(heightForPanels, rows_.size());
    double top = margin;
    for (Row& row : rows_) {
      QRectF box(margin, top, share(size_.width(), row.panels.size()), height);
      for (const FigurePanel& source : row.panels) {
        addPanel(source, box, row.legend.rows == 0);
        box.translate(box.width() + gap, 0);
      }
      double legendWidth = 0;
      for (const LegendEntry& entry : row.legend.entries) legendWidth = std::max(legendWidth, entry.box.right());
      for (LegendEntry& entry : row.legend.entries)
        entry.box.translate((size_.width() - legendWidth) / 2, top + height);
      top += height + row.legend.rows * legendLine + gap;
    }
  }

  void addPanel(FigurePanel source, const QRectF& box, bool withLegend) {
    if (!withLegend) {
      for (Series& series : source.plot.series) series.name.clear();
    }
    Panel& panel = panels_.emplace_back();
    panel.box = box;
    panel.chart.setPlot(std::move(source.plot));
    panel.chart.setZoom(source.zoom);
    panel.chart.setTheme(theme_);
    panel.chart.setSize(box.size());
  }

  /// Plots in a row share their top and bottom; those that start in the same place share their left.
  void align() {
    std::vector<QRectF> areas;
    areas.reserve(panels_.size());
    for (Panel& panel : panels_) areas.push_back(panel.chart.layout().viewport.area);
    for (Panel& panel : panels_) {
      QMarginsF least;
      for (std::size_t i = 0; i < panels_.size(); ++i) {
        if (!panels_[i].chart.plot().rasters.empty()) continue;
        if (panels_[i].box.left() == panel.box.left()) least.setLeft(std::max(least.left(), areas[i].left()));
        if (panels_[i].box.top() != panel.box.top()) continue;
        least.setTop(std::max(least.top(), areas[i].top()));
        least.setBottom(std::max(least.bottom(), panel.box.height() - areas[i].bottom()));
      }
      panel.chart.setSize(panel.box.size(), least);
    }
  }

  Theme theme_;
  QSizeF size_;
  std::vector<Row> rows_;
  std::deque<Panel> panels_;  ///< a deque, as charts cannot be moved
};

QByteArray encodePng(const Figure& figure) {
  QBuffer buffer;
  if (!renderFigure(figure).save(&buffer, "PNG")) throw InputError("the figure could not be encoded as PNG");
  return buffer.data();
}

QByteArray encodeSvg(const Figure& figure) {
  constexpr int dotsPerMm = 100;  // the generator takes its size in whole dots
  Page page(figure);
  QBuffer buffer;
  QSvgGenerator generator;
  generator.setOutputDevice(&buffer);
  generator.setResolution(qRound(dotsPerMm * mmPerInch));
  generator.setSize((figure.sizeMm * dotsPerMm).toSize());
  generator.setViewBox(QRectF({}, page.size()));
  generator.setTitle("Figure");
  generator.setDescription("Made with pdscope");
  page.paint(generator, page.size());

  // Every change of the painter's state leaves a group behind, and most are empty.
  QString text = QString::fromUtf8(buffer.data());
  text.remove(QRegularExpression(R"(<g [^<>]*>\s*</g>\s*)"));
  // Without a fallback, a reader who lacks the font gets a serif one.
  text.replace(QRegularExpression(R"re(font-family="([^"',]*)")re"), R"(font-family="'\1', sans-serif")");
  return text.toUtf8();
}

QByteArray encodePdf(const Figure& figure) {
  Page page(figure);
  QBuffer buffer;
  buffer.open(QIODevice::WriteOnly);
  QPdfWriter writer(&buffer);
  writer.setCreator("pdscope");
  writer.setPageSize(QPageSize(figure.sizeMm, QPageSize::Millimeter, {}, QPageSize::ExactMatch));
  writer.setPageMargins({});
  page.paint(writer, QSizeF(writer.width(), writer.height()));
  return buffer.data();
}

}  // namespace

FigureFormat figureFormatOf(const QString& path) {
  const QString extension = QFileInfo(path).suffix().toLower();
  if (extension == u"png") return FigureFormat::Png;
  if (extension == u"svg") return FigureFormat::Svg;
  if (extension == u"pdf") return FigureFormat::Pdf;
  throw InputError("{}: a figure's name must end in .png, .svg or .pdf", path.toStdString());
}

bool fitsItsPage(const Figure& figure) {
  try {
    return !Page(figure).size().isEmpty();
  } catch (const InputError&) {
    return false;
  }
}

QImage renderFigure(const Figure& figure) {
  constexpr double longestSide = 32000;  // QPainter's limit
  constexpr double mostPixels = 1.5e8;
  Page page(figure);
  if (figure.dpi < 10) throw InputError("a figure needs at least 10 dpi, not {}", figure.dpi);
  const QSizeF pixels = figure.sizeMm * (figure.dpi / mmPerInch);
  QImage image;
  if (std::max(pixels.width(), pixels.height()) <= longestSide && pixels.width() * pixels.height() <= mostPixels) {
    image = QImage(pixels.toSize(), QImage::Format_RGB32);
  }
  if (image.isNull()) {
    throw InputError("an image of {:.0f} x {:.0f} pixels is too large: lower the dpi, or export SVG or PDF",
                     pixels.width(), pixels.height());
  }
  page.paint(image, image.size());
  const int dotsPerMeter = qRound(figure.dpi * 1000.0 / mmPerInch);
  image.setDotsPerMeterX(dotsPerMeter);
  image.setDotsPerMeterY(dotsPerMeter);
  return image;
}

QByteArray encodeFigure(const Figure& figure, FigureFormat format) {
  if (format == FigureFormat::Png) return encodePng(figure);
  return format == FigureFormat::Svg ? encodeSvg(figure) : encodePdf(figure);
}

void saveFigure(const Figure& figure, const QString& path) {
  const QByteArray bytes = encodeFigure(figure, figureFormatOf(path));
  writeAtomically(pathOfText(path), {bytes.constData(), static_cast<std::size_t>(bytes.size())});
}

}  // namespace pdscope
