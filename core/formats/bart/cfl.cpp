#include "core/formats/bart/cfl.h"

#include <charconv>
#include <complex>
#include <numeric>
#include <sstream>

#include "core/base/memory.h"
#include "core/formats/atomic_file.h"
#include "core/formats/byte_source.h"
#include "core/formats/text_encoding.h"

namespace pdscope {
namespace {

std::filesystem::path withExtension(std::filesystem::path path, const char* extension) {
  return path.replace_extension(extension);
}

Indices shapeInHeader(const std::filesystem::path& path) {
  constexpr std::uint64_t kLongestHeader = 1 << 16;
  if (std::error_code ignored; !exists(path, ignored))
    throw InputError("its header {} is missing", path.filename().string());
  FileSource source(path);
  std::istringstream lines(source.readString(std::min(source.remaining(), kLongestHeader)));
  std::string line;
  while (std::getline(lines, line) && line.find("# Dimensions") == std::string::npos) continue;
  if (!std::getline(lines, line)) throw InputError("its header {} has no line of dimensions", path.filename().string());
  Indices shape;
  std::istringstream words(line);
  for (std::string word; words >> word;) {
    const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), shape.emplace_back());
    if (error != std::errc() || end != word.data() + word.size() || shape.back() < 1)
      throw InputError("its header {} has a dimension that is not a positive whole number", path.filename().string());
  }
  if (shape.empty()) throw InputError("its header {} has no dimensions", path.filename().string());
  while (shape.size() > 1 && shape.back() == 1) shape.pop_back();
  requireCountable(shape);
  return shape;
}

}  // namespace

bool isCflName(const std::filesystem::path& path) {
  const std::string extension = lowerCase(path.extension().string());
  std::error_code ignored;
  return extension == ".cfl" || (extension == ".hdr" && exists(withExtension(path, ".cfl"), ignored));
}

Array readCfl(const std::filesystem::path& path, Progress& progress) {
  FileSource source(path.extension() == ".hdr" ? withExtension(path, ".cfl") : path);
  const Indices shape = shapeInHeader(withExtension(path, ".hdr"));
  const Index count = std::reduce(shape.begin(), shape.end(), Index{1}, std::multiplies());
  if (source.remaining() % sizeof(std::complex<float>) != 0 ||
      std::cmp_not_equal(source.remaining() / sizeof(std::complex<float>), count))
    throw InputError("its header promises {} complex numbers, but it has {} bytes", count, source.remaining());
  requireMemory(3.0 * static_cast<double>(source.remaining()), "this array");
  Eigen::MatrixXcf values(shape[0], count / shape[0]);
  source.read(values.data(), source.remaining());
  progress.checkpoint();
  Array array = Array::ofMatrix(path.stem().string(), values.real().cast<double>());
  // BART stores real numbers this way too.
  if (!values.imag().isZero(0)) array.imaginary = std::make_shared<const Matrix>(values.imag().cast<double>());
  array.shape = shape;
  array.storedAs = "complex64";
  return array;
}

void writeCfl(const std::filesystem::path& path, const Array& array, Progress& progress) {
  Eigen::MatrixXcf values = array.dense(progress)->cast<std::complex<float>>();
  if (array.imaginary) values.imag() = array.imaginary->cast<float>();
  std::string sides;
  for (const Index side : array.shape.empty() ? Indices{1} : array.shape) sides += fmt::format("{} ", side);
  AtomicFile numbers(path);
  AtomicFile header(withExtension(path, ".hdr"));
  numbers.append({reinterpret_cast<const char*>(values.data()), values.size() * sizeof(std::complex<float>)});
  header.append(fmt::format("# Dimensions\n{}\n", sides));
  numbers.commit();
  header.commit();
}

}  // namespace pdscope
