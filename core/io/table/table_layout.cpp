#include "core/io/table/table_layout.h"

#include "core/base/error.h"
#include "core/io/table/table_separator.h"

namespace pdscope {
namespace {

/// So many numbers are hardly ever in order by chance.
constexpr Index kTellingLength = 8;

bool isBareNumber(const Cell& cell) { return !cell.quoted && cell.number(); }

/// Such as 1.2.3, 4x or #DIV/0!: more likely a slip than a name.
bool isBrokenNumber(const Cell& cell) {
  if (cell.isWord() && startsWithSpreadsheetError(cell.text)) return true;
  const std::size_t start = cell.text.find_first_not_of("+-.");
  return !cell.quoted && cell.isWord() && start != std::string_view::npos && cell.text[start] >= '0' &&
         cell.text[start] <= '9' && cell.text.find(' ') == std::string_view::npos;
}

/// Whether the numbers among the cells only rise or only fall, as wavelengths and years do.
bool runsOneWay(const Cells& cells) {
  std::vector<double> numbers;
  for (const Cell& cell : cells) {
    if (const auto number = cell.number()) numbers.push_back(*number);
  }
  return std::ranges::adjacent_find(numbers, std::greater_equal()) == numbers.end() ||
         std::ranges::adjacent_find(numbers, std::less_equal()) == numbers.end();
}

bool hasFraction(const Cell& cell) { return cell.number() && cell.text.find_first_of(".,") != std::string_view::npos; }

/// Whether the cells are 0, 1, 2, …: the names that pandas gives to columns without any.
bool countsFromZero(const Cells& cells) {
  for (Index j = 0; j < filledWidth(cells); ++j) {
    if (cells[j].text != std::to_string(j)) return false;
  }
  return true;
}

bool isTotal(const Cell& cell) {
  static constexpr auto kWords =
      std::to_array<std::string_view>({"Total", "TOTAL", "total", "Sum", "SUM", "sum", "Summe"});
  return std::ranges::find(kWords, cell.text) != kWords.end();
}

bool headsRowNames(const Cell& cell) {
  static constexpr auto kWords = std::to_array<std::string_view>(
      {"id", "Id", "ID", "name", "Name", "sample", "Sample", "label", "Label", "index", "Index"});
  return std::ranges::find(kWords, cell.text) != kWords.end();
}

/// What a pass over rows of data shows.
struct BodyScan {
  Index width = 0;
  bool trailingSeparators = false;
  bool firstAreWords = true;
  bool firstAreQuoted = true;
  bool firstAreWhole = true;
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
    scan.firstAreWhole &= first == std::floor(first);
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
  LayoutFinder(const TableRows& rows, std::vector<std::string>& notes, Progress& progress)
      : rows_(rows), notes_(notes), progress_(progress) {}

  TableLayout find(Expect expect) {
    layout_.separator = chooseSeparator(rows_.content, progress_, expect);
    findBody();
    statistics_ = scanBody(layout_.body, layout_.separator, progress_);
    if (statistics_.width == 0) throw InputError("line {} holds no numbers", layout_.body.front().line);
    layout_.width = statistics_.width;
    findHeader();
    findRowNames();
    if (expect == Expect::Pairs) statistics_.firstCountUp = false;
    describe();
    return layout_;
  }

 private:
  Cells cellsOf(const Row& row) const { return row.cells(layout_.separator); }

  template <class... Args>
  void note(fmt::format_string<Args...> text, Args&&... args) {
    notes_.push_back(fmt::format(text, std::forward<Args>(args)...));
  }

  void findBody() {
    const RowSpan all = rows_.content;
    const std::size_t lastSize = cellsOf(all.back()).size();
    auto start = std::ranges::find_if(all, [&](const Row& row) {
      progress_.checkpoint();
      const Cells cells = cellsOf(row);
      const Index values = std::ranges::count_if(cells, &Cell::isValue);
      if (values == 0) return std::ranges::all_of(cells, isBrokenNumber);
      const Index words = std::ranges::count_if(cells, &Cell::isWord);
      return values > words || (cells.size() == lastSize && (layout_.separator != kSpaces || values == words));
    });
    if (start == all.end()) {  // columns of text may outnumber the others
      start = std::ranges::find_if(all, [&](const Row& row) {
        progress_.checkpoint();
        const Cells cells = cellsOf(row);
        return all.size() > 1 && cells.size() == lastSize && std::ranges::any_of(cells, &Cell::isValue);
      });
    }
    if (start == all.end()) {
      throw InputError("no row of numbers was found; line {} is {}", all.back().line, excerpt(all.back().text));
    }
    layout_.body = {start, all.end()};
    if (layout_.body.size() > 1 && isHeaderWithNumbers(layout_.body)) layout_.body = layout_.body.subspan(1);
    above_ = all.first(all.size() - layout_.body.size());
    takeRowsWithoutNumbers();
  }

  /// Data may start with gaps: rows that have text only where the first row of numbers has, and are blank elsewhere.
  void takeRowsWithoutNumbers() {
    const Cells model = cellsOf(layout_.body.front());
    const auto fits = [](const Cell& cell, const Cell& below) { return cell.isBlank() || below.isWord(); };
    std::size_t first = above_.size();
    bool mayBeTitles = false;
    for (; first > 0; --first) {
      progress_.checkpoint();
      const Cells cells = cellsOf(above_[first - 1]);
      if (!std::ranges::equal(cells, model, fits) || (first == 1 && filledWidth(cells) > 0)) break;
      mayBeTitles = mayBeTitles || filledWidth(cells) == 1;
    }
    // A name alone is a row of data only under a header.
    if (mayBeTitles && (first == 0 || filledWidth(cellsOf(above_[first - 1])) < 2)) return;
    above_ = above_.first(first);
    layout_.body = RowSpan(rows_.content).subspan(first);
  }

  bool followsNames(RowSpan rows) const {
    return rows.data() != rows_.content.data() && filledWidth(cellsOf(*std::prev(rows.data()))) > 1;
  }

  /// Whether the first of `rows` names the columns although there are numbers in it.
  bool isHeaderWithNumbers(RowSpan rows) const {
    const Cells cells = cellsOf(rows[0]);
    const Cells next = cellsOf(rows[1]);
    const Index numbers = std::ranges::count_if(cells, isBareNumber);
    const Index words = std::ranges::count_if(cells, &Cell::isWord);
    const Index wordsBelow = std::ranges::count_if(next, &Cell::isWord);
    if (numbers == 0 && std::ranges::any_of(cells, &Cell::quoted)) {
      return words > wordsBelow || std::ranges::any_of(next, [](const Cell& c) { return !c.quoted && c.isValue(); });
    }
    if (words > wordsBelow) {
      if (std::ranges::any_of(cells, [](const Cell& cell) { return startsWithSpreadsheetError(cell.text); }))
        return false;
      if (followsNames(rows) && numbers < kTellingLength &&
          std::ranges::count_if(cellsOf(*std::prev(rows.data())), &Cell::isWord) >= std::ssize(cells) - 1)
        return false;
      if (std::ranges::any_of(cells, isBrokenNumber)) return words > numbers && words > 1;
      if (words > numbers) return true;
      // A few numbers are often in order by chance, and then the word is a mistake in the first row of data.
      if (!runsOneWay(cells)) return false;
      if (numbers >= kTellingLength) return true;
      return !followsNames(rows) && std::ranges::none_of(cells, hasFraction) && (numbers > 2 || cells.front().isWord());
    }
    if (followsNames(rows)) return false;
    if (headsRowNames(cells.front()) && runsOneWay(cells)) return true;
    if (cells.front().isBlank() || cells.size() + 1 == next.size()) {
      const BodyScan below = scanBody(rows.subspan(1), layout_.separator, progress_);
      const bool labelled = below.firstAreWords || (cells.front().isBlank() ? below.firstAreWhole : below.firstCountUp);
      if (labelled && runsOneWay(cells)) return true;
    }
    return numbers > 2 && countsFromZero(cells) &&
           std::ranges::any_of(next, [](const Cell& cell) { return cell.text.find('.') != std::string_view::npos; });
  }

  bool rowsAreLabelled() const {
    return statistics_.firstAreWords || statistics_.firstAreQuoted || statistics_.firstCountUp;
  }

  void findHeader() {
    if (!above_.empty() && takeAsHeader(above_.back())) {
      above_ = above_.first(above_.size() - 1);
    } else if (above_.empty()) {
      takeCommentAsHeader();
    }
  }

  bool takeAsHeader(const Row& row) {
    Cells cells = cellsOf(row);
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
        throw InputError("line {}: the header has {} names, but line {} has {} cells", row.line, filled,
                         layout_.body.front().line, layout_.width);
      }
    }
    setHeader(cells, row.line);
    return true;
  }

  /// numpy.savetxt writes its header as a comment.
  void takeCommentAsHeader() {
    const auto comment = std::ranges::find(rows_.comments, layout_.body.front().line - 1, &Row::line);
    if (comment == rows_.comments.end() || layout_.width == 1) return;
    const Cells cells = cellsOf(*comment);
    if (filledWidth(cells) == layout_.width && std::ranges::none_of(cells, isBareNumber)) {
      setHeader(cells, comment->line);
    }
  }

  void setHeader(const Cells& cells, Index line) {
    for (Index j = 0; j < layout_.width; ++j) layout_.columnNames.push_back(cells[j].name());
    headerLine_ = line;
  }

  void findRowNames() {
    auto& names = layout_.columnNames;
    const bool unheaded = !names.empty() && (names.front().empty() || names.front() == "Unnamed: 0");
    if (layout_.width < 2 || !(unheaded || statistics_.firstAreWords || statistics_.firstAreQuoted)) return;
    layout_.firstColumn = 1;
    if (!unheaded && !names.empty()) rowNamesHeading_ = fmt::format(" ({})", excerpt(names.front()));
    if (!names.empty()) layout_.rowHeading = names.front();
    if (!names.empty()) names.erase(names.begin());
  }

  bool firstRowLooksLikeHeader() const {
    if (layout_.body.size() < 2) return false;
    const Cells first = cellsOf(layout_.body[0]);
    const Cells second = cellsOf(layout_.body[1]);
    if (!runsOneWay(first)) return false;
    if (layout_.width >= kTellingLength && !runsOneWay(second)) return true;
    return layout_.firstColumn == 1 && std::ranges::none_of(first, hasFraction) &&
           std::ranges::any_of(second, hasFraction);
  }

  void describe() {
    if (layout_.width > 1) note("Cells are separated by {}.", separatorName(layout_.separator));
    if (above_.size() == 1) note("Line {} was skipped as a title.", above_.front().line);
    if (above_.size() > 1) note("Lines {} to {} were skipped as a title.", above_.front().line, above_.back().line);
    if (headerLine_ > 0)
      note("Line {} names the columns, starting with {}.", headerLine_, excerpt(layout_.columnNames.front()));
    if (layout_.firstColumn == 1) note("The first column{} names the rows, and was left out.", rowNamesHeading_);
    if (layout_.firstColumn == 1 && isTotal(cellsOf(layout_.body.back()).front())) {
      note("Line {} looks like a total but was kept as data; delete it if it is one.", layout_.body.back().line);
    }
    if (statistics_.trailingSeparators && layout_.width == statistics_.width)
      note("Separators that end a row were ignored.");
    if (layout_.firstColumn == 0 && layout_.width > 1 && statistics_.firstCountUp && layout_.body.size() > 2) {
      note("The first column counts the rows but was kept as data; give it a blank heading to leave it out.");
    }
    if (headerLine_ == 0 && firstRowLooksLikeHeader()) {
      note("Line {} is sorted like a header but was kept as data; quote its cells to make them names.",
           layout_.body.front().line);
    }
  }

  const TableRows& rows_;
  std::vector<std::string>& notes_;
  Progress& progress_;
  TableLayout layout_;
  BodyScan statistics_;
  RowSpan above_;  ///< the rows before the body that have no role yet
  Index headerLine_ = 0;
  std::string rowNamesHeading_;
};

}  // namespace

TableLayout findLayout(const TableRows& rows, std::vector<std::string>& notes, Progress& progress, Expect expect) {
  if (rows.content.empty()) throw InputError("there is nothing but blank lines and comments");
  return LayoutFinder(rows, notes, progress).find(expect);
}

}  // namespace pdscope
