#include "core/formats/libsvm/libsvm.h"

#include <charconv>

#include "core/arrays/dates.h"
#include "core/arrays/sparse_assembly.h"
#include "core/base/text.h"
#include "core/formats/table/table_cells.h"

namespace pdscope {
namespace {

struct Feature {
  Index index;
  double value;
};

std::optional<Feature> featureOf(std::string_view word) {
  const std::size_t colon = word.find(':');
  if (colon == std::string_view::npos || word.find(',') != std::string_view::npos) return std::nullopt;
  Index index = -1;
  const char* end = std::from_chars(word.data(), word.data() + colon, index).ptr;
  const std::optional<double> value = Cell{word.substr(colon + 1)}.number();
  if (index < 0 || end != word.data() + colon || !value) return std::nullopt;
  return Feature{index, *value};
}

// Without a remark at the end, and the query that rankings have.
Cells wordsOfExample(std::string_view line) {
  Cells words = Row{line.substr(0, line.find('#'))}.cells(kSpaces);
  if (words.size() > 1 && words[1].text.starts_with("qid:")) words.erase(words.begin() + 1);
  return words;
}

// Counts such as 2:30 could be times of day, in a table.
class ClockEvidence {
 public:
  void takeLine(const Cells& words) {
    Index last = -1;
    Index count = 0;
    for (const Cell& word : std::span(words).subspan(1)) {
      const std::optional<Feature> feature = featureOf(word.text);
      if (!feature) continue;
      const std::string_view value = word.text.substr(word.text.find(':') + 1);
      ++count;
      hasOther_ = hasOther_ || !isDate(word.text);
      // No program pads a feature, or lists them out of order.
      hasClock_ = hasClock_ || value.starts_with('0') || (word.text.starts_with('0') && word.text[1] != ':') ||
                  feature->index <= std::exchange(last, feature->index);
    }
    fewest_ = std::min(fewest_, count);
    most_ = std::max(most_, count);
  }

  bool isCertainOfFeatures() const { return hasOther_; }
  // A table has one time in each row, as a rule.
  bool favoursFeatures() const { return hasOther_ || (!hasClock_ && (most_ > 1 || fewest_ < most_)); }

 private:
  bool hasOther_ = false;
  bool hasClock_ = false;
  Index fewest_ = std::numeric_limits<Index>::max();
  Index most_ = 0;
};

}  // namespace

bool isLibsvm(std::string_view text) {
  constexpr int kMostLines = 200;
  constexpr int kTellingLines = 8;
  constexpr std::size_t kTellingBytes = 1 << 12;
  ClockEvidence evidence;
  for (int lines = 0; lines < (evidence.isCertainOfFeatures() ? kTellingLines : kMostLines) && !text.empty();) {
    const std::string_view line = text.substr(0, text.find_first_of("\r\n"));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    Cells words = wordsOfExample(line.substr(0, kTellingBytes));
    if (words[0].isBlank()) continue;
    if (line.size() > kTellingBytes && words.size() > 1) words.pop_back();
    ++lines;
    if (words[0].text.find_first_not_of("0123456789+-.,eE") != std::string_view::npos) return false;
    // One that is faulty in a later line is reported as such.
    if (words.size() > 1 && !featureOf(words[1].text)) break;
    evidence.takeLine(words);
  }
  return evidence.favoursFeatures();
}

std::vector<Array> readLibsvm(const std::string& text, std::vector<std::string>& notes, Progress& progress) {
  const std::vector<Row> rows = splitIntoRows(text, 0, progress).content;
  const auto forFeatures = [&](auto take) {
    for (Index i = 0; i < std::ssize(rows); ++i) {
      progress.report("Reading", static_cast<double>(i) / static_cast<double>(rows.size()));
      const Cells words = wordsOfExample(rows[i].text);
      Index last = -1;
      for (std::size_t k = 1; k < words.size(); ++k) {
        const std::optional<Feature> feature = featureOf(words[k].text);
        if (!feature)
          throw InputError("line {}: {} is not a feature such as 3:0.5", rows[i].line, excerpt(words[k].text));
        if (feature->index >= kMostSparseIndices - 1)
          throw InputError("line {}: the feature {} is past the limit of {}", rows[i].line, feature->index,
                           kMostSparseIndices - 2);
        if (feature->index <= std::exchange(last, feature->index))
          throw InputError("line {}: the features must rise, and {} does not", rows[i].line, excerpt(words[k].text));
        take(i, *feature);
      }
    }
  };
  Index count = 0;
  Index first = 1;
  Index last = 1;
  forFeatures([&](Index /*row*/, const Feature& feature) {
    ++count;
    first = std::min(first, feature.index);
    last = std::max(last, feature.index);
  });
  if (count == 0) throw InputError("there are no features");
  SparseEntries entries({std::ssize(rows), last + 1 - first}, count, false);
  forFeatures([&](Index row, const Feature& feature) { entries.add(row, feature.index - first, feature.value); });
  Vector labels(rows.size());
  for (Index i = 0; i < labels.size(); ++i) {
    const std::string_view start = trimmedCell(rows[i].text);
    const Cell label{start.substr(0, start.find_first_of(" \t#"))};
    const std::optional<double> value = label.number();
    if (!value || label.text.find(',') != std::string_view::npos)
      throw InputError("line {}: the label {} is not one number", rows[i].line, excerpt(label.text));
    labels[i] = *value;
  }
  if (first == 0) notes.emplace_back("There is a feature 0, so the features are counted from 0.");
  Array a = entries.assemble(progress).renamed("A");
  a.firstFeature = first;
  return {std::move(a), Array::ofVector("b", labels)};
}

Array withFeatures(const Array& examples, Index first, Index count) {
  const SparseMatrix& given = *std::get<Array::Sparse>(examples.content);
  const Index own = examples.firstFeature.value_or(first);
  const auto taken = std::make_shared<SparseMatrix>(given.rows(), count);
  taken->reserve(given.nonZeros());
  for (Index j = 0; j < count; ++j) {
    taken->startVec(j);
    if (const Index from = first + j - own; from >= 0 && from < given.cols()) {
      for (SparseMatrix::InnerIterator entry(given, from); entry; ++entry)
        taken->insertBack(entry.row(), j) = entry.value();
    }
  }
  taken->finalize();
  Array array = examples;
  array.shape = {given.rows(), count};
  array.content = Array::Sparse(taken);
  array.firstFeature = first;
  return array;
}

void shareFeatures(std::vector<Array>& arrays) {
  Index first = 1;
  Index end = 0;
  for (const Array& array : arrays) {
    if (!array.firstFeature) continue;
    first = std::min(first, *array.firstFeature);
    end = std::max(end, *array.firstFeature + array.cols());
  }
  for (Array& array : arrays) {
    if (array.firstFeature && array.cols() != end - first) array = withFeatures(array, first, end - first);
  }
}

}  // namespace pdscope
