#include "core/formats/table/table_layout.h"

#include "core/base/error.h"
#include "core/formats/table/row_rank.h"
#include "core/formats/table/table_header.h"
#include "core/formats/table/table_separator.h"
#include "core/formats/text_encoding.h"

namespace pdscope {
namespace {

/// A full row is no comment, where the other rows have names too: it is called #2 or % fat.
void takeRowsLikeComments(TableRows& rows, char separator, std::vector<std::string>& notes) {
  if (rows.comments.empty() || rows.content.empty() || separator == kSpaces) return;
  const Cells model = rows.content[rows.content.size() / 2].cells(separator);
  const Index firstLine = rows.content.front().line;
  const auto isRow = [&](const Row& comment) {
    const Cells cells = comment.cells(separator);
    return comment.line > firstLine && cells.size() == model.size() &&
           std::ranges::any_of(cells.begin() + 1, cells.end(), &Cell::isValue);
  };
  const auto first = std::ranges::find_if(rows.comments, isRow);
  if (first == rows.comments.end() || model[0].kind() != CellKind::Word) return;
  notes.push_back(
      fmt::format("Line {} starts as a comment does, but is a full row, so such lines were kept.", first->line));
  std::ranges::copy_if(rows.comments, std::back_inserter(rows.content), isRow);
  std::erase_if(rows.comments, isRow);
  std::ranges::sort(rows.content, {}, &Row::line);
}

/// Cuts away the columns that are empty in every row of several cells, as where a sheet's table starts at C3.
Index cutMargin(std::vector<Row>& rows, char separator) {
  if (separator == kSpaces) return 0;
  std::size_t margin = std::string_view::npos;
  for (const Row& row : rows) {
    if (filledWidth(row.cells(separator)) > 1) margin = std::min(margin, row.text.find_first_not_of(separator));
    if (margin == 0) break;
  }
  if (margin == 0 || margin == std::string_view::npos) return 0;
  for (Row& row : rows) {
    if (row.text.find_first_not_of(separator) >= margin) row.text.remove_prefix(std::min(margin, row.text.size()));
  }
  return static_cast<Index>(margin);
}

std::string linesText(RowSpan rows) {
  return rows.size() == 1 ? fmt::format("Line {} was", rows.front().line)
                          : fmt::format("Lines {} to {} were", rows.front().line, rows.back().line);
}

/// What a pass over rows of data shows.
struct BodyScan {
  Index width = 0;
  bool trailingSeparators = false;
  bool firstAreWords = true;
  bool firstAreQuoted = true;
  bool firstCountUp = true;
};

BodyScan scanBody(RowSpan body, char separator, Progress& progress) {
  BodyScan scan;
  Cells cells = body.front().cells(separator);
  const std::size_t firstSize = cells.size();
  // Quotes mark row names only where numbers go without them.
  scan.firstAreQuoted = std::ranges::any_of(cells, [](const Cell& cell) { return !cell.quoted && cell.isValue(); }) ||
                        !cells.back().quoted;
  Index words = 0;
  double previous = kNaN;
  for (Index i = 0; i < std::ssize(body); ++i) {
    progress.report("Finding the columns", static_cast<double>(i) / body.size());
    // Once a row is filled to its end, only first cells can tell more.
    body[i].split(separator, cells, scan.width == static_cast<Index>(firstSize) ? 1 : SIZE_MAX);
    if (cells.size() == firstSize) scan.width = std::max(scan.width, filledWidth(cells));
    const double first = cells.front().number().value_or(kNaN);
    if (std::isnan(first) && cells.front().isWord()) ++words;
    scan.firstAreQuoted &= cells.front().quoted && !hasFraction(cells.front());
    scan.firstCountUp &= i == 0 ? first == 0 || first == 1 : first == previous + 1;
    previous = first;
  }
  // A few words among numbers are mistakes, to be reported as such.
  scan.firstAreWords = 2 * words > std::ssize(body);
  scan.trailingSeparators = scan.width < static_cast<Index>(firstSize);
  return scan;
}

class LayoutFinder {
 public:
  LayoutFinder(TableRows& rows, const TableOptions& options, TableLayout& layout, std::vector<std::string>& notes,
               Progress& progress)
      : rows_(rows),
        options_(options),
        layout_(layout),
        notes_(notes),
        progress_(progress),
        pattern_(rows.content, layout.separator, itemsOf(options.missing), progress) {}

  void find() {
    findStart();
    skipRepeatedHeaders();
    skipSubtotals();
    findEnd();
    statistics_ = scanBody(layout_.body, layout_.separator, progress_);
    if (statistics_.width == 0) throw InputError("line {} holds no numbers", layout_.body.front().line);
    layout_.width = statistics_.width;
    findHeader();
    for (Index j = 0; j < layout_.width; ++j) layout_.kinds.push_back(pattern_.kindAt(j));
    findRowNames();
    describe();
  }

 private:
  Cells cellsOf(const Row& row) const { return row.cells(layout_.separator); }

  template <class... Args>
  void note(fmt::format_string<Args...> text, Args&&... args) {
    notes_.push_back(fmt::format(text, std::forward<Args>(args)...));
  }

  void startAt(std::size_t row) {
    above_ = RowSpan(rows_.content).first(row);
    layout_.body = RowSpan(rows_.content).subspan(row);
  }

  void findStart() {
    const RowSpan all = rows_.content;
    std::size_t start = pattern_.firstFit(all, options_.skipRows ? 0 : pattern_.innerHeader(all), progress_);
    if (start == all.size())
      start =
          std::ranges::find_if(all, [&](const Row& row) { return pattern_.valuesIn(cellsOf(row)) > 0; }) - all.begin();
    if (start == all.size())
      throw InputError("no row of numbers was found; line {} is {}", all.back().line, excerpt(all.back().text));
    const TableTop top = findTop(all, start, pattern_, options_.skipRows.has_value(), progress_);
    header_ = top.header;
    startAt(top.data);
    // In a single column, "about 1.5" is one faulty cell.
    if (pattern_.size() == 1 && layout_.separator == kSpaces && cellsOf(all[top.data]).size() > 1 &&
        std::ranges::any_of(cellsOf(all[top.data]), &Cell::isWord))
      layout_.separator = '\n';
  }

  /// As where files were joined, or a page began.
  void skipRepeatedHeaders() {
    const std::size_t start = above_.size();
    if (start == 0 || pattern_.fits(cellsOf(above_.back()))) return;
    const std::string_view last = above_.back().text;
    const std::string_view before = above_[start - std::min<std::size_t>(start, 2)].text;
    const auto isRepeat = [&](const Row& row) { return row.text == last || row.text == before; };
    const auto first =
        std::find_if(rows_.content.begin() + static_cast<Index>(start) + 1, rows_.content.end(), isRepeat);
    if (first == rows_.content.end()) return;
    note("The header is repeated, first in line {}, and the repeats were skipped.", first->line);
    rows_.content.erase(std::remove_if(first, rows_.content.end(), isRepeat), rows_.content.end());
    startAt(start);
  }

  void skipSubtotals() {
    const Indices lines = pattern_.subtotals(layout_.body.first(pattern_.endOfData(layout_.body)));
    if (lines.empty() || options_.takeRows) return;
    note("Subtotals were skipped: {}, the first in line {} (--take-rows).", lines.size(), lines.front());
    const std::size_t start = above_.size();
    std::erase_if(rows_.content, [&](const Row& row) { return std::ranges::binary_search(lines, row.line); });
    startAt(start);
  }

  void findEnd() {
    const RowSpan rest = layout_.body;
    if (options_.takeRows) {
      if (*options_.takeRows > std::ssize(rest))
        throw InputError("--take-rows is {}, but there are only {} rows from line {} on", *options_.takeRows,
                         rest.size(), rest.front().line);
      layout_.body = rest.first(*options_.takeRows);
    } else {
      layout_.body = rest.first(pattern_.endOfData(rest));
      footer_ = rest.subspan(layout_.body.size());
    }
    if (layout_.body.size() < rest.size())
      std::erase_if(rows_.blankLines, [&](Index line) { return line > layout_.body.back().line; });
  }

  bool rowsAreLabelled() const {
    return statistics_.firstAreWords || statistics_.firstAreQuoted || statistics_.firstCountUp;
  }

  void findHeader() {
    layout_.lineAbove = above_.empty() ? layout_.body.front().line : above_.back().line;
    // A comment ranks below any row of the right length.
    if (!header_ || cellsOf(above_.back()).size() != pattern_.size()) takeCommentAsHeader();
    if (layout_.headerLine > 0) return;
    const RowSpan under = above_.subspan(header_ ? *header_ + 1 : above_.size());
    if (header_ && takeAsHeader(above_[*header_], under.empty() ? 0 : filledWidth(cellsOf(under.back())))) {
      if (!under.empty()) note("{} skipped as a row of units, or as more of the header.", linesText(under));
      above_ = above_.first(*header_);
    } else {
      layout_.lineAbove = layout_.body.front().line;
    }
  }

  /// Fits the names to the columns. Returns false for a title.
  bool takeAsHeader(const Row& row, Index widthOfUnits) {
    Cells cells = cellsOf(row);
    // A last column for remarks is left off the rows that have none.
    const std::string last = lowerCase(cells.back().text);
    layout_.hasRemarks = cells.size() == pattern_.size() + 1 &&
                         (last.starts_with("comment") || last.starts_with("remark") || last.starts_with("note"));
    if (layout_.hasRemarks) {
      cells.pop_back();
      layout_.width = std::ssize(cells);
    }
    // Names of settings, with their values among the units.
    if (widthOfUnits > layout_.width && widthOfUnits == filledWidth(cells) &&
        widthOfUnits > static_cast<Index>(pattern_.size()))
      cells.resize(layout_.width);
    if (layout_.width == 1 && layout_.separator == kSpaces && cells.size() > 1) cells = row.cells('\n');
    const Index filled = filledWidth(cells);
    const Index rowSize = std::ssize(cellsOf(layout_.body.front()));
    if (filled + 1 == layout_.width && std::ssize(cells) < rowSize && rowsAreLabelled()) {
      cells.insert(cells.begin(), Cell{});  // R gives the row names no heading
    } else if (filled > layout_.width && filled <= rowSize) {
      layout_.width = filled;  // named columns without any values
    } else if (filled != layout_.width) {
      if (filled <= 1 || layout_.separator == kSpaces) return false;  // a title
      if (std::ssize(cells) < layout_.width || filled > layout_.width) {
        throw InputError(
            "line {}: the header has {} names, but line {} has {} cells. If it is no header, use --skip-rows", row.line,
            filled, layout_.body.front().line, layout_.width);
      }
    }
    setHeader(cells, row.line);
    return true;
  }

  /// numpy.savetxt writes its header as a comment.
  void takeCommentAsHeader() {
    auto comment = std::ranges::lower_bound(rows_.comments, layout_.body.front().line, {}, &Row::line);
    if (comment == rows_.comments.begin() || layout_.width == 1) return;
    --comment;
    // Only where a title has the wrong length may a blank line part the two.
    const bool isNext =
        above_.empty() ? comment->line + 1 == layout_.body.front().line : comment->line > above_.back().line;
    if (!isNext) return;
    layout_.lineAbove = layout_.body.front().line;
    const Cells cells = cellsOf(withoutCommentSign(*comment));
    if (filledWidth(cells) == layout_.width && std::ranges::none_of(cells, isBareNumber)) {
      setHeader(cells, comment->line);
    }
  }

  void setHeader(const Cells& cells, Index line) {
    for (Index j = 0; j < layout_.width; ++j) layout_.columnNames.push_back(cells[j].name());
    layout_.headerLine = line;
  }

  void findRowNames() {
    const std::vector<std::string>& names = layout_.columnNames;
    const auto isHeaded = [](const std::string& name) { return !name.empty() && !name.starts_with("Unnamed: "); };
    const auto headed = std::ranges::find_if(names, isHeaded);
    if (headed != names.end()) layout_.labels = headed - names.begin();
    if (layout_.labels == 0 && layout_.width > 1 && statistics_.firstAreQuoted && layout_.kinds[0] != CellKind::Amount)
      layout_.labels = 1;
  }

  bool firstRowLooksLikeHeader() const {
    if (layout_.body.size() < 2 || options_.skipRows) return false;
    const Cells first = cellsOf(layout_.body[0]);
    const Cells second = cellsOf(layout_.body[1]);
    if (!runsOneWay(first) || std::ranges::count_if(first, isBareNumber) + 1 < layout_.width) return false;
    if (layout_.width >= kTellingLength && !runsOneWay(second)) return true;
    const bool hasNames = layout_.labels > 0 || layout_.kinds[0] == CellKind::Word;
    return (hasNames || layout_.width > 2) && std::ranges::none_of(first, hasFraction) &&
           std::ranges::count_if(second, hasFraction) > (hasNames ? 0 : 2);
  }

  /// pandas heads a column without a name with 0, and so may any signal start.
  bool startsWithLoneZero() const {
    const RowSpan next = layout_.body.subspan(1).first(std::min<std::size_t>(layout_.body.size() - 1, kTellingLength));
    const auto isDecimal = [&](const Row& row) {
      const Cell cell = cellsOf(row)[0];
      return cell.isBlank() || hasFraction(cell);
    };
    return layout_.width == 1 && !options_.skipRows && cellsOf(layout_.body[0])[0].text == "0" && !next.empty() &&
           std::ranges::all_of(next, isDecimal);
  }

  void describe() {
    if (layout_.width > 1) note("Cells are separated by {}.", separatorName(layout_.separator));
    const bool skipsTable =
        std::ranges::count_if(above_, [&](const Row& row) { return pattern_.valuesIn(cellsOf(row)) > 1; }) > 2;
    if (!above_.empty())
      note("{} skipped as {} (--skip-rows).", linesText(above_),
           skipsTable ? "settings, or as another table" : "a title or settings");
    if (layout_.headerLine > 0)
      note("Line {} names the columns, starting with {}.", layout_.headerLine,
           excerpt(layout_.columnNames[std::min(layout_.labels, layout_.width - 1)]));
    if (!footer_.empty())
      note("{} skipped as a footer, from {} on (--take-rows).", linesText(footer_), excerpt(footer_.front().text));
    if (layout_.margin > 0) note("Empty columns at the left were ignored: {}.", layout_.margin);
    if (statistics_.trailingSeparators && layout_.width == statistics_.width)
      note("Separators that end a row were ignored.");
    if (layout_.headerLine > 0) return;
    const Index line = layout_.body.front().line;
    if (firstRowLooksLikeHeader())
      note("Line {0} is sorted like a header but was kept as data; --skip-rows {0} leaves it out.", line);
    if (startsWithLoneZero())
      note("The 0 in line {0} was kept as data; if it is pandas' header, use --skip-rows {0}.", line);
  }

  TableRows& rows_;
  const TableOptions& options_;
  TableLayout& layout_;
  std::vector<std::string>& notes_;
  Progress& progress_;
  RowPattern pattern_;
  BodyScan statistics_;
  RowSpan above_;                      ///< the rows before the body that have no role yet
  std::optional<std::size_t> header_;  ///< among them
  RowSpan footer_;
};

}  // namespace

void findLayout(TableRows& rows, const TableOptions& options, TableLayout& layout, std::vector<std::string>& notes,
                Progress& progress) {
  takeRowsLikeComments(rows, layout.separator, notes);
  if (rows.content.empty())
    throw InputError("there is nothing but blank lines and comments{}",
                     rows.skipped.empty() ? "" : " after the lines that --skip-rows passes over");
  layout.margin = cutMargin(rows.content, layout.separator);
  LayoutFinder(rows, options, layout, notes, progress).find();
}

}  // namespace pdscope
