#pragma once

#include "core/problem/problem.h"

namespace pdscope {

/// A model that is built from named arrays alone. To add one, write its Formulation and list it in catalog.cpp.
struct CatalogEntry {
  ModelKind kind;
  std::vector<std::string_view> needs;
  std::vector<std::string_view> takes;  ///< where they are there; a name that ends in _ stands for all that begin so
  /// Fills in the problem, and appends each choice that it makes to its notes. Throws an InputError that names the
  /// array and the cause.
  void (*make)(Dataset members, ProblemArrays& problem, Progress& progress);
};

std::span<const CatalogEntry> catalog();

/// Null for the data fits and robust PCA, which have more ways to be read.
const CatalogEntry* catalogEntry(ModelKind kind);

/// The model that a file names in its member `model`, or that its arrays call for; nothing when neither tells.
std::optional<ModelKind> modelStatedBy(const Dataset& dataset);

/// The members of a problem file.
std::vector<Array> arraysOf(const ProblemArrays& problem);

}  // namespace pdscope
