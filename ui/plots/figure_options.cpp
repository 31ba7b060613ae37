#include "ui/plots/figure_options.h"

#include <QFontDatabase>

#include "core/base/error.h"
#include "ui/text.h"

namespace pdscope {
namespace {

void applyPreset(PagePreset preset, Figure& figure) {
  constexpr std::array<std::pair<QSizeF, double>, 3> kPages{{{{85, 60}, 7}, {{180, 120}, 8}, {{320, 180}, 18}}};
  std::tie(figure.sizeMm, figure.fontPoints) = kPages[static_cast<std::size_t>(preset)];
}

QStringList textsIn(const std::string& list, int plots, std::string_view what) {
  QStringList texts = toQString(list).split('|');
  if (texts.size() > std::max(plots, 1)) throw InputError("there are {} {} for {} plots", texts.size(), what, plots);
  return texts;
}

void replaceText(QString& text, const QString& given) {
  if (!given.trimmed().isEmpty()) text = given.trimmed() == "-" ? QString() : given.trimmed();
}

// Counted from 1.
QList<int> numbersIn(const std::string& list, int most) {
  QList<int> numbers;
  for (const QString& word : toQString(list).split(',', Qt::SkipEmptyParts)) {
    numbers << word.toInt();
    if (numbers.back() < 1 || numbers.back() > most)
      throw InputError("there is no plot \"{}\"; this figure has 1 to {}", word.toStdString(), most);
  }
  return numbers;
}

}  // namespace

Parameters parametersOf(FigureOptions& options) {
  Parameters all;
  declare(
      all, options.preset,
      {.key = "preset",
       .flag = "--page",
       .name = "the page",
       .help = "A journal's column (85×60 mm, 7 pt), its page (180×120 mm, 8 pt), or a slide (320×180 mm, 18 pt)."});
  declare(all, options.width,
          {.key = "width",
           .flag = "--width MM",
           .name = "the width",
           .help = "The width of the figure.",
           .least = 10,
           .most = 5000});
  declare(all, options.height,
          {.key = "height",
           .flag = "--height MM",
           .name = "the height",
           .help = "The height of the figure.",
           .least = 10,
           .most = 5000});
  declare(all, options.dpi,
          {.key = "dpi",
           .flag = "--dpi N",
           .name = "the resolution",
           .help = "Of a PNG or a copied image, by default 300. SVG and PDF are vectors.",
           .least = 36,
           .most = 2400});
  declare(all, options.fontFamily, {.key = "font", .flag = "--font FAMILY", .help = "Any font that is installed."});
  declare(all, options.fontPoints,
          {.key = "font_size",
           .flag = "--font-size PT",
           .name = "the font size",
           .help = "In points, at the figure's size.",
           .least = 4,
           .most = 48});
  declare(all, options.plots,
          {.key = "plots",
           .flag = "--panels LIST",
           .help = "Only these plots, counted from 1 in reading order, such as 1,3."});
  declare(all, options.titles,
          {.key = "titles",
           .flag = "--titles TEXT",
           .help = "New titles for the plots in that order, parted by |. An empty one stays, and - drops it."});
  declare(all, options.xLabels,
          {.key = "x_labels", .flag = "--x-labels TEXT", .help = "New labels for the x axes, written like --titles."});
  declare(all, options.yLabels,
          {.key = "y_labels", .flag = "--y-labels TEXT", .help = "New labels for the y axes, written like --titles."});
  declare(all, options.untitled,
          {.key = "untitled", .flag = "--no-titles", .help = "Leave out all titles, where a caption says as much."});
  declare(all, options.lettered,
          {.key = "lettered", .flag = "--letters", .help = "Letter the plots (a), (b), and so on."});
  return all;
}

Figure FigureOptions::appliedTo(Figure figure) const {
  FigureOptions copy = *this;
  for (const Parameter& parameter : parametersOf(copy)) parameter.validate();
  if (preset) applyPreset(*preset, figure);
  figure.sizeMm = {width.value_or(figure.sizeMm.width()), height.value_or(figure.sizeMm.height())};
  figure.fontPoints = fontPoints.value_or(figure.fontPoints);
  figure.dpi = static_cast<int>(dpi.value_or(figure.dpi));
  figure.fontFamily = toQString(fontFamily);
  if (!fontFamily.empty() && !QFontDatabase::families().contains(figure.fontFamily, Qt::CaseInsensitive))
    throw InputError("the font \"{}\" is not installed", fontFamily);

  int count = 0;
  for (const auto& row : figure.rows) count += static_cast<int>(row.size());
  const QList<int> chosen = numbersIn(plots, count);
  const QStringList newTitles = textsIn(titles, count, "titles");
  const QStringList newX = textsIn(xLabels, count, "labels of x");
  const QStringList newY = textsIn(yLabels, count, "labels of y");
  int number = 0;
  char16_t letter = u'a';
  for (auto& row : figure.rows) {
    for (FigurePanel& panel : std::exchange(row, {})) {
      replaceText(panel.plot.title, untitled ? "-" : newTitles.value(number));
      replaceText(panel.plot.x.label, newX.value(number));
      replaceText(panel.plot.y.label, newY.value(number));
      ++number;
      if (!chosen.isEmpty() && !chosen.contains(number)) continue;
      QString& title = panel.plot.title;
      if (lettered) title = (QString("(%1) ").arg(QChar(letter++)) + title).trimmed();
      row.push_back(std::move(panel));
    }
  }
  std::erase_if(figure.rows, [](const auto& row) { return row.empty(); });
  return figure;
}

}  // namespace pdscope
