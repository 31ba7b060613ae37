#include "core/formats/files.h"

#include "core/base/error.h"
#include "core/base/memory.h"
#include "core/formats/bart/cfl.h"
#include "core/formats/exchange/data_exchange.h"
#include "core/formats/gzip_source.h"
#include "core/formats/libsvm/libsvm.h"
#include "core/formats/matlab/mat.h"
#include "core/formats/matrix_market/matrix_market.h"
#include "core/formats/mps/mps.h"
#include "core/formats/numpy/npy_header.h"
#include "core/formats/numpy/npy_reader.h"
#include "core/formats/numpy/npy_writer.h"
#include "core/formats/numpy/npz.h"
#include "core/formats/table/table.h"
#include "core/formats/text_encoding.h"
#include "core/formats/workbook/workbook.h"

namespace pdscope {
namespace {

namespace fs = std::filesystem;

std::string extensionOf(const fs::path& path) { return lowerCase(path.extension().string()); }

bool pathExists(const std::string& path) {
  std::error_code ignored;
  return fs::exists(path, ignored);
}

ArrayLocation splitAtColon(const std::string& text) {
  const std::size_t last = text.rfind(':');
  if (last == std::string::npos || last == 0 || pathExists(text)) return {text, ""};
  // Both the path and the name may hold colons of their own.
  for (std::size_t colon = last; colon != std::string::npos && colon > 0; colon = text.rfind(':', colon - 1)) {
    if (pathExists(text.substr(0, colon))) return {text.substr(0, colon), text.substr(colon + 1)};
  }
  if (text.find('/', last) != std::string::npos) return {text, ""};
  return {text.substr(0, last), text.substr(last + 1)};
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
  if (start.starts_with("\x89HDF"))
    refuse("an HDF5 file", "Only a Data Exchange scan can. Read it with h5py and save the arrays with numpy.savez");
  if (start.starts_with("\xD0\xCF\x11\xE0"))
    refuse("an old or encrypted Office file", "Save it as .xlsx, without a password");
  if (startsWithAny({kGzipMagic, "\xFD\x37zXZ", "\x28\xB5\x2F\xFD", "BZh91AY"})) {
    refuse("a compressed file other than plain gzip", "Unpack it first; from R, save the data with write.csv");
  }
  if (binary && startsWithAny({"PAR1", "ARROW1"})) refuse("a Parquet or Arrow file", "Save the table as CSV");
  if (startsWithAny({"\x80\x02", "\x80\x03", "\x80\x04", "\x80\x05"})) {
    refuse("a Python pickle", "Save the arrays with numpy.savez");
  }
  if (startsWithAny({"\x89PNG", "\xFF\xD8\xFF", "%PDF-"})) refuse("a picture or a PDF", "Save the numbers as CSV");
  const bool isNetpbm = start.size() > 3 && start[0] == 'P' && start[1] >= '1' && start[1] <= '7' &&
                        (start[2] == '\n' || start[2] == '\r' || start[2] == ' ');
  // P1 could also head a column, but then no size follows.
  if (isNetpbm && start.find_first_of(" #", 3) < start.find('\n', 4))
    refuse("a Netpbm picture", "Save it as PNG or TIFF");
  const auto has = [&](std::size_t place, std::string_view mark) {
    return start.size() > place && start.substr(place).starts_with(mark);
  };
  if (startsWithAny({"GIF87a", "GIF89a"}) || has(8, "WEBP")) refuse("a GIF or WebP picture", "Save it as PNG");
  if (has(128, "DICM") || start.starts_with("SIMPLE  =")) refuse("a DICOM or FITS image", "Save it as TIFF");
  if (binary && (has(4, "ftyp") || has(8, "AVI ")))
    refuse("a video, or an MPEG-4 sound or picture", "Save it as a folder of PNG frames, or as WAV");
}

std::string startOf(ByteSource&& source) {
  constexpr std::uint64_t kTellingSize = 512;
  if (source.remaining() == 0) throw InputError("the file is empty");
  return source.readString(std::min(source.remaining(), kTellingSize));
}

bool startsAsZip(std::string_view start) { return start.starts_with("PK\3\4") || start.starts_with("PK\5\6"); }

void readAsText(ByteSource& source, const fs::path& name, Dataset& dataset, Progress& progress,
                const TableOptions& options) {
  const std::string text = decodeText(source.readAll(progress), dataset.notes, progress);
  if (extensionOf(name) == ".mps" || isMps(text)) {
    dataset.format = "MPS";
    dataset.arrays = readMps(text, dataset.notes, progress);
  } else if (isMatrixMarket(text) || extensionOf(name) == ".mtx") {  // without its banner, it would pass for a table
    dataset.format = "Matrix Market";
    dataset.arrays = {readMatrixMarket(text, name.stem().string(), dataset.notes, progress)};
  } else if (extensionOf(name).ends_with("svm") || isLibsvm(text)) {
    dataset.format = "LIBSVM text";
    dataset.arrays = readLibsvm(text, dataset.notes, progress);
  } else {
    dataset.format = "text table";
    readTable(text, name.stem().string(), 0, options, dataset, progress);
  }
}

/// The formats that are read once from the front. `name` is the file's, without any .gz.
Dataset readStream(const fs::path& path, const fs::path& name, const std::string& start, ByteSource& source,
                   Progress& progress, const TableOptions& options) {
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
    readAsText(source, name, dataset, progress, options);
  } catch (const InputError&) {
    // MATLAB's save -ascii writes tables under the name .mat.
    const std::string extension = extensionOf(name);
    if (extension != ".npy" && extension != ".npz" && (extension != ".mat" || start.find('\0') == std::string::npos))
      throw;
    throw InputError("this does not begin as a {} file does; it is damaged, cut short or misnamed", extension);
  }
  return dataset;
}

/// Refuses what the first megabyte rules out, since the rest may take long to unpack.
void requireReadableStart(const std::string& start, const fs::path& path, bool hasMore, Progress& progress) {
  if (start.empty()) throw InputError("the file is empty");
  if (startsAsZip(start) || (!start.starts_with(kNpyMagic) && matVersionOf(start)))
    throw InputError("this is a .npz, .mat or .xlsx file within gzip, which cannot be read. Unpack it first");
  if (!hasMore) return;
  if (start.starts_with(kNpyMagic)) {
    const Array claimed{"", NpyHeader::read(*openGzip(path, start.size())).shape, {}};
    return requireMemory(8.0 * static_cast<double>(claimed.rows()) * static_cast<double>(claimed.cols()),
                         fmt::format("a {} array", claimed.shapeText()));
  }
  refuseForeignFormat(start);
  std::vector<std::string> ignored;
  constexpr std::size_t kTellingSize = 1 << 12;
  if (start.find('\0') < kTellingSize && !isWideText(start))
    decodeText(start.substr(0, kTellingSize), ignored, progress);
  if (start.find_first_of("0123456789") == std::string::npos)
    throw InputError("there is no number in its first megabyte");
  if (start.find_first_of(",;| \t\r\n") == std::string::npos) throw InputError("its first megabyte is one cell");
}

Dataset readGzip(const fs::path& path, Progress& progress, const TableOptions& options) {
  constexpr std::size_t kMegabyte = 1 << 20;
  const std::string start = startOfGzip(path, kMegabyte);
  requireReadableStart(start, path, start.size() == kMegabyte, progress);
  const std::uint64_t size = measureGzip(path, !start.starts_with(kNpyMagic), progress);
  const fs::path name = extensionOf(path) == ".gz" ? path.stem() : path;
  Dataset dataset = readStream(path, name, start.substr(0, 512), *openGzip(path, size), progress, options);
  dataset.format += " (gzip)";
  return dataset;
}

Dataset readByContent(const fs::path& path, Progress& progress, const TableOptions& options) {
  if (isCflName(path)) return {path, "BART array", {}, {readCfl(path, progress)}};
  const auto [file, sheet] = sheetOf(path);
  const std::string start = startOf(FileSource(file));
  if (startsAsZip(start) && isWorkbook(file)) {
    Dataset dataset{path, {}, {}, {}};
    readWorkbook(file, sheet, options, dataset, progress);
    return dataset;
  }

  if (startsAsZip(start)) return {path, "NumPy archive", {}, readNpz(path, progress)};
  if (start.starts_with(kGzipMagic)) return readGzip(path, progress, options);
  if (const auto version = start.starts_with(kNpyMagic) ? std::nullopt : matVersionOf(start))
    return readMat(path, *version, progress);
  if (start.starts_with("\x89HDF")) {
    if (std::vector<Array> arrays = readDataExchange(path, progress); !arrays.empty())
      return {path, "Data Exchange", {}, std::move(arrays)};
  }
  FileSource source(path);
  return readStream(path, path, start, source, progress, options);
}

void requireSomething(const fs::path& path, const std::vector<Array>& arrays) {
  if (arrays.empty()) throw InputError("cannot write {}: there are no arrays to write", path.string());
}

}  // namespace

ArrayLocation sheetOf(const fs::path& path) {
  const ArrayLocation parts = splitAtColon(path.string());
  return !parts.name.empty() && isWorkbook(parts.path) ? parts : ArrayLocation{path, ""};
}

ArrayLocation ArrayLocation::parse(const std::string& text) {
  // A sheet counts as a file of its own, with its own notes.
  return sheetOf(text).name.empty() ? splitAtColon(text) : ArrayLocation{text, ""};
}

Dataset readFile(const fs::path& path, Progress& progress, const TableOptions& options) {
  TableOptions checked = options;
  for (const Parameter& parameter : parametersOf(checked)) parameter.validate();
  return naming(path.string(), [&] { return readByContent(path, progress, options); });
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
