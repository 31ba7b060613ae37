#include <cstdio>
#include <hdf5.h>
#include <set>
#include <sys/file.h>

#include "core/base/error.h"
#include "core/base/memory.h"
#include "core/formats/matlab/hdf5_handle.h"
#include "core/formats/matlab/mat_arrays.h"
#include "core/formats/text_encoding.h"

namespace pdscope {
namespace {

bool isLockedByAWriter(const std::filesystem::path& path) {
  std::FILE* file = std::fopen(path.c_str(), "rbe");
  if (file == nullptr) return false;
  const bool isLocked = flock(fileno(file), LOCK_SH | LOCK_NB) != 0 && errno == EWOULDBLOCK;
  std::fclose(file);
  return isLocked;
}

/// NumPy's name for a class of numbers, or nothing for any other class.
std::string numericClassName(const std::string& className) {
  static const std::set<std::string> kSame{"int8",   "int16",  "int32",  "int64",  "uint8",
                                           "uint16", "uint32", "uint64", "logical"};
  if (className == "double" || className == "canonical empty") return "float64";
  if (className == "single") return "float32";
  return kSame.contains(className) ? className : "";
}

class Mat73Reader {
 public:
  Mat73Reader(MatLibrary& library, Progress& progress) : library_(library), progress_(progress) {}

  std::vector<Array> read(const std::filesystem::path& path) {
    const hid_t opened = H5Fopen(path.c_str(), H5F_ACC_RDONLY, H5P_DEFAULT);
    if (opened < 0 && isLockedByAWriter(path))
      throw InputError("another program has it open for writing, and has locked it. Close it there, or read a copy");
    const Hdf5Handle file = own(opened);
    for (const std::string& name : namesIn(file)) {
      if (name == "#refs#" || name == "#subsystem#") continue;
      try {
        add(file, name, nameFrom(name), 0);
      } catch (const InputError& error) {
        throw InputError("variable {}: {}", nameFrom(name), error.what());
      }
    }
    return std::move(arrays_);
  }

 private:
  template <class Result>
  Result checked(Result result) {
    if (result < 0) throw InputError("the HDF5 data is damaged or cut short ({})", library_.takeComplaint());
    return result;
  }

  Hdf5Handle own(hid_t id) { return Hdf5Handle(checked(id)); }
  bool has(hid_t object, const char* attribute) { return checked(H5Aexists(object, attribute)) > 0; }

  std::vector<std::string> namesIn(hid_t group) {
    std::vector<std::string> names;
    const auto keep = [](hid_t /*group*/, const char* name, const H5L_info_t* /*link*/, void* list) -> herr_t {
      static_cast<std::vector<std::string>*>(list)->emplace_back(name);
      return 0;
    };
    checked(H5Literate(group, H5_INDEX_NAME, H5_ITER_INC, nullptr, keep, &names));
    return names;
  }

  Hdf5Handle open(hid_t group, const std::string& name) {
    H5L_info_t link{};
    const bool plain = name.find('/') == std::string::npos;
    if (plain) checked(H5Lget_info(group, name.c_str(), &link, H5P_DEFAULT));
    if (!plain || link.type != H5L_TYPE_HARD) throw InputError("it is a link, which MATLAB does not write");
    return own(H5Oopen(group, name.c_str(), H5P_DEFAULT));
  }

  void readSingle(hid_t attribute, hid_t type, void* out) {
    if (H5Sget_simple_extent_npoints(own(H5Aget_space(attribute))) != 1) throw InputError("an attribute is damaged");
    checked(H5Aread(attribute, type, out));
  }

  Index wholeAttribute(hid_t object, const char* name) {
    std::int64_t value = 0;
    if (has(object, name)) readSingle(own(H5Aopen(object, name, H5P_DEFAULT)), H5T_NATIVE_INT64, &value);
    return value;
  }

  std::string classOf(hid_t object) {
    if (!has(object, "MATLAB_class")) return "";
    const Hdf5Handle attribute = own(H5Aopen(object, "MATLAB_class", H5P_DEFAULT));
    const Hdf5Handle type = own(H5Aget_type(attribute));
    if (H5Tget_class(type) != H5T_STRING || H5Tis_variable_str(type) != 0 || H5Tget_size(type) > 4096) return "";
    std::string name(H5Tget_size(type), '\0');
    readSingle(attribute, type, name.data());
    return nameFrom(name);
  }

  /// HDF5 lists the axes in reverse, so its order of numbers is ours.
  Indices storedShape(hid_t dataset) {
    std::array<hsize_t, H5S_MAX_RANK> sizes{};
    const Hdf5Handle space = own(H5Dget_space(dataset));
    if (H5Sget_simple_extent_type(space) == H5S_NULL) return {0, 0};
    const int rank = checked(H5Sget_simple_extent_dims(space, sizes.data(), nullptr));
    Indices shape(sizes.rend() - rank, sizes.rend());
    requireCountable(shape);
    return shape;
  }

  /// In slabs of whole chunks along the last axis, between which the work can be cancelled.
  void fill(hid_t dataset, hid_t type, Matrix& values) {
    constexpr hsize_t kItemsPerSlab = 1 << 20;
    const Hdf5Handle properties = own(H5Dget_create_plist(dataset));
    if (H5Pget_external_count(properties) != 0 || H5Pget_layout(properties) == H5D_VIRTUAL) {
      throw InputError("its data lies in other files, which are not opened");
    }
    std::array<hsize_t, H5S_MAX_RANK> sizes{1};
    std::array<hsize_t, H5S_MAX_RANK> chunk{1};
    std::array<hsize_t, H5S_MAX_RANK> start{};
    const Hdf5Handle space = own(H5Dget_space(dataset));
    const int rank = checked(H5Sget_simple_extent_dims(space, sizes.data(), nullptr));
    if (H5Pget_layout(properties) == H5D_CHUNKED) checked(H5Pget_chunk(properties, rank, chunk.data()));
    const hsize_t total = sizes[0];
    const hsize_t each = values.size() / total;
    const hsize_t unit = std::clamp<hsize_t>(chunk[0], 1, total);
    for (const hsize_t step = (kItemsPerSlab / each / unit + 1) * unit; start[0] < total; start[0] += step) {
      progress_.report("Reading", static_cast<double>(start[0]) / total);
      sizes[0] = std::min(step, total - start[0]);
      if (rank > 0) checked(H5Sselect_hyperslab(space, H5S_SELECT_SET, start.data(), nullptr, sizes.data(), nullptr));
      checked(H5Dread(dataset, type, own(H5Screate_simple(rank, sizes.data(), nullptr)), space, H5P_DEFAULT,
                      values.data() + start[0] * each));
    }
  }

  /// The real part and, for complex data, the imaginary part.
  std::vector<Matrix> readParts(hid_t dataset) {
    const Array outline{"", storedShape(dataset), {}};
    const Hdf5Handle stored = own(H5Dget_type(dataset));
    const bool complex = H5Tget_class(stored) == H5T_COMPOUND;
    requireMemory((complex ? 16.0 : 8.0) * outline.rows() * outline.cols(),
                  fmt::format("a {} array", outline.shapeText()));
    std::vector<Matrix> parts;
    for (const char* member : complex ? std::vector{"real", "imag"} : std::vector{""}) {
      Matrix& values = parts.emplace_back(allocateMatrix(outline.rows(), outline.cols()));
      if (values.size() == 0) continue;
      const Hdf5Handle type = own(complex ? H5Tcreate(H5T_COMPOUND, sizeof(double)) : H5Tcopy(H5T_NATIVE_DOUBLE));
      if (complex && H5Tget_member_index(stored, member) < 0) throw InputError("it lacks the {} part", member);
      if (complex) checked(H5Tinsert(type, member, 0, H5T_NATIVE_DOUBLE));
      fill(dataset, type, values);
    }
    return parts;
  }

  /// An empty array holds its sizes in place of numbers.
  Indices shapeOf(hid_t dataset) {
    if (wholeAttribute(dataset, "MATLAB_empty") == 0) return storedShape(dataset);
    const Matrix sizes = std::move(readParts(dataset).front());
    if (!(sizes.array() >= 0 && sizes.array() < 1e17).all() || !(sizes.array() == 0).any()) {
      throw InputError("it is marked as empty, but its sizes disagree");
    }
    Indices shape(sizes.data(), sizes.data() + sizes.size());
    requireCountable(shape);
    return shape;
  }

  std::string readText(hid_t dataset) {
    const bool wide = H5Tget_size(own(H5Dget_type(dataset))) == 4;
    const Matrix codes = std::move(readParts(dataset).front());
    std::string bytes;
    for (const double code : codes.reshaped()) {
      const std::uint32_t unit = code >= 0 && code <= 0x10FFFF ? static_cast<std::uint32_t>(code) : 0xFFFD;
      bytes.append(reinterpret_cast<const char*>(&unit), wide ? 4 : 2);
    }
    auto text = toUtf8(bytes, wide ? "UTF-32LE" : "UTF-16LE", progress_);
    if (!text) throw InputError("its text is not valid Unicode");
    return *text;
  }

  Array readDataset(hid_t dataset, const std::string& className) {
    const Array outline{"", shapeOf(dataset), {}};
    const bool empty = outline.rows() * outline.cols() == 0;
    if (className == "char" && isOneLine(outline.shape)) return Array::ofText("", empty ? "" : readText(dataset));
    // The sizes of an object's dataset are not those of the object.
    const bool sized = className == "cell" || className == "struct" || className == "char";
    if (numericClassName(className).empty()) return unreadableMatClass(className, sized ? outline.shape : Indices());
    Array array =
        matDense(outline.shape, empty ? std::vector{Matrix(outline.rows(), outline.cols())} : readParts(dataset));
    array.storedAs = (array.imaginary ? "complex " : "") + numericClassName(className);
    return array;
  }

  Array readSparse(hid_t group, const std::string& className) {
    const auto list = [&](const char* name) {
      return checked(H5Lexists(group, name, H5P_DEFAULT)) > 0 ? readParts(open(group, name)) : std::vector<Matrix>(1);
    };
    const Matrix starts = std::move(list("jc").front());
    const Indices shape{wholeAttribute(group, "MATLAB_sparse"), std::max<Index>(starts.size() - 1, 0)};
    requireCountable(shape);
    Array array = matSparse(shape, starts, list("ir").front(), list("data"), progress_);
    if (className == "logical") array.storedAs = "sparse logical";
    return array;
  }

  /// The fields of an array of structs are lists of references, without a class.
  bool isSingleStruct(hid_t group, const std::vector<std::string>& fields) {
    return !fields.empty() && has(open(group, fields.front()), "MATLAB_class");
  }

  void add(hid_t parent, const std::string& link, const std::string& name, int depth) {
    progress_.checkpoint();
    if (depth > kMostMatDepth) throw InputError("its structs are nested more than {} deep", kMostMatDepth);
    const Hdf5Handle object = open(parent, link);
    const std::string className = classOf(object);
    Array array;
    if (className.empty()) {
      array = {"", {}, Unreadable{"is HDF5 data without a MATLAB class; read it with h5py"}, nullptr, "unknown"};
    } else if (H5Iget_type(object) == H5I_DATASET) {
      array = readDataset(object, className);
    } else if (has(object, "MATLAB_sparse")) {
      array = readSparse(object, className);
    } else if (const auto fields = namesIn(object); className == "struct" && isSingleStruct(object, fields)) {
      for (const std::string& field : fields) add(object, field, name + "." + nameFrom(field), depth + 1);
      return;
    } else if (!numericClassName(className).empty()) {
      throw InputError("it is a group, but not marked as sparse");
    } else {
      array = unreadableMatClass(className);
    }
    array.name = name;
    arrays_.push_back(std::move(array));
  }

  MatLibrary& library_;
  Progress& progress_;
  std::vector<Array> arrays_;
};

}  // namespace

std::vector<Array> readMat73(const std::filesystem::path& path, MatLibrary& library, Progress& progress) {
  return Mat73Reader(library, progress).read(path);
}

}  // namespace pdscope
