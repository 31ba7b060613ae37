#include <fmt/ranges.h>

#include <complex>

#include "core/arrays/sparse_assembly.h"
#include "core/base/error.h"
#include "core/base/memory.h"
#include "core/formats/matrix_market/matrix_market.h"
#include "core/formats/table/table_cells.h"
#include "core/formats/text_encoding.h"

namespace pdscope {
namespace {

/// Cuts a Matrix Market file into words, and keeps count of the lines.
class MarketWords {
 public:
  explicit MarketWords(std::string_view text) : rest_(text) {}

  /// Empty at the end of the line.
  std::string_view next() {
    skipGaps();
    std::size_t size = 0;
    while (size < rest_.size() && !isGap(rest_[size]) && !isBreak(rest_[size]) &&
           !rest_.substr(size).starts_with(kNoBreakSpace))
      ++size;
    const std::string_view word = rest_.substr(0, size);
    rest_.remove_prefix(word.size());
    return word;
  }

  /// Moves to the next word, over blank lines and, if asked, comments. False at the end of the text.
  bool advance(bool overComments = true) {
    for (skipGaps(); !rest_.empty(); skipGaps()) {
      if (overComments && (rest_.front() == '%' || rest_.front() == '#')) {
        rest_ = {std::ranges::find_if(rest_, isBreak), rest_.end()};
      } else if (isBreak(rest_.front())) {
        rest_.remove_prefix(lineBreakSize(rest_));
        if (!rest_.empty()) ++line_;
      } else {
        return true;
      }
    }
    return false;
  }

  double number(std::string_view what) {
    const Cell cell{next()};
    if (cell.isBlank()) refuse("{} is missing", what);
    // A comma could be a decimal mark, a thousands mark or a separator.
    const auto value = cell.text.find(',') == std::string_view::npos ? cell.number() : std::nullopt;
    if (!value) refuse("{} is {}, which is not a number", what, excerpt(cell.text));
    if (cell.overflows(*value)) refuse("{} is too large for double precision", excerpt(cell.text));
    return *value;
  }

  Index whole(std::string_view what, Index least, Index most) {
    const double value = number(what);
    if (value >= static_cast<double>(least) && value <= static_cast<double>(most) && value == std::floor(value)) {
      return static_cast<Index>(value);
    }
    refuse("{} is {}, but must be a whole number from {} to {}", what, value, least, most);
  }

  template <class... Args>
  [[noreturn]] void refuse(fmt::format_string<Args...> cause, Args&&... args) const {
    throw InputError("line {}: {}", line_, fmt::format(cause, std::forward<Args>(args)...));
  }

  Index line() const { return line_; }
  Index bytesLeft() const { return std::ssize(rest_); }

 private:
  static bool isGap(char character) { return character == ' ' || character == '\t'; }
  static bool isBreak(char character) { return character == '\n' || character == '\r'; }

  void skipGaps() {
    while (!rest_.empty() && (isGap(rest_.front()) || rest_.starts_with(kNoBreakSpace))) {
      rest_.remove_prefix(isGap(rest_.front()) ? 1 : kNoBreakSpace.size());
    }
  }

  std::string_view rest_;
  Index line_ = 1;
};

class MarketReader {
 public:
  MarketReader(std::string_view text, std::vector<std::string>& notes, Progress& progress)
      : words_(text), notes_(notes), progress_(progress) {}

  Array read(std::string name) {
    readBanner();
    readSizes();
    Array array = coordinate_ ? readCoordinates() : readColumns();
    if (words_.advance()) words_.refuse("there are more than the {} entries that line {} promises", count_, sizeLine_);
    if (oddDiagonalLine_ > 0) {
      notes_.push_back(fmt::format("Line {} has a diagonal entry that a {} matrix cannot have; it was kept.",
                                   oddDiagonalLine_, symmetryName_));
    }
    array.name = std::move(name);
    array.storedAs = fmt::format("{}{} {}", coordinate_ ? "sparse " : "", field_, symmetryName_);
    if (vector_) array.shape.pop_back();
    return array;
  }

 private:
  using Value = std::complex<double>;
  enum class Symmetry { General, Symmetric, Skew, Hermitian };

  std::string keyword(std::initializer_list<std::string_view> known) {
    const std::string_view word = words_.next();
    std::string lower = lowerCase(word);
    if (std::ranges::find(known, lower) != known.end()) return lower;
    words_.refuse("the banner has {} where one of these belongs: {}", word.empty() ? "nothing" : excerpt(word),
                  fmt::join(known, ", "));
  }

  void readBanner() {
    words_.advance(false);
    words_.next();
    vector_ = keyword({"matrix", "vector"}) == "vector";
    coordinate_ = keyword({"coordinate", "array"}) == "coordinate";
    field_ = keyword({"real", "double", "integer", "unsigned-integer", "complex", "pattern"});
    complex_ = field_ == "complex";
    pattern_ = field_ == "pattern";
    symmetryName_ = keyword({"general", "symmetric", "skew-symmetric", "hermitian"});
    if (symmetryName_ == "symmetric") symmetry_ = Symmetry::Symmetric;
    if (symmetryName_ == "skew-symmetric") symmetry_ = Symmetry::Skew;
    if (symmetryName_ == "hermitian") symmetry_ = Symmetry::Hermitian;
    if (pattern_ && !coordinate_) words_.refuse("a pattern needs the coordinate format, not array");
    while (!words_.next().empty()) {
    }
  }

  void readSizes() {
    if (!words_.advance()) words_.refuse("the file ends before the line with the sizes");
    sizeLine_ = words_.line();
    rows_ = words_.whole("the number of rows", 0, kMostSparseIndices - 1);
    cols_ = vector_ ? 1 : words_.whole("the number of columns", 0, kMostSparseIndices - 1);
    if (mirrored() && rows_ != cols_)
      words_.refuse("a {} matrix must be square, not {}×{}", symmetryName_, rows_, cols_);
    if (coordinate_) {
      count_ = words_.whole("the number of entries", 0, (kMostSparseIndices - 1) / (mirrored() ? 2 : 1));
    } else {
      count_ = mirrored() ? rows_ * (rows_ + (symmetry_ == Symmetry::Skew ? -1 : 1)) / 2 : rows_ * cols_;
    }
    if (const auto extra = words_.next(); !extra.empty() && !extra.starts_with('%')) {
      words_.refuse("{} follows the sizes; check that the banner names the right format", excerpt(extra));
    } else if (!extra.empty()) {
      while (!words_.next().empty()) {
      }
    }
    if (count_ > words_.bytesLeft() / 2) {
      words_.refuse("{} entries are promised, but only {} bytes follow; the file is cut short", count_,
                    words_.bytesLeft());
    }
  }

  bool mirrored() const { return symmetry_ != Symmetry::General; }

  Value mirror(Value value) const {
    if (symmetry_ == Symmetry::Skew) return Value() - value;  // unlike negation, this makes no −0
    return symmetry_ == Symmetry::Hermitian ? std::conj(value) : value;
  }

  void startEntry(Index done) {
    if (done % 4096 == 0) progress_.report("Reading the numbers", static_cast<double>(done) / count_);
    if (!words_.advance()) words_.refuse("the file ends after {} of {} entries; it is cut short", done, count_);
  }

  Value readValue(bool onDiagonal) {
    Value value = pattern_ ? 1 : words_.number("the value");
    if (complex_) value.imag(words_.number("the imaginary part"));
    if (onDiagonal && oddDiagonalLine_ == 0 && std::abs(mirror(value) - value) > 0) oddDiagonalLine_ = words_.line();
    return value;
  }

  Array readColumns() {
    requireMemory((complex_ ? 16.0 : 8.0) * rows_ * cols_, fmt::format("a {}×{} matrix", rows_, cols_));
    Matrix real = allocateMatrix(rows_, cols_);
    Matrix imaginary = complex_ ? allocateMatrix(rows_, cols_) : Matrix();
    const auto set = [&](Index i, Index j, Value value) {
      real(i, j) = value.real();
      if (complex_) imaginary(i, j) = value.imag();
    };
    Index done = 0;
    for (Index j = 0; j < cols_ && rows_ > 0; ++j) {
      Index i = mirrored() ? j : 0;
      if (symmetry_ == Symmetry::Skew) set(i++, j, 0);
      for (; i < rows_; ++i) {
        startEntry(done++);
        const Value value = readValue(i == j);
        set(i, j, value);
        if (mirrored() && i != j) set(j, i, mirror(value));
      }
    }
    Array array = Array::ofMatrix("", std::move(real));
    if (complex_) array.imaginary = std::make_shared<const Matrix>(std::move(imaginary));
    return array;
  }

  Array readCoordinates() {
    SparseEntries entries({rows_, cols_}, mirrored() ? 2 * count_ : count_, complex_);
    Index lineAbove = 0;
    Index lineBelow = 0;
    for (Index k = 0; k < count_; ++k) {
      startEntry(k);
      const Index i = words_.whole("the row", 1, rows_) - 1;
      const Index j = vector_ ? 0 : words_.whole("the column", 1, cols_) - 1;
      const Value value = readValue(i == j);
      entries.add(i, j, value);
      if (!mirrored() || i == j) continue;
      entries.add(j, i, mirror(value));
      (i < j ? lineAbove : lineBelow) = words_.line();
    }
    Array array = entries.assemble(progress_);
    const auto* matrix = std::get_if<Array::Sparse>(&array.content);
    if (!matrix || (*matrix)->nonZeros() == entries.size()) return array;
    if (lineAbove > 0 && lineBelow > 0) {
      throw InputError(
          "lines {} and {} lie on both sides of the diagonal, and mirroring would count entries twice. A {} file "
          "lists one triangle; if this one lists both, write general in the banner",
          std::min(lineAbove, lineBelow), std::max(lineAbove, lineBelow), symmetryName_);
    }
    notes_.emplace_back("Repeated entries were summed.");
    return array;
  }

  MarketWords words_;
  std::vector<std::string>& notes_;
  Progress& progress_;
  std::string field_;
  std::string symmetryName_;
  Symmetry symmetry_ = Symmetry::General;
  bool vector_ = false;
  bool coordinate_ = false;
  bool complex_ = false;
  bool pattern_ = false;
  Index rows_ = 0;
  Index cols_ = 0;
  Index count_ = 0;
  Index sizeLine_ = 0;
  Index oddDiagonalLine_ = 0;
};

}  // namespace

bool isMatrixMarket(std::string_view text) {
  MarketWords words(text);
  words.advance(false);
  const std::string banner = lowerCase(words.next().substr(0, 16));
  return banner == "%%matrixmarket" || banner == "%matrixmarket";
}

Array readMatrixMarket(std::string_view text, std::string name, std::vector<std::string>& notes, Progress& progress) {
  if (isMatrixMarket(text)) return MarketReader(text, notes, progress).read(std::move(name));
  throw InputError("line 1: the banner is missing, such as %%MatrixMarket matrix coordinate real general");
}

}  // namespace pdscope
