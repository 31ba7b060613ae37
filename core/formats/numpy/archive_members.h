#pragma once

#include "core/formats/numpy/npy_writer.h"

/// How sparse matrices and transforms are spread over the plain arrays that an archive can hold.
namespace pdscope {

/// "pdscope archive" and the version. It is the zip comment of a .npz file, and in the header text of a .mat file.
std::string archiveMark();

/// Throws an InputError when `text` holds the mark of a newer version.
void requireKnownArchiveVersion(std::string_view text);

/// The names and contents of the two lists that stand for the transform `name`.
std::array<std::pair<std::string, Indices>, 2> dctMembers(const std::string& name, const DctRows& dct);

struct ArchiveMember {
  std::string name;  ///< without ".npy"
  NpyStream stream;
};

std::vector<ArchiveMember> splitIntoMembers(const std::vector<Array>& arrays, Progress& progress);

/// The inverse. A lone sparse matrix from SciPy has no name of its own, and gets `fallbackName`.
std::vector<Array> assembleMembers(const std::vector<Array>& members, const std::string& fallbackName,
                                   Progress& progress);

}  // namespace pdscope
