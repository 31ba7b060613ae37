#include <unordered_map>

#include "core/arrays/sparse_assembly.h"
#include "core/formats/mps/mps.h"
#include "core/formats/mps/mps_lines.h"
#include "core/formats/table/table_cells.h"
#include "core/formats/text_encoding.h"

namespace pdscope {
namespace {

// Writers use numbers from here up for "no limit".
constexpr double kMpsInfinity = 1e20;

using Fields = std::span<const std::string_view>;

double mpsNumber(std::string_view text, bool mayBeInfinite = false) {
  const double value = Cell{text}.number().value_or(kNaN);
  // 1,000 could be one or a thousand.
  if (std::isnan(value) || text.find(',') != std::string_view::npos)
    throw InputError("{} is not a number", excerpt(text));
  if (mayBeInfinite) return std::abs(value) >= kMpsInfinity ? std::copysign(kInfinity, value) : value;
  if (std::isinf(value)) throw InputError("{} is not finite", excerpt(text));
  return value;
}

bool isAmong(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

class MpsReader {
 public:
  MpsReader(bool fixed, std::string_view text) : fixed_(fixed) {
    // PuLP states the sense in a comment on the first line.
    maximises_ = lowerCase(text.substr(0, 10)) == "*sense:max";
    if (maximises_)
      notes_.emplace_back(
          "Its comment *SENSE:Maximize was followed, as PuLP means it; other solvers minimise such a file.");
  }

  void read(const std::vector<MpsLine>& lines, Progress& progress) {
    for (const MpsLine& line : lines) {
      progress.report("Reading", static_cast<double>(line.number) / static_cast<double>(lines.back().number));
      reached_ = line.number;
      try {
        if (section_ == "endata") throw InputError("there is more after ENDATA");
        if (!takeHeading(line)) takeData(fixed_ && !section_.starts_with("obj") ? line.fixedFields() : line.words());
      } catch (const InputError& error) {
        throw InputError("line {}: {}", line.number, error.what());
      }
    }
    if (section_ != "endata") throw InputError("it ends at line {} without ENDATA, so it may be cut short", reached_++);
    if (columns_.empty()) throw InputError("it has no variables");
  }

  Index reached() const { return reached_; }

  std::vector<Array> arrays(std::vector<std::string>& notes, Progress& progress) const {
    notes.insert(notes.end(), notes_.begin(), notes_.end());
    if (const Index count = std::ranges::count_if(
            columns_, [](const Variable& variable) { return variable.integer && !variable.hasBound; });
        count > 0)
      notes.push_back(
          fmt::format("Integer variables without bounds run from 0 to infinity here, but from 0 to 1 in CPLEX and "
                      "HiGHS: {}. Give them bounds to settle it.",
                      count));
    // A program without constraints gets one that says nothing.
    const Index m = std::max<Index>(1, std::ssize(rows_));
    const Index n = std::ssize(columns_);
    SparseEntries entries({m, n}, std::ssize(entries_), false);
    for (const auto& entry : entries_) entries.add(entry.row(), entry.col(), entry.value());
    const auto gather = [](std::string name, const auto& items, Index size, double fallback, auto value) {
      Vector values = Vector::Constant(size, fallback);
      for (Index i = 0; const auto& item : items) values[i++] = std::invoke(value, item);
      return Array::ofVector(std::move(name), values);
    };
    const auto names = [](std::string name, const auto& items) {
      std::vector<std::string> all;
      all.reserve(items.size());
      for (const auto& item : items) all.emplace_back(item.name);
      return Array::ofLines(std::move(name), std::move(all));
    };
    std::vector<Array> all{entries.assemble(progress).renamed("A"),
                           gather("c", columns_, n, 0, &Variable::cost),
                           gather("row_lower", rows_, m, -kInfinity, &Constraint::lower),
                           gather("row_upper", rows_, m, kInfinity, &Constraint::upper),
                           gather("lower", columns_, n, 0, &Variable::lower),
                           gather("upper", columns_, n, 0, &Variable::upper),
                           Array::ofScalar("offset", offset_),
                           Array::ofText("sense", maximises_ ? "max" : "min"),
                           names("column_names", columns_),
                           names("row_names", rows_)};
    if (std::ranges::any_of(columns_, &Variable::integer))
      all.push_back(gather("integer", columns_, n, 0, &Variable::integer));
    return all;
  }

 private:
  static constexpr Index kObjective = -1;

  struct Constraint {
    double lower() const {
      if (type == 'n') return -kInfinity;
      if (type == 'l') return range ? rhs - std::abs(*range) : -kInfinity;
      return type == 'e' ? rhs + std::min(range.value_or(0), 0.0) : rhs;
    }
    double upper() const {
      if (type == 'n') return kInfinity;
      if (type == 'g') return range ? rhs + std::abs(*range) : kInfinity;
      return type == 'e' ? rhs + std::max(range.value_or(0), 0.0) : rhs;
    }
    std::string_view name;
    char type;
    double rhs = 0;
    bool hasSide = false;
    std::optional<double> range = {};
    Index lastColumn = -1;
  };
  struct Variable {
    std::string_view name;
    bool integer;
    double cost = 0;
    double lower = 0;
    double upper = kInfinity;
    bool hasLower = false;
    bool hasBound = false;
  };

  bool takeHeading(const MpsLine& line) {
    if (line.isIndented()) return false;
    const std::vector<std::string_view> words = line.words();
    const std::string word = lowerCase(words[0]);
    if (isAmong(word, {"quadobj", "qmatrix", "qsection", "qcmatrix", "csection", "sos", "indicators"}))
      throw InputError("the section {} is no part of a linear program", words[0]);
    const bool takesValue = (word == "name" && (section_.empty() || section_.starts_with("obj"))) ||
                            isAmong(word, {"objsense", "objsens", "objname"});
    // Free files need not indent their data.
    if (!takesValue && !(words.size() == 1 && isAmong(word, {"rows", "columns", "rhs", "ranges", "bounds", "endata"})))
      return false;
    section_ = word;
    set_.reset();
    if (word != "name" && words.size() > 1) takeData(Fields(words).subspan(1));
    return true;
  }

  void takeData(Fields fields) {
    const auto remark = std::ranges::find_if(fields.begin() + std::min<Index>(2, std::ssize(fields)), fields.end(),
                                             [](std::string_view field) { return field == "$"; });
    fields = fields.first(remark - fields.begin());
    if (section_.starts_with("objsens")) return takeSense(fields);
    if (section_ == "rows") return takeRow(fields);
    if (section_ == "columns") return takeColumn(fields);
    if (section_ == "rhs" || section_ == "ranges") return takeRhsOrRanges(fields);
    if (section_ == "bounds") return takeBound(fields);
    if (section_ != "objname") throw InputError("{} is neither a section of MPS nor within one", excerpt(fields[0]));
    objectiveName_ = fields[0];
  }

  void takeSense(Fields fields) {
    const std::string sense = lowerCase(fields[0]);
    std::erase_if(notes_, [](const std::string& note) { return note.starts_with("Its comment"); });

    maximises_ = isAmong(sense, {"max", "maximize", "maximise"});
    if (fields.size() > 1 || !(maximises_ || isAmong(sense, {"min", "minimize", "minimise"})))
      throw InputError("OBJSENSE must be MIN or MAX, not {}", excerpt(fields[0]));
  }

  void takeRow(Fields fields) {
    const std::string type = lowerCase(fields[0]);
    if (fields.size() != 2 || !isAmong(type, {"n", "l", "g", "e"}))
      throw InputError("a row needs a type, N, L, G or E, and a name");
    const bool isObjective = type == "n" && !hasObjective_ && (objectiveName_.empty() || objectiveName_ == fields[1]);
    if (!rowNumbers_.emplace(fields[1], isObjective ? kObjective : std::ssize(rows_)).second)
      throw InputError("the row {} is declared twice", excerpt(fields[1]));
    hasObjective_ = hasObjective_ || isObjective;
    if (isObjective) return;
    if (type == "n") noteOnce("There are several N rows: one is the objective, and the others limit nothing.");
    rows_.push_back({fields[1], type[0]});
  }

  void takeColumn(Fields fields) {
    if (fields.size() == 3 && fields[1].starts_with('\'') && lowerCase(fields[1]) == "'marker'") {
      inIntegers_ = lowerCase(fields[2]) == "'intorg'";
      if (!inIntegers_ && lowerCase(fields[2]) != "'intend'")
        throw InputError("the marker {} is not known", excerpt(fields[2]));
      return;
    }
    if (!objectiveName_.empty() && !hasObjective_)
      throw InputError("OBJNAME names {}, which is no N row", excerpt(objectiveName_));
    if (fields.size() != 3 && fields.size() != 5)
      throw InputError("a line of COLUMNS needs a variable, and one or two pairs of a row and a number");
    const auto [known, isNew] = columnNumbers_.try_emplace(fields[0], std::ssize(columns_));
    if (isNew) columns_.push_back({fields[0], inIntegers_});
    const Index j = known->second;
    for (std::size_t at = 1; at < fields.size(); at += 2) {
      const Index i = numberIn(rowNumbers_, fields[at], "row");
      const double value = mpsNumber(fields[at + 1]);
      if (i == kObjective ? columns_[j].cost != 0 : std::exchange(rows_[i].lastColumn, j) == j)
        noteOnce("Entries that were given twice were added up.");
      i == kObjective ? void(columns_[j].cost += value) : void(entries_.emplace_back(i, j, value));
    }
  }

  void takeRhsOrRanges(Fields fields) {
    if (fields.size() < 2 || fields.size() > 5)
      throw InputError("this line needs one or two pairs of a row and a number");
    if (fields.size() % 2 == 1 && !isOfFirstSet(fields[0])) return;
    for (std::size_t at = fields.size() % 2; at < fields.size(); at += 2) {
      const Index i = numberIn(rowNumbers_, fields[at], "row");
      const double value = mpsNumber(fields[at + 1], i != kObjective);
      if (section_ == "ranges") {
        if (i == kObjective || rows_[i].type == 'n')
          throw InputError("the N row {} cannot have a range", excerpt(fields[at]));
        if (std::exchange(rows_[i].range, value)) throw InputError("the row {} has two ranges", excerpt(fields[at]));
      } else if (i == kObjective) {
        offset_ = -value;
        if (value != 0)
          noteOnce(fmt::format("The objective's right-hand side was taken as minus its constant, which is then {:g}.",
                               offset_));
      } else {
        if (std::exchange(rows_[i].hasSide, true))
          throw InputError("the row {} has two right-hand sides", excerpt(fields[at]));
        rows_[i].rhs = value;
      }
    }
  }

  void takeBound(Fields fields) {
    const std::string type = lowerCase(fields[0]);
    if (type == "sc" || type == "si") throw InputError("a semi-continuous bound is no part of a linear program");
    const bool needsValue = isAmong(type, {"up", "lo", "fx", "ui", "li"});
    if (!needsValue && !isAmong(type, {"fr", "mi", "pl", "bv"}))
      throw InputError("{} is no type of bound", excerpt(fields[0]));
    if (fields.size() < (needsValue ? 3 : 2) || fields.size() > 4)
      throw InputError("this bound needs a variable{}", needsValue ? " and a number" : "");
    const bool hasSet =
        fields.size() == 4 || (!needsValue && fields.size() == 3 &&
                               (columnNumbers_.contains(fields[2]) || !columnNumbers_.contains(fields[1])));
    if (hasSet && !isOfFirstSet(fields[1])) return;
    Variable& variable = columns_[numberIn(columnNumbers_, fields[hasSet ? 2 : 1], "variable")];
    const double value = needsValue ? mpsNumber(fields.back(), true) : 0;
    variable.hasBound = true;
    if (isAmong(type, {"lo", "li", "fx", "bv", "fr", "mi"})) {
      variable.lower = isAmong(type, {"fr", "mi"}) ? -kInfinity : value;
      variable.hasLower = true;
    }
    if (isAmong(type, {"up", "ui", "fx"})) variable.upper = value;
    if (isAmong(type, {"fr", "pl", "bv"})) variable.upper = type == "bv" ? 1 : kInfinity;
    variable.integer = variable.integer || isAmong(type, {"ui", "li", "bv"});
    if (variable.upper < 0 && !variable.hasLower) {
      variable.lower = -kInfinity;
      noteOnce("A negative upper bound without a lower one was taken to lift the lower bound of 0.");
    }
  }

  // A file may hold several versions of a section's numbers.
  bool isOfFirstSet(std::string_view name) {
    const std::string_view first = set_.value_or(name);
    set_ = first;
    if (name != first) noteOnce(fmt::format("Took the set {}, and left out {}.", excerpt(first), excerpt(name)));
    return name == first;
  }

  static Index numberIn(const std::unordered_map<std::string_view, Index>& numbers, std::string_view name,
                        const char* noun) {
    const auto found = numbers.find(name);
    if (found == numbers.end()) throw InputError("there is no {} named {}", noun, excerpt(name));
    return found->second;
  }

  void noteOnce(std::string note) {
    constexpr std::size_t kMostNotes = 12;
    if (notes_.size() < kMostNotes && std::ranges::find(notes_, note) == notes_.end())
      notes_.push_back(std::move(note));
  }

  bool fixed_;
  Index reached_ = 0;
  std::string section_;
  std::optional<std::string_view> set_;
  std::string_view objectiveName_;
  bool hasObjective_ = false;
  bool inIntegers_ = false;
  bool maximises_ = false;
  double offset_ = 0;
  std::vector<Constraint> rows_;
  std::vector<Variable> columns_;
  std::unordered_map<std::string_view, Index> rowNumbers_;
  std::unordered_map<std::string_view, Index> columnNumbers_;
  std::vector<Eigen::Triplet<double, Index>> entries_;
  std::vector<std::string> notes_;
};

}  // namespace

bool isMps(std::string_view text) {
  return std::ranges::any_of(mpsLines(text, 8), [](const MpsLine& line) { return line.text == "ROWS"; }) &&
         text.find("COLUMNS") != std::string_view::npos;
}

std::vector<Array> readMps(std::string_view text, std::vector<std::string>& notes, Progress& progress) {
  const std::vector<MpsLine> lines = mpsLines(text);
  MpsReader byWords(false, text);
  try {
    byWords.read(lines, progress);
  } catch (const InputError& asFree) {
    MpsReader byColumns(true, text);
    try {
      byColumns.read(lines, progress);
    } catch (const InputError&) {
      // The reading that came further is the one that was meant.
      if (byColumns.reached() > byWords.reached()) throw;
      throw InputError("{}", asFree.what());
    }
    notes.emplace_back("Names hold spaces, so it was read by fixed columns.");
    return byColumns.arrays(notes, progress);
  }
  return byWords.arrays(notes, progress);
}

}  // namespace pdscope
