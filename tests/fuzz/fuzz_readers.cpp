#include <map>
#include <sys/resource.h>
#include <unistd.h>
#include <zlib.h>

#include "core/arrays/dates.h"
#include "core/base/error.h"
#include "core/formats/files.h"
#include "core/formats/matlab/mat.h"
#include "core/formats/numpy/archive_members.h"
#include "core/formats/numpy/npy_reader.h"
#include "core/formats/numpy/zip_handle.h"
#include "core/formats/tiff/tiff.h"

/// The libFuzzer targets. The environment variable PDSCOPE_FUZZ_FORMAT picks one.
namespace pdscope {
namespace {

void require(bool holds) {
  if (!holds) std::abort();
}

/// What the rest of the program relies on.
void check(const std::vector<Array>& arrays) {
  for (const Array& array : arrays) {
    const auto fits = [&](const auto& matrix) {
      return matrix.rows() == array.rows() && matrix.cols() == array.cols();
    };
    if (const auto* dense = std::get_if<Array::Dense>(&array.content)) require(fits(**dense));
    if (const auto* sparse = std::get_if<Array::Sparse>(&array.content)) {
      const std::span rows((*sparse)->innerIndexPtr(), (*sparse)->nonZeros());
      require(fits(**sparse) && std::ranges::all_of(rows, [&](Index i) { return i >= 0 && i < array.rows(); }));
    }
    require(!array.imaginary || fits(*array.imaginary));
    require(array.columnNames.empty() || std::ssize(array.columnNames) == array.cols());
    require(!array.places ||
            (std::ssize(array.places->lines) == array.rows() && std::ssize(array.places->types) == array.cols()));
    for (const TextColumn& column : array.textColumns) {
      require(std::ssize(*column.cells) == array.rows() && column.before <= array.cols());
      if (const std::optional<DateGrid> grid = gridOfDates(*column.cells))
        require(std::ssize(grid->texts) == grid->places.back() + 1);
    }
  }
}

std::filesystem::path scratchPath(const char* extension) {
  return std::filesystem::temp_directory_path() / fmt::format("pdscope-fuzz-{}{}", getpid(), extension);
}

void readAs(const char* extension, std::string_view bytes, const TableOptions& options = {}) {
  const auto path = scratchPath(extension);
  std::ofstream(path, std::ios::binary) << bytes;
  try {
    Progress progress;
    check(readFile(path, progress, options).arrays);
  } catch (const InputError&) {
  }
  std::filesystem::remove(path);
}

class TextSource final : public ByteSource {
 public:
  explicit TextSource(std::string_view bytes) : ByteSource(bytes.size()), bytes_(bytes) {}

 private:
  std::size_t fetch(char* out, std::size_t count) override {
    return bytes_.copy(out, count, bytes_.size() - remaining());
  }

  std::string_view bytes_;
};

/// Takes the members straight from the bytes of a stored zip, since checksums would stop every change to them.
void readMembers(std::string_view bytes) {
  constexpr std::string_view kJoint = ".npy\x93NUMPY";
  try {
    Progress progress;
    std::vector<Array> members;
    for (std::size_t at = bytes.find(kJoint); at != std::string_view::npos; at = bytes.find(kJoint, at + 1)) {
      const std::string_view before = bytes.substr(0, at);
      TextSource source(bytes.substr(at + 4));
      members.push_back(readNpy(source, std::string(before.substr(before.rfind('\0') + 1)), progress));
    }
    check(assembleMembers(members, "fuzz", progress));
  } catch (const InputError&) {
  }
}

/// A v5 file with each variable compressed, which random changes would never make with a valid checksum.
std::string withCompressedVariables(std::string_view bytes) {
  std::string file(bytes.substr(0, kMatHeaderSize));
  for (bytes.remove_prefix(file.size()); bytes.size() >= 8;) {
    std::array<std::uint32_t, 2> tag{};
    bytes.copy(reinterpret_cast<char*>(tag.data()), sizeof tag);
    const std::string_view variable = bytes.substr(0, sizeof tag + tag[1]);
    uLongf size = compressBound(variable.size());
    std::string packed(size, '\0');
    compress2(reinterpret_cast<Bytef*>(packed.data()), &size, reinterpret_cast<const Bytef*>(variable.data()),
              variable.size(), Z_BEST_SPEED);
    tag = {15, static_cast<std::uint32_t>(size)};
    file.append(reinterpret_cast<const char*>(tag.data()), sizeof tag).append(packed, 0, size);
    bytes.remove_prefix(variable.size());
  }
  return file;
}

void readMatAs(MatVersion version, std::string_view bytes) {
  try {
    if (matVersionOf(bytes) != version) return;
  } catch (const InputError&) {
    return;
  }
  readAs(".mat", bytes);
  if (version == MatVersion::V5) readAs(".mat", withCompressedVariables(bytes));
}

void readIfItStarts(std::string_view start, const char* extension, std::string_view bytes) {
  if (bytes.starts_with(start)) readAs(extension, bytes);
}

// The header ends at the first zero byte, and the numbers follow.
void readBartPair(std::string_view bytes) {
  const auto header = scratchPath(".hdr");
  const std::size_t end = std::min(bytes.find('\0'), bytes.size());
  std::ofstream(header, std::ios::binary) << bytes.substr(0, end);
  readAs(".cfl", bytes.substr(end));
  std::filesystem::remove(header);
}

void readTableInTwoWays(std::string_view bytes) {
  readAs(".csv", bytes);
  readAs(".csv", bytes,
         {.skipRows = 1,
          .takeRows = bytes.size() % 2 == 0 ? std::optional<Index>(2) : std::nullopt,
          .columns = "a,2-3",
          .exclude = "1",
          .missing = "?,9",
          .decimal = DecimalMark::Comma,
          .previews = true});
}

// The members are parted by zero bytes, and packed here, since checksums would stop every change to them.
void readWorkbookOf(std::initializer_list<const char*> members, std::string_view bytes) {
  const auto path = scratchPath(".zip");
  zip_t* archive = zip_open(path.c_str(), ZIP_CREATE | ZIP_TRUNCATE, nullptr);
  for (const char* member : members) {
    const std::string_view part = bytes.substr(0, bytes.find('\0'));
    zip_set_file_compression(archive,
                             zip_file_add(archive, member, zip_source_buffer(archive, part.data(), part.size(), 0), 0),
                             ZIP_CM_STORE, 0);
    bytes.remove_prefix(std::min(part.size() + 1, bytes.size()));
  }
  require(zip_close(archive) == 0);
  try {
    Progress progress;
    check(readFile(path, progress).arrays);
  } catch (const InputError&) {
  }
  std::filesystem::remove(path);
}

void readAsTiff(std::string_view bytes) {
  const auto path = scratchPath(".tif");
  std::ofstream(path, std::ios::binary) << bytes;
  try {
    Progress progress;
    std::vector<std::string> notes;
    const Signal image = readTiff(path, notes, progress);
    require(image.samples.size() == image.extent.size());
  } catch (const InputError&) {
  }
  std::filesystem::remove(path);
}

const std::map<std::string_view, void (*)(std::string_view)> kTargets{
    {"npy", [](std::string_view bytes) { readIfItStarts(kNpyMagic, ".npy", bytes); }},
    {"npz",
     [](std::string_view bytes) {
       readMembers(bytes);
       readIfItStarts("PK", ".npz", bytes);
     }},
    {"table", readTableInTwoWays},
    {"libsvm", [](std::string_view bytes) { readAs(".svm", "1 1:0.5\n" + std::string(bytes)); }},
    {"xlsx",
     [](std::string_view bytes) {
       readWorkbookOf({"xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/styles.xml", "xl/sharedStrings.xml",
                       "xl/worksheets/sheet1.xml"},
                      bytes);
     }},
    {"ods",
     [](std::string_view bytes) {
       readWorkbookOf({"content.xml", "mimetype"}, bytes);
     }},
    {"tiff", readAsTiff},
    {"matrix_market", [](std::string_view bytes) { readIfItStarts("%", ".mtx", bytes); }},
    {"mps", [](std::string_view bytes) { readAs(".mps", bytes); }},
    {"mat4", [](std::string_view bytes) { readMatAs(MatVersion::V4, bytes); }},
    {"mat5", [](std::string_view bytes) { readMatAs(MatVersion::V5, bytes); }},
    {"mat73", [](std::string_view bytes) { readMatAs(MatVersion::V73, bytes); }},
    {"cfl", readBartPair},
    {"gzip", [](std::string_view bytes) { readIfItStarts("\x1F\x8B", ".gz", bytes); }},
};

}  // namespace
}  // namespace pdscope

extern "C" int __real_getrlimit(int resource, rlimit* limit);

/// Stands in for getrlimit, so that requireMemory refuses whatever is large enough for it to ask. The sanitizer asks
/// for the size of the stack in the same way, and must get the truth.
extern "C" int __wrap_getrlimit(int resource, rlimit* limit) {
  if (resource != RLIMIT_AS) return __real_getrlimit(resource, limit);
  *limit = {0, 0};
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  static const char* const format = std::getenv("PDSCOPE_FUZZ_FORMAT");
  pdscope::kTargets.at(format != nullptr ? format : "table")({data, size});
  return 0;
}
