#include <QRegularExpression>
#include <QTemporaryDir>
#include <QTest>
#include <QXmlStreamReader>

#include "core/base/error.h"
#include "tests/support/test_classes.h"
#include "tests/ui/plots/samples.h"
#include "ui/plots/figure.h"

using namespace pdscope;

namespace {

Figure figureOf(const Plot& plot, const Zoom& zoom = {}) {
  Figure figure;
  figure.rows = {{{plot, zoom}}};
  figure.sizeMm = {127, 76.2};  // 5 x 3 inches
  return figure;
}

Figure mixedFigure() {
  Plot plot = convergencePlot();
  plot.series.push_back(seriesOf({1, NAN, 0, 1e-3, INFINITY}, Series::Style::Line, "<b>a</b> & \x01z"));
  plot.series.push_back(seriesOf({0, 1e-4, 0, NAN}, Series::Style::Stems));
  plot.marks = {{40, "changed", {}}};
  return figureOf(plot);
}

}  // namespace

class TestFigure : public QObject {
  Q_OBJECT

 private slots:
  void initTestCase() { QApplication::setPalette(QPalette(Qt::black)); }

  void pngIsWhiteAndRecordsItsSize() {
    const QImage image = QImage::fromData(encodeFigure(mixedFigure(), FigureFormat::Png));
    QCOMPARE(image.size(), QSize(1500, 900));
    QCOMPARE(image.dotsPerMeterX(), 11811);
    for (int x = 0; x < 1500; ++x) QCOMPARE(image.pixel(x, 0) & image.pixel(x, 899), 0xffffffff);
    for (int y = 0; y < 900; ++y) QCOMPARE(image.pixel(0, y) & image.pixel(1499, y), 0xffffffff);
  }

  void svgIsVectorsAndPlainText() {
    const QByteArray svg = encodeFigure(mixedFigure(), FigureFormat::Svg);
    QStringList texts;
    QXmlStreamReader reader(svg);
    while (!reader.atEnd()) {
      if (reader.readNext() != QXmlStreamReader::StartElement) continue;
      QVERIFY(reader.name() != u"image");
      if (reader.name() == u"text") texts << reader.readElementText();
    }
    QVERIFY2(!reader.hasError(), qPrintable(reader.errorString()));
    QVERIFY(svg.contains(R"(width="127mm" height="76.2mm")"));
    QVERIFY(!QString(svg).contains(QRegularExpression(R"(\b(nan|inf)\b)")));
    for (const char* text : {"Signal error", "epoch", "error", "<b>a</b> &  z", "changed", "−10"}) {
      QVERIFY2(texts.contains(text), text);
    }
  }

  void aZoomedSvgStaysOnItsPage() {
    const QString svg = encodeFigure(figureOf(convergencePlot(), {{40, 42}, {7e-5, 9e-5}}), FigureFormat::Svg);
    const auto page = QRegularExpression("viewBox=.0 0 ([0-9.]+) ([0-9.]+)").match(svg);
    int count = 0;
    for (const auto& line : QRegularExpression("points=\"([^\"]*)").globalMatch(svg)) {
      for (const QString& point : line.captured(1).split(' ', Qt::SkipEmptyParts)) {
        const QPointF position(point.section(',', 0, 0).toDouble(), point.section(',', 1).toDouble());
        QVERIFY(QRectF(0, 0, page.captured(1).toDouble(), page.captured(2).toDouble()).contains(position));
        ++count;
      }
    }
    QVERIFY(count > 0);
  }

  void gridLinesMeetTheirData() {
    Plot plot;
    plot.x.wholeNumbers = true;
    plot.series = {seriesOf({0, 1, 0}, Series::Style::Stems)};
    const QString svg = encodeFigure(figureOf(plot), FigureFormat::Svg);
    const double dot = QRegularExpression("<(?:circle|ellipse) cx=.([0-9.]+)").match(svg).captured(1).toDouble();
    int tallLines = 0;
    for (const auto& line : QRegularExpression("points=.([0-9.]+),([0-9.]+) \\1,([0-9.]+)").globalMatch(svg)) {
      const double top = std::min(line.captured(2).toDouble(), line.captured(3).toDouble());
      const double bottom = std::max(line.captured(2).toDouble(), line.captured(3).toDouble());
      if (std::abs(line.captured(1).toDouble() - dot) < 0.01 && bottom - top > 100) ++tallLines;
    }
    QCOMPARE(tallLines, 2);  // the stem, and the grid line at x = 2
  }

  void plotsOfTheSameRunsShareAWholeLegend() {
    Plot plot = convergencePlot();
    for (int i = 0; i < 8; ++i)
      plot.series.push_back(seriesOf({1}, Series::Style::Line, QString("Coordinate run %1").arg(i)));
    Figure figure;
    figure.rows = {{{plot}, {plot}}, {{convergencePlot()}}};
    const QByteArray svg = encodeFigure(figure, FigureFormat::Svg);
    for (const Series& series : plot.series) QCOMPARE(svg.count(series.name.toUtf8()), series.name == "fast" ? 2 : 1);
  }

  void printKeepsTextWholeAndLinesApartAndDropsTheWindowsState() {
    Plot plot = convergencePlot();
    plot.title = "A title that is far too long for one line of a journal's column";
    plot.y.label = "The relative distance from the iterate to the true signal";
    plot.marks = {{40, "in use", {}, {}, true}};
    Figure figure = figureOf(plot);
    figure.sizeMm = {85, 60};
    const QString svg = encodeFigure(figure, FigureFormat::Svg);
    QVERIFY(!svg.contains(u'…') && svg.contains("column<") && svg.contains("signal<") && !svg.contains("in use"));
    QSet<QString> dashes;
    for (const auto& match : QRegularExpression("stroke-dasharray=.[0-9.,]+").globalMatch(svg))
      dashes << match.captured();
    QCOMPARE(dashes.size(), std::ssize(plot.series) - 1);
    for (Series& series : figure.rows[0][0].plot.series) series.emphasized = false;
    figure.rows[0][0].plot.series.back().emphasized = true;
    QVERIFY(!encodeFigure(figure, FigureFormat::Svg).contains(R"(stroke-width="2.2")"));
  }

  void pdfHasFontsAndNoBitmaps() {
    const QByteArray pdf = encodeFigure(mixedFigure(), FigureFormat::Pdf);
    QVERIFY(pdf.startsWith("%PDF") && pdf.trimmed().endsWith("%%EOF"));
    QVERIFY(QString::fromLatin1(pdf).contains(QRegularExpression(R"(/MediaBox \[0 0 360(\.0*)? 216(\.0*)?\])")));
    QVERIFY(pdf.contains("/ToUnicode"));
    QVERIFY(!pdf.contains("/Subtype /Image"));
  }

  void savesByExtension() {
    const QTemporaryDir folder;
    saveFigure(mixedFigure(), folder.filePath("σ.PNG"));
    QCOMPARE(QImage(folder.filePath("σ.PNG")).width(), 1500);
    QVERIFY_THROWS_EXCEPTION(InputError, saveFigure(mixedFigure(), folder.filePath("figure.jpg")));
    QVERIFY_THROWS_EXCEPTION(InputError, saveFigure(mixedFigure(), folder.filePath("missing/figure.svg")));
    QCOMPARE(QDir(folder.path()).entryList(QDir::Files | QDir::Hidden).size(), 1);
  }

  void refusesImpossiblePages() {
    const auto render = [](QSizeF size, int dpi, double points) {
      return renderFigure({mixedFigure().rows, size, dpi, points});
    };
    QVERIFY_THROWS_EXCEPTION(InputError, render({180, 120}, 100'000, 8));
    QVERIFY_THROWS_EXCEPTION(InputError, render({180, 120}, 0, 8));
    QVERIFY_THROWS_EXCEPTION(InputError, render({NAN, 120}, 300, 8));
    QVERIFY_THROWS_EXCEPTION(InputError, render({20, 15}, 300, 8));
    QVERIFY_THROWS_EXCEPTION(InputError, render({85, 60}, 300, 40));
    QVERIFY_THROWS_EXCEPTION(InputError, renderFigure({}));
  }

  void csvIsExactAndSafeToOpen() {
    Plot plot;
    plot.title = "a, \"b\"";
    plot.series = {seriesOf({0.1 + 0.2, -1e-300}, Series::Style::Line, "=1+1"),
                   seriesOf({0, 0, 7}, Series::Style::Stems)};
    QCOMPARE(plottedDataCsv(figureOf(plot)),
             "plot,series,x,y\n"
             "\"a, \"\"b\"\"\",'=1+1,1,0.30000000000000004\n"
             "\"a, \"\"b\"\"\",'=1+1,2,-1e-300\n"
             "\"a, \"\"b\"\"\",series 2,3,7\n");
  }
};

PDSCOPE_TEST(TestFigure, QApplication)
#include "test_figure.moc"
