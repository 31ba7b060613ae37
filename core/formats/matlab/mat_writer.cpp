#include <set>

#include "core/arrays/sparse_assembly.h"
#include "core/base/error.h"
#include "core/formats/atomic_file.h"
#include "core/formats/disk_flush.h"
#include "core/formats/matlab/mat_scan.h"
#include "core/formats/numpy/archive_members.h"
#include "core/formats/text_encoding.h"

namespace pdscope {
namespace {

constexpr std::size_t kLongestMatName = 63;

/// A name that MATLAB accepts, of at most `longest` characters, and not yet `taken`.
std::string freeMatName(std::string name, std::size_t longest, std::set<std::string>& taken) {
  static const std::set<std::string_view> kKeywords{
      "break",  "case", "catch",     "classdef", "continue",   "else",   "elseif", "end",    "for", "function",
      "global", "if",   "otherwise", "parfor",   "persistent", "return", "spmd",   "switch", "try", "while"};
  const auto isLetter = [](char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); };
  std::erase_if(name, [](char c) { return (c & 0xC0) == 0x80; });  // leaves one byte of each UTF-8 character
  std::ranges::replace_if(
      name, [&](char c) { return !isLetter(c) && (c < '0' || c > '9'); }, '_');
  if (name.empty() || !isLetter(name.front()) || kKeywords.contains(name)) name.insert(name.begin(), 'x');
  std::string chosen = name.substr(0, longest);
  for (int copy = 2; !taken.insert(chosen).second; ++copy) {
    const std::string suffix = fmt::format("_{}", copy);
    chosen = name.substr(0, longest - suffix.size()) + suffix;
  }
  return chosen;
}

/// The arrays under their new names, with each transform as two lists.
std::vector<Array> matVariablesOf(const std::vector<Array>& arrays) {
  std::set<std::string> taken;
  std::vector<Array> variables;
  const auto add = [&](Array array) {
    array.name = freeMatName(array.name, kLongestMatName, taken);
    variables.push_back(std::move(array));
  };
  for (const Array& array : arrays) {
    const auto* dct = std::get_if<DctRows>(&array.content);
    if (!dct) {
      add(array);
      continue;
    }
    constexpr std::size_t kRoomForSuffix = 9;
    for (const auto& [name, list] :
         dctMembers(freeMatName(array.name, kLongestMatName - kRoomForSuffix, taken), *dct)) {
      add(Array::ofVector(name, Eigen::Map<const Eigen::VectorX<Index>>(list.data(), std::ssize(list)).cast<double>()));
    }
  }
  return variables;
}

double storedMatBytes(const Array& array) {
  const double perNumber = array.imaginary ? 16 : 8;
  if (const auto* text = std::get_if<std::string>(&array.content)) return 2.0 * text->size();
  if (const auto* sparse = std::get_if<Array::Sparse>(&array.content)) {
    return (perNumber + 4) * withAllPlaces(*sparse, array.imaginary)->nonZeros() + 4.0 * array.cols();
  }
  return perNumber * array.rows() * array.cols();
}

/// Lends the numbers of arrays to matio, which takes them as writable but only reads them.
class MatWriter {
 public:
  MatWriter(const std::filesystem::path& path, MatVersion version, Progress& progress)
      : version_(version), progress_(progress), file_(nullptr, Mat_Close) {
    const bool v5 = version == MatVersion::V5;
    const std::string header = fmt::format("MATLAB {} MAT-file, {}", v5 ? "5.0" : "7.3", archiveMark());
    file_.reset(Mat_CreateVer(path.c_str(), header.c_str(), v5 ? MAT_FT_MAT5 : MAT_FT_MAT73));
    succeeded_ = file_ != nullptr;
  }

  void write(const Array& array) {
    if (const auto* text = std::get_if<std::string>(&array.content)) return writeText(array.name, *text);
    if (std::holds_alternative<Array::Sparse>(array.content)) return writeSparse(array);
    const Array::Dense real = array.dense(progress_);
    std::vector<std::size_t> sizes(array.shape.begin(), array.shape.end());
    if (sizes.size() < 2) sizes.resize(2, 1);
    mat_complex_split_t parts{lend(real->data()), array.imaginary ? lend(array.imaginary->data()) : nullptr};
    put(array.name, MAT_C_DOUBLE, MAT_T_DOUBLE, sizes, array.imaginary ? &parts : parts.Re, array.imaginary != nullptr);
  }

  /// Whether matio noticed no failure.
  bool close() { return succeeded_ && Mat_Close(file_.release()) == 0; }

 private:
  template <class Number>
  static Number* lend(const Number* numbers) {
    static Number none{};  // matio writes nothing valid for a null pointer
    return numbers ? const_cast<Number*>(numbers) : &none;
  }

  void put(const std::string& name, matio_classes kind, matio_types type, std::vector<std::size_t> sizes, void* data,
           bool complex = false) {
    const MatVariable variable(Mat_VarCreate(name.c_str(), kind, type, static_cast<int>(sizes.size()), sizes.data(),
                                             data, MAT_F_DONT_COPY_DATA | (complex ? MAT_F_COMPLEX : 0)));
    // Measured numbers hardly compress, and deflating them is many times slower than the disk.
    succeeded_ = succeeded_ && variable && Mat_VarWrite(file_.get(), variable.get(), MAT_COMPRESSION_NONE) == 0;
  }

  void writeText(const std::string& name, std::string text) {
    auto wide = recode(text, "UTF-8", "UTF-16LE", progress_);
    const auto count = static_cast<std::size_t>(std::ranges::count_if(text, [](char c) { return (c & 0xC0) != 0x80; }));
    // SciPy cannot read UTF-16 with surrogate pairs.
    if (wide && wide->size() != 2 * count && version_ == MatVersion::V5) {
      return put(name, MAT_C_CHAR, MAT_T_UTF8, {1, count}, text.data());
    }
    std::string units = wide ? *wide : recode(text, "ISO-8859-1", "UTF-16LE", progress_).value_or("");
    put(name, MAT_C_CHAR, version_ == MatVersion::V5 ? MAT_T_UTF16 : MAT_T_UINT16,
        {units.empty() ? 0U : 1U, units.size() / 2}, units.data());
  }

  void writeSparse(const Array& array) {
    const Array::Sparse matrix = withAllPlaces(std::get<Array::Sparse>(array.content), array.imaginary);
    std::vector<double> imaginary;
    for (Index j = 0; array.imaginary && j < matrix->cols(); ++j) {
      for (SparseMatrix::InnerIterator entry(*matrix, j); entry; ++entry) {
        imaginary.push_back((*array.imaginary)(entry.row(), j));
      }
    }
    mat_complex_split_t parts{lend(matrix->valuePtr()), lend(imaginary.data())};
    const auto count = static_cast<mat_uint32_t>(matrix->nonZeros());
    mat_sparse_t sparse{.nzmax = std::max(count, 1U),  // MATLAB refuses 0
                        .ir = reinterpret_cast<mat_uint32_t*>(lend(matrix->innerIndexPtr())),
                        .nir = count,
                        .jc = reinterpret_cast<mat_uint32_t*>(lend(matrix->outerIndexPtr())),
                        .njc = static_cast<mat_uint32_t>(matrix->cols() + 1),
                        .ndata = count,
                        .data = array.imaginary ? static_cast<void*>(&parts) : parts.Re};
    put(array.name, MAT_C_SPARSE, MAT_T_DOUBLE, {std::size_t(matrix->rows()), std::size_t(matrix->cols())}, &sparse,
        array.imaginary != nullptr);
  }

  MatVersion version_;
  Progress& progress_;
  MatFile file_;
  bool succeeded_ = false;
};

/// matio does not check its writes of v5, so a full disk shows only in what arrived.
bool holdsAllVariables(const std::filesystem::path& path, std::size_t count, Progress& progress) {
  try {
    return scanMat(path, MatVersion::V5, progress).size() == count;
  } catch (const InputError&) {
    return false;
  }
}

}  // namespace

void writeMat(const std::filesystem::path& path, const std::vector<Array>& arrays, Progress& progress,
              double mostV5Bytes) {
  const std::vector<Array> variables = matVariablesOf(arrays);
  const bool large = std::ranges::any_of(variables, [&](const Array& a) { return storedMatBytes(a) > mostV5Bytes; });
  const MatVersion version = large ? MatVersion::V73 : MatVersion::V5;
  AtomicFile file(path);
  {
    MatLibrary library(progress);
    errno = 0;
    MatWriter writer(file.draftPath(), version, progress);
    for (std::size_t k = 0; k < variables.size(); ++k) {
      progress.report("Writing", static_cast<double>(k) / variables.size());
      writer.write(variables[k]);
    }
    const bool closed = writer.close();
    const int code = errno;
    const std::string complaint = library.takeComplaint();
    if (!closed || !complaint.empty() || (!large && !holdsAllVariables(file.draftPath(), variables.size(), progress))) {
      throw InputError("cannot write {}: {}", path.string(),
                       code != 0 ? std::generic_category().message(code) : "matio failed. " + complaint);
    }
  }
  flushInSteps(file.draftPath(), path, progress);
  file.commit();
}

}  // namespace pdscope
