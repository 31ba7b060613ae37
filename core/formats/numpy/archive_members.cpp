#include "core/formats/numpy/archive_members.h"

#include <charconv>
#include <map>
#include <set>

#include "core/arrays/sparse_assembly.h"
#include "core/base/error.h"
#include "core/base/memory.h"

namespace pdscope {
namespace {

using MembersByName = std::map<std::string, const Array*>;

constexpr std::string_view kArchiveMark = "pdscope archive ";
constexpr int kArchiveVersion = 1;

void addSparse(std::vector<ArchiveMember>& members, const std::string& prefix, const Array::Sparse& real) {
  const Array::Sparse matrix = withAllPlaces(real, nullptr);
  members.push_back({prefix + "data", NpyStream::ofList(matrix->valuePtr(), matrix->nonZeros(), matrix)});
  members.push_back({prefix + "indices", NpyStream::ofList(matrix->innerIndexPtr(), matrix->nonZeros(), matrix)});
  members.push_back({prefix + "indptr", NpyStream::ofList(matrix->outerIndexPtr(), matrix->cols() + 1, matrix)});
  members.push_back({prefix + "shape", NpyStream::ofIndices({matrix->rows(), matrix->cols()})});
  members.push_back({prefix + "format", NpyStream::ofText("csc")});
}

/// The members whose names share a prefix, and which together describe one matrix.
class MemberGroup {
 public:
  MemberGroup(const MembersByName& members, std::string prefix, const Progress& progress)
      : members_(members), prefix_(std::move(prefix)), progress_(progress) {}

  const Array* find(const char* part) const {
    const auto found = members_.find(prefix_ + part);
    return found == members_.end() ? nullptr : found->second;
  }

  std::string text(const char* part) const {
    const Array* member = find(part);
    const auto* content = member ? std::get_if<std::string>(&member->content) : nullptr;
    return content ? *content : "";
  }

  std::span<const double> numbers(const char* part) const {
    const Array* member = find(part);
    if (!member) throw InputError("{}{} is missing from the archive", prefix_, part);
    const auto* values = std::get_if<Array::Dense>(&member->content);
    if (!values || (member->rows() != 1 && member->cols() != 1))
      throw InputError("{} is not a list of numbers", member->name);
    return {(*values)->data(), static_cast<std::size_t>((*values)->size())};
  }

  /// A list of `count` whole numbers in [0, limit).
  std::span<const double> indices(const char* part, std::size_t count, Index limit) const {
    const auto values = numbers(part);
    if (values.size() != count) throw InputError("{}{} has {} entries, not {}", prefix_, part, values.size(), count);
    for (std::size_t k = 0; k < count; ++k) {
      if (k % 65536 == 0) progress_.checkpoint();
      const double value = values[k];
      if (value >= 0 && value < static_cast<double>(limit) && value == std::floor(value)) continue;
      throw InputError("{}{} holds {}, but only whole numbers from 0 to {} fit", prefix_, part, value, limit - 1);
    }
    return values;
  }

  Indices shape() const {
    const auto sizes = indices("shape", 2, kMostSparseIndices);
    return {sizes.begin(), sizes.end()};
  }

  const std::string& prefix() const { return prefix_; }

 private:
  const MembersByName& members_;
  std::string prefix_;
  const Progress& progress_;
};

/// For each entry of a csr or csc matrix, the row or column that it belongs to.
Vector linesOfEntries(const MemberGroup& group, Index lines, Index count, Progress& progress) {
  const auto starts = group.indices("indptr", lines + 1, count + 1);
  if (starts.front() != 0 || starts.back() != static_cast<double>(count) || !std::ranges::is_sorted(starts)) {
    throw InputError("{}indptr must run from 0 to {} and never fall", group.prefix(), count);
  }
  Vector lineOf(count);
  for (Index line = 0; line < lines; ++line) {
    progress.checkpoint();
    lineOf.segment(static_cast<Index>(starts[line]), static_cast<Index>(starts[line + 1] - starts[line]))
        .setConstant(static_cast<double>(line));
  }
  return lineOf;
}

Array::Sparse sparseOf(const MemberGroup& group, const Indices& shape, Progress& progress) {
  const auto values = group.numbers("data");
  if (group.text("format") == "coo") {
    return sparseFromEntries(shape, group.indices("row", values.size(), shape[0]),
                             group.indices("col", values.size(), shape[1]), values, progress);
  }
  const bool byRows = group.text("format") == "csr";
  const auto places = group.indices("indices", values.size(), shape[byRows ? 1 : 0]);
  const Vector lineOf = linesOfEntries(group, shape[byRows ? 0 : 1], std::ssize(values), progress);
  const std::span<const double> lines(lineOf.data(), values.size());
  return sparseFromEntries(shape, byRows ? lines : places, byRows ? places : lines, values, progress);
}

std::vector<const char*> partsOf(std::string_view format) {
  if (format == "coo") return {"format", "_is_array", "data", "row", "col"};
  if (format == "dia") return {"format", "_is_array", "data", "offsets"};
  return {"format", "_is_array", "data", "indices", "indptr"};
}

Array assembleSparse(const MemberGroup& group, std::string name, Progress& progress) {
  const std::string format = group.text("format");
  const Array& data = *group.find("data");
  Array array{std::move(name), group.shape(), {}, nullptr, fmt::format("sparse {} ({})", data.storedAs, format)};
  if (format == "bsr" || format == "dia") {
    array.content = Unreadable{fmt::format("is a sparse matrix in {} form; save it after .tocsc()", format)};
    return array;
  }
  if (data.imaginary) {
    array.content = Unreadable{"is a complex sparse matrix; save it after .toarray()"};
    return array;
  }
  if (data.rows() > kMostSparseIndices)
    throw InputError("{} has more than {} non-zeros", array.name, kMostSparseIndices);
  requireMemory(20.0 * data.rows() + 8.0 * array.cols(), "the sparse matrix");
  array.content = sparseOf(group, array.shape, progress);
  return array;
}

Array assembleDct(const MemberGroup& group, std::string name) {
  const Indices shape = group.shape();
  const auto rows = group.indices("dct_rows", shape[0], shape[1]);
  return {std::move(name), shape, DctRows{{rows.begin(), rows.end()}, shape[1]}, nullptr, "rows of a DCT"};
}

bool isSparse(const MemberGroup& group) {
  static const std::set<std::string> kFormats{"csr", "csc", "coo", "bsr", "dia"};
  return group.find("data") && group.find("shape") && kFormats.contains(group.text("format"));
}

}  // namespace

std::string archiveMark() { return fmt::format("{}{}", kArchiveMark, kArchiveVersion); }

void requireKnownArchiveVersion(std::string_view text) {
  const std::size_t mark = text.find(kArchiveMark);
  if (mark == std::string_view::npos) return;
  std::string_view digits = text.substr(mark + kArchiveMark.size());
  digits = digits.substr(0, digits.find(' '));
  int version = std::numeric_limits<int>::max();
  std::from_chars(digits.data(), digits.data() + digits.size(), version);
  if (version <= kArchiveVersion) return;
  throw InputError("a newer pdscope wrote this archive (version {}; this one reads up to {}). Update pdscope", digits,
                   kArchiveVersion);
}

std::array<std::pair<std::string, Indices>, 2> dctMembers(const std::string& name, const DctRows& dct) {
  return {{{name + "_dct_rows", dct.rows}, {name + "_shape", {std::ssize(dct.rows), dct.size}}}};
}

std::vector<ArchiveMember> splitIntoMembers(const std::vector<Array>& arrays, Progress& progress) {
  std::vector<ArchiveMember> members;
  for (const Array& array : arrays) {
    const auto* sparse = array.imaginary ? nullptr : std::get_if<Array::Sparse>(&array.content);
    if (sparse && arrays.size() == 1) {
      addSparse(members, "", *sparse);
      members.push_back({"name", NpyStream::ofText(array.name)});
    } else if (sparse) {
      addSparse(members, array.name + "_", *sparse);
    } else if (const auto* dct = std::get_if<DctRows>(&array.content)) {
      for (const auto& [name, list] : dctMembers(array.name, *dct))
        members.push_back({name, NpyStream::ofIndices(list)});
    } else {
      members.push_back({array.name, NpyStream::of(array, progress)});
    }
  }
  return members;
}

std::vector<Array> assembleMembers(const std::vector<Array>& members, const std::string& fallbackName,
                                   Progress& progress) {
  MembersByName byName;
  for (const Array& member : members) {
    if (!byName.emplace(member.name, &member).second) throw InputError("two arrays are called {}", member.name);
  }
  // Each matrix takes the place of its "shape" member, so that the order of writing is kept.
  std::map<const Array*, Array> matrices;
  std::set<const Array*> used;
  for (const Array& member : members) {
    if (member.name != "shape" && !member.name.ends_with("_shape")) continue;
    const MemberGroup group(byName, member.name.substr(0, member.name.rfind("shape")), progress);
    std::string name = group.prefix().empty() ? group.text("name") : member.name.substr(0, group.prefix().size() - 1);
    if (name.empty()) name = fallbackName;
    if (isSparse(group)) {
      matrices.emplace(&member, assembleSparse(group, name, progress));
      for (const char* part : partsOf(group.text("format"))) used.insert(group.find(part));
      if (group.prefix().empty()) used.insert(group.find("name"));
    } else if (group.find("dct_rows")) {
      matrices.emplace(&member, assembleDct(group, name));
      used.insert(group.find("dct_rows"));
    }
  }
  std::vector<Array> arrays;
  for (const Array& member : members) {
    if (!used.contains(&member)) arrays.push_back(matrices.contains(&member) ? matrices.at(&member) : member);
  }
  return arrays;
}

}  // namespace pdscope
