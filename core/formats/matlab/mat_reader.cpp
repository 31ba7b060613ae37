#include <map>

#include "core/base/error.h"
#include "core/base/memory.h"
#include "core/formats/matlab/mat_scan.h"
#include "core/formats/number_types.h"
#include "core/formats/numpy/archive_members.h"
#include "core/formats/text_encoding.h"

namespace pdscope {
namespace {

const NumberType& numberTypeOf(const matvar_t& variable) {
  const matio_types type = variable.data_type;
  const bool floating = type == MAT_T_DOUBLE || type == MAT_T_SINGLE;
  const bool isSigned = type == MAT_T_INT8 || type == MAT_T_INT16 || type == MAT_T_INT32 || type == MAT_T_INT64;
  const NumberType* found = findNumberType(floating ? 'f' : (isSigned ? 'i' : 'u'), Index(Mat_SizeOf(type)));
  if (!found || type > MAT_T_UINT64) throw InputError("the type of its numbers is unknown");
  return *found;
}

Matrix convertMatNumbers(const NumberType& type, const void* data, Index rows, Index cols) {
  Matrix values = allocateMatrix(rows, cols);
  if (values.size() > 0 && !data) throw InputError("its numbers are missing");
  type.converter(static_cast<const char*>(data), type.size, values.size(), values.data());
  return values;
}

/// The real part and, for complex data, the imaginary part.
std::vector<Matrix> partsOfMatData(const matvar_t& variable, const void* data, Index rows, Index cols) {
  if (rows * cols == 0) return {Matrix(rows, cols)};
  const auto* split = variable.isComplex ? static_cast<const mat_complex_split_t*>(data) : nullptr;
  std::vector<Matrix> parts;
  parts.push_back(convertMatNumbers(numberTypeOf(variable), split ? split->Re : data, rows, cols));
  if (split) parts.push_back(convertMatNumbers(numberTypeOf(variable), split->Im, rows, cols));
  return parts;
}

std::string matTypeName(const matvar_t& variable) {
  if (variable.isLogical) return "logical";
  const bool isDouble = variable.class_type == MAT_C_DOUBLE;
  return fmt::format("{}{}", variable.isComplex ? "complex " : "", isDouble ? "float64" : numberTypeOf(variable).name);
}

Indices shapeOfMatVariable(const matvar_t& variable) {
  if (!variable.dims || variable.rank < 1) return {0, 0};
  Indices shape(variable.dims, variable.dims + variable.rank);
  requireCountable(shape);
  return shape;
}

/// Turns matio's variables into arrays.
class MatReader {
 public:
  MatReader(const std::filesystem::path& path, MatLibrary& library, Progress& progress)
      : library_(library), progress_(progress), file_(Mat_Open(path.c_str(), MAT_ACC_RDONLY), Mat_Close) {
    require(file_ != nullptr);
  }

  /// Must be called for each entry in turn, since matio can only go from one variable to the next.
  void read(const MatEntry& entry, std::vector<Array>& arrays) {
    requireMemory(entry.bytes, "it");
    const MatVariable variable(Mat_VarReadNextInfo(file_.get()));
    if (entry.name.empty() || entry.array) {
      library_.takeComplaint();
      if (entry.name.empty()) return;  // MATLAB's own data about objects
      arrays.push_back(*entry.array);
      arrays.back().name = entry.name;
      return;
    }
    require(variable && (!variable->name || nameFrom(variable->name) == entry.name));
    add(*variable, entry.name, arrays);
  }

 private:
  void require(bool succeeded) {
    const std::string complaint = library_.takeComplaint();
    if (succeeded && complaint.empty()) return;
    throw InputError("it is damaged, or in a form that matio cannot read{}",
                     complaint.empty() ? "" : fmt::format(" ({})", complaint));
  }

  void load(matvar_t& variable) { require(Mat_VarReadDataAll(file_.get(), &variable) == 0); }

  void add(matvar_t& variable, const std::string& name, std::vector<Array>& arrays) {
    progress_.checkpoint();
    const Array outline{name, shapeOfMatVariable(variable), {}};
    if (variable.class_type == MAT_C_STRUCT && outline.rows() * outline.cols() == 1 &&
        Mat_VarGetNumberOfFields(&variable) > 0) {
      return addFields(variable, name, arrays);
    }
    arrays.push_back(arrayOf(variable, outline));
    arrays.back().name = name;
  }

  Array arrayOf(matvar_t& variable, const Array& outline) {
    if (variable.class_type >= MAT_C_DOUBLE && variable.class_type <= MAT_C_UINT64) return readDense(variable, outline);
    switch (variable.class_type) {
      case MAT_C_SPARSE:
        return readSparse(variable, outline.shape);
      case MAT_C_CHAR:
        if (!isOneLine(outline.shape)) return unreadableMatClass("char", outline.shape);
        return Array::ofText("", outline.rows() * outline.cols() == 0 ? "" : readText(variable));
      case MAT_C_STRUCT:
        return unreadableMatClass("struct", outline.shape);
      case MAT_C_CELL:
        return unreadableMatClass("cell", outline.shape);
      case MAT_C_EMPTY:
        return Array::ofMatrix("", {});
      default:
        return unreadableMatClass(variable.class_type == MAT_C_FUNCTION ? "function_handle" : "");
    }
  }

  void addFields(matvar_t& variable, const std::string& name, std::vector<Array>& arrays) {
    char* const* names = Mat_VarGetStructFieldnames(&variable);
    require(names && variable.data);
    for (unsigned k = 0; k < Mat_VarGetNumberOfFields(&variable); ++k) {
      matvar_t* field = Mat_VarGetStructFieldByIndex(&variable, k, 0);
      require(names[k] != nullptr);
      const std::string fullName = fmt::format("{}.{}", name, nameFrom(names[k]));
      // matio drops fields that were never set.
      field ? add(*field, fullName, arrays) : arrays.push_back(Array::ofMatrix(fullName, {}));
    }
  }

  std::string readText(matvar_t& variable) {
    load(variable);
    if (!variable.data) return "";
    const std::string_view bytes(static_cast<const char*>(variable.data), variable.nbytes);
    const std::size_t width = Mat_SizeOf(variable.data_type);
    auto text = toUtf8(bytes, width == 1 ? "UTF-8" : (width == 2 ? "UTF-16LE" : "UTF-32LE"), progress_);
    if (!text && width == 1) text = toUtf8(bytes, "ISO-8859-1", progress_);
    if (!text) throw InputError("its text is not valid Unicode");
    return *text;
  }

  Array readDense(matvar_t& variable, const Array& outline) {
    const Index count = outline.rows() * outline.cols();
    if (count == 0) return matDense(outline.shape, {Matrix(outline.rows(), outline.cols())});
    load(variable);
    require(variable.nbytes >= static_cast<std::size_t>(count * numberTypeOf(variable).size));
    Array array = matDense(outline.shape, partsOfMatData(variable, variable.data, outline.rows(), outline.cols()));
    array.storedAs = matTypeName(variable);
    return array;
  }

  Array readSparse(matvar_t& variable, const Indices& shape) {
    load(variable);
    const auto* sparse = static_cast<const mat_sparse_t*>(variable.data);
    require(sparse != nullptr);
    const NumberType& index = *findNumberType('u', sizeof *sparse->ir);
    Array array = matSparse(shape, convertMatNumbers(index, sparse->jc, sparse->njc, 1),
                            convertMatNumbers(index, sparse->ir, sparse->nir, 1),
                            partsOfMatData(variable, sparse->data, sparse->ndata, 1), progress_);
    if (variable.isLogical) array.storedAs = "sparse logical";
    return array;
  }

  MatLibrary& library_;
  Progress& progress_;
  MatFile file_;
};

std::vector<Array> readThroughMatio(const std::filesystem::path& path, MatVersion version, MatLibrary& library,
                                    Progress& progress) {
  const std::vector<MatEntry> entries = scanMat(path, version, progress);
  MatReader reader(path, library, progress);
  std::vector<Array> arrays;
  for (std::size_t k = 0; k < entries.size(); ++k) {
    progress.report("Reading", static_cast<double>(k) / entries.size());
    try {
      reader.read(entries[k], arrays);
    } catch (const InputError& error) {
      throw InputError("{}: {}", entries[k].place, error.what());
    }
  }
  return arrays;
}

/// Appending to a file can store a name again, and MATLAB then loads the last.
std::vector<Array> lastOfEachName(const std::vector<Array>& arrays, std::vector<std::string>& notes) {
  std::map<std::string, std::size_t> places;
  std::vector<Array> kept;
  for (const Array& array : arrays) {
    const auto [place, isNew] = places.emplace(array.name, kept.size());
    if (isNew) kept.emplace_back();
    if (!isNew) notes.push_back(fmt::format("{} is stored again; the later one was taken.", array.name));
    kept[place->second] = array;
  }
  return kept;
}

}  // namespace

Dataset readMat(const std::filesystem::path& path, MatVersion version, Progress& progress) {
  Dataset dataset{path, fmt::format("MATLAB {}", std::array{"v4", "v5", "v7.3"}[static_cast<int>(version)]), {}, {}};
  if (version != MatVersion::V4) requireKnownArchiveVersion(nameFrom(FileSource(path).readString(kMatHeaderSize)));
  MatLibrary library(progress);
  const std::vector<Array> members = version == MatVersion::V73 ? readMat73(path, library, progress)
                                                                : readThroughMatio(path, version, library, progress);
  dataset.arrays = assembleMembers(lastOfEachName(members, dataset.notes), path.stem().string(), progress);
  return dataset;
}

}  // namespace pdscope
