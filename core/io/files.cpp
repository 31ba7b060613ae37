#include "core/io/files.h"

#include "core/base/error.h"
#include "core/io/npy_reader.h"
#include "core/io/npy_writer.h"
#include "core/io/npz.h"
#include "core/io/table.h"

namespace pdscope {
namespace {

namespace fs = std::filesystem;

std::string lowerCase(std::string text) {
  for (char& character : text) {
    if (character >= 'A' && character <= 'Z') character += 'a' - 'A';
  }
  return text;
}

std::string extensionOf(const fs::path& path) { return lowerCase(path.extension().string()); }

bool pathExists(const std::string& path) {
  std::error_code ignored;
  return fs::exists(path, ignored);
}

/// Names the formats that are known but not read, and says how to get their data in.
void refuseForeignFormat(const std::string& start, const std::string& extension) {
  const auto refuse = [](std::string_view what, std::string_view remedy) {
    throw InputError("this is {}, which cannot be read. {}", what, remedy);
  };
  const auto startsWithAny = [&](std::initializer_list<std::string_view> marks) {
    return std::ranges::any_of(marks, [&](std::string_view mark) { return start.starts_with(mark); });
  };
  const bool binary = start.find('\0') != std::string::npos;
  if (startsWithAny({"MATLAB 5.0 MAT-file", "MATLAB 7.3 MAT-file"}) || (extension == ".mat" && binary)) {
    refuse("a MATLAB file", "Save each matrix as CSV with writematrix(A, 'A.csv'), or as .npz from Python");
  }
  if (lowerCase(start).starts_with("%%matrixmarket") || extension == ".mtx") {
    refuse("a Matrix Market file",
           "Convert it with scipy.sparse.save_npz('A.npz', scipy.sparse.csc_matrix(scipy.io.mmread('A.mtx')))");
  }
  if (start.starts_with("\x89HDF")) refuse("an HDF5 file", "Read it with h5py and save the arrays with numpy.savez");
  if (start.starts_with("\xD0\xCF\x11\xE0")) refuse("an Excel or other Office file", "Save the sheet as CSV");
  if (startsWithAny({"\x1F\x8B", "\xFD\x37zXZ", "\x28\xB5\x2F\xFD", "BZh91AY"})) {
    refuse("a compressed file", "Unpack it first; from R, save the data with write.csv");
  }
  if (binary && startsWithAny({"PAR1", "ARROW1"})) refuse("a Parquet or Arrow file", "Save the table as CSV");
  if (startsWithAny({"\x80\x02", "\x80\x03", "\x80\x04", "\x80\x05"})) {
    refuse("a Python pickle", "Save the arrays with numpy.savez");
  }
  if (startsWithAny({"\x89PNG", "\xFF\xD8\xFF", "%PDF-"})) refuse("a picture or a PDF", "Save the numbers as CSV");
}

Dataset readByContent(const fs::path& path, Progress& progress) {
  constexpr std::uint64_t kTellingSize = 128;
  FileSource probe(path);
  if (probe.remaining() == 0) throw InputError("the file is empty");
  const std::string start = probe.readString(std::min(probe.remaining(), kTellingSize));
  if (start.starts_with("PK\3\4") || start.starts_with("PK\5\6")) {
    return {path, "NumPy archive", {}, readNpz(path, progress)};
  }
  FileSource source(path);
  Dataset dataset{path, "NumPy array", {}, {}};
  if (start.starts_with(kNpyMagic)) {
    dataset.arrays.push_back(readNpy(source, path.stem().string(), progress));
    if (source.remaining() > 0 && dataset.arrays.front().holdsNumbers()) {
      dataset.notes.push_back(fmt::format("The {} bytes after the first array were ignored.", source.remaining()));
    }
    return dataset;
  }
  const std::string extension = extensionOf(path);
  refuseForeignFormat(start, extension);
  dataset.format = "text table";
  try {
    dataset.arrays.push_back(readTable(source, path.stem().string(), dataset.notes, progress));
  } catch (const InputError&) {
    if (extension != ".npy" && extension != ".npz") throw;
    throw InputError("this does not begin as a {} file does; it is damaged, cut short or misnamed", extension);
  }
  return dataset;
}

void requireSomething(const fs::path& path, const std::vector<Array>& arrays) {
  if (arrays.empty()) throw InputError("cannot write {}: there are no arrays to write", path.string());
}

}  // namespace

ArrayLocation ArrayLocation::parse(const std::string& text) {
  const std::size_t last = text.rfind(':');
  if (last == std::string::npos || last == 0 || pathExists(text)) return {text, ""};
  // Both the path and the name may hold colons of their own.
  for (std::size_t colon = last; colon != std::string::npos && colon > 0; colon = text.rfind(':', colon - 1)) {
    if (pathExists(text.substr(0, colon))) return {text.substr(0, colon), text.substr(colon + 1)};
  }
  if (text.find('/', last) != std::string::npos) return {text, ""};
  return {text.substr(0, last), text.substr(last + 1)};
}

std::string ArrayLocation::text() const { return name.empty() ? path.string() : path.string() + ":" + name; }

Dataset readFile(const fs::path& path, Progress& progress) {
  try {
    return readByContent(path, progress);
  } catch (const InputError& error) {
    throw InputError("{}: {}", path.string(), error.what());
  }
}

Capacity capacityOf(const fs::path& path) {
  const std::string extension = extensionOf(path);
  if (extension == ".npy") return Capacity::OneArray;
  if (extension == ".npz") return Capacity::Archive;
  if (extension == ".csv" || extension == ".tsv" || extension == ".txt") return Capacity::Table;
  throw InputError("cannot write {}: the name must end in .npz, .npy, .csv, .tsv or .txt", path.string());
}

void writeFile(const fs::path& path, const std::vector<Array>& arrays, Progress& progress) {
  requireSomething(path, arrays);
  switch (capacityOf(path)) {
    case Capacity::OneArray:
      if (arrays.size() > 1) {
        throw InputError("cannot write {}: a .npy file holds one array, not {}. Use .npz", path.string(),
                         arrays.size());
      }
      return writeNpy(path, arrays.front(), progress);
    case Capacity::Table:
      return writeTable(path, arrays, extensionOf(path) == ".csv" ? ',' : '\t', progress);
    case Capacity::Archive:
      return writeNpz(path, arrays, progress);
  }
}

void writeArchive(const fs::path& path, const std::vector<Array>& arrays, Progress& progress) {
  requireSomething(path, arrays);
  writeNpz(path, arrays, progress);
}

}  // namespace pdscope
