#include "core/io/files.h"

#include "core/base/error.h"
#include "core/io/bart/cfl.h"
#include "core/io/gzip_source.h"
#include "core/io/matlab/mat.h"
#include "core/io/matrix_market/matrix_market.h"
#include "core/io/mps/mps.h"
#include "core/io/numpy/npy_reader.h"
#include "core/io/numpy/npy_writer.h"
#include "core/io/numpy/npz.h"
#include "core/io/table/table.h"
#include "core/io/text_encoding.h"

namespace pdscope {
namespace {

namespace fs = std::filesystem;

std::string extensionOf(const fs::path& path) { return lowerCase(path.extension().string()); }

bool pathExists(const std::string& path) {
  std::error_code ignored;
  return fs::exists(path, ignored);
}

/// Names the formats that are known but not read, and says how to get their data in.
void refuseForeignFormat(const std::string& start) {
  const auto refuse = [](std::string_view what, std::string_view remedy) {
    throw InputError("this is {}, which cannot be read. {}", what, remedy);
  };
  const auto startsWithAny = [&](std::initializer_list<std::string_view> marks) {
    return std::ranges::any_of(marks, [&](std::string_view mark) { return start.starts_with(mark); });
  };
  const bool binary = start.find('\0') != std::string::npos;
  if (start.starts_with("# Created by Octave") && start.find("\n# name: ") != std::string::npos) {
    refuse("Octave's own text format", "Save the variables with save -v7");
  }
  if (start.starts_with("Octave-1-")) refuse("Octave's own binary format", "Save the variables with save -v7");
  if (binary && startsWithAny({"RDX", "X\n"})) refuse("an R data file", "Save the data with write.csv");
  if (binary && start.size() > 262 && start.substr(257, 5) == "ustar") refuse("a tar archive", "Unpack it first");
  if (start.starts_with("\x89HDF")) refuse("an HDF5 file", "Read it with h5py and save the arrays with numpy.savez");
  if (start.starts_with("\xD0\xCF\x11\xE0")) refuse("an Excel or other Office file", "Save the sheet as CSV");
  if (startsWithAny({kGzipMagic, "\xFD\x37zXZ", "\x28\xB5\x2F\xFD", "BZh91AY"})) {
    refuse("a compressed file other than plain gzip", "Unpack it first; from R, save the data with write.csv");
  }
  if (binary && startsWithAny({"PAR1", "ARROW1"})) refuse("a Parquet or Arrow file", "Save the table as CSV");
  if (startsWithAny({"\x80\x02", "\x80\x03", "\x80\x04", "\x80\x05"})) {
    refuse("a Python pickle", "Save the arrays with numpy.savez");
  }
  if (startsWithAny({"\x89PNG", "\xFF\xD8\xFF", "%PDF-"})) refuse("a picture or a PDF", "Save the numbers as CSV");
}

std::string startOf(ByteSource&& source) {
  constexpr std::uint64_t kTellingSize = 512;
  if (source.remaining() == 0) throw InputError("the file is empty");
  return source.readString(std::min(source.remaining(), kTellingSize));
}

bool startsAsZip(std::string_view start) { return start.starts_with("PK\3\4") || start.starts_with("PK\5\6"); }

std::vector<Array> readAsText(ByteSource& source, const fs::path& name, Dataset& dataset, Progress& progress,
                              Expect expect) {
  const std::string text = decodeText(source.readAll(progress), dataset.notes, progress);
  if (extensionOf(name) == ".mps" || isMps(text)) {
    dataset.format = "MPS";
    return readMps(text, dataset.notes, progress);
  }
  // Without its banner, a Matrix Market file would pass for a table.
  const bool market = isMatrixMarket(text) || extensionOf(name) == ".mtx";
  dataset.format = market ? "Matrix Market" : "text table";
  if (market) return {readMatrixMarket(text, name.stem().string(), dataset.notes, progress)};
  return {readTable(text, name.stem().string(), dataset.notes, progress, expect)};
}

/// The formats that are read once from the front. `name` is the file's, without any .gz.
Dataset readStream(const fs::path& path, const fs::path& name, const std::string& start, ByteSource& source,
                   Progress& progress, Expect expect) {
  Dataset dataset{path, "NumPy array", {}, {}};
  if (start.starts_with(kNpyMagic)) {
    dataset.arrays.push_back(readNpy(source, name.stem().string(), progress));
    if (source.remaining() > 0 && dataset.arrays.front().holdsNumbers()) {
      dataset.notes.push_back(fmt::format("The {} bytes after the first array were ignored.", source.remaining()));
    }
    return dataset;
  }
  refuseForeignFormat(start);
  try {
    dataset.arrays = readAsText(source, name, dataset, progress, expect);
  } catch (const InputError&) {
    // MATLAB's save -ascii writes tables under the name .mat.
    const std::string extension = extensionOf(name);
    if (extension != ".npy" && extension != ".npz" && (extension != ".mat" || start.find('\0') == std::string::npos))
      throw;
    throw InputError("this does not begin as a {} file does; it is damaged, cut short or misnamed", extension);
  }
  return dataset;
}

Dataset readGzip(const fs::path& path, Progress& progress, Expect expect) {
  const std::uint64_t size = measureGzip(path, progress);
  const std::string start = startOf(std::move(*openGzip(path, size)));
  if (startsAsZip(start) || matVersionOf(start)) {
    throw InputError("this is a .npz or .mat file within gzip, which cannot be read. Unpack it first");
  }
  const fs::path name = extensionOf(path) == ".gz" ? path.stem() : path;
  Dataset dataset = readStream(path, name, start, *openGzip(path, size), progress, expect);
  dataset.format += " (gzip)";
  return dataset;
}

Dataset readByContent(const fs::path& path, Progress& progress, Expect expect) {
  if (isCflName(path)) return {path, "BART array", {}, {readCfl(path, progress)}};
  const std::string start = startOf(FileSource(path));
  if (startsAsZip(start)) return {path, "NumPy archive", {}, readNpz(path, progress)};
  if (start.starts_with(kGzipMagic)) return readGzip(path, progress, expect);
  if (const auto version = start.starts_with(kNpyMagic) ? std::nullopt : matVersionOf(start))
    return readMat(path, *version, progress);
  FileSource source(path);
  return readStream(path, path, start, source, progress, expect);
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

Dataset readFile(const fs::path& path, Progress& progress, Expect expect) {
  try {
    return readByContent(path, progress, expect);
  } catch (const InputError& error) {
    throw InputError("{}: {}", path.string(), error.what());
  }
}

Capacity capacityOf(const fs::path& path) {
  const std::string extension = extensionOf(path);
  if (extension == ".npy" || extension == ".mtx" || extension == ".cfl") return Capacity::OneArray;
  if (extension == ".npz" || extension == ".mat") return Capacity::Archive;
  if (extension == ".csv" || extension == ".tsv" || extension == ".txt") return Capacity::Table;
  throw InputError("cannot write {}: the name must end in .npz, .npy, .mat, .mtx, .cfl, .csv, .tsv or .txt",
                   path.string());
}

void writeFile(const fs::path& path, const std::vector<Array>& arrays, Progress& progress) {
  requireSomething(path, arrays);
  const std::string extension = extensionOf(path);
  switch (capacityOf(path)) {
    case Capacity::OneArray:
      if (arrays.size() > 1) {
        throw InputError("cannot write {}: a {} file holds one array, not {}. Use .npz or .mat", path.string(),
                         extension, arrays.size());
      }
      if (extension == ".cfl") return writeCfl(path, arrays.front(), progress);
      if (extension == ".mtx") return writeMatrixMarket(path, arrays.front(), progress);
      return writeNpy(path, arrays.front(), progress);
    case Capacity::Table:
      return writeTable(path, arrays, extension == ".csv" ? ',' : '\t', progress);
    case Capacity::Archive:
      return extension == ".mat" ? writeMat(path, arrays, progress) : writeNpz(path, arrays, progress);
  }
}

void writeArchive(const fs::path& path, const std::vector<Array>& arrays, Progress& progress) {
  requireSomething(path, arrays);
  writeNpz(path, arrays, progress);
}

}  // namespace pdscope
