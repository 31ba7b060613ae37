#include "core/models/lp/program.h"

#include "core/arrays/array_checks.h"

namespace pdscope {
namespace {

SparseMatrix sparseOf(const Array& a, Progress& progress) {
  requireRealNumbers(a, "A");
  const auto* sparse = std::get_if<Array::Sparse>(&a.content);
  if (sparse == nullptr) return finiteMatrix(a, "A", progress)->sparseView();
  const SparseMatrix& matrix = **sparse;
  for (Index j = 0; j < matrix.cols(); ++j) {
    if (!(matrix.col(j).cwiseAbs().sum() < 1e60)) requireFinite(Vector(matrix.col(j)), "A", j);
  }
  return matrix;
}

Vector limitsOf(const Dataset& members, const char* name, Index size, double fallback, Progress& progress) {
  const Array* given = members.find(name);
  return given == nullptr ? Vector::Constant(size, fallback)
                          : extendedVector(*given, name, size, members.pick("A"), progress);
}

// A variable with an infinite cost is excluded: it is fixed at zero.
void excludeInfiniteCosts(Program& program) {
  for (Index j = 0; j < program.c.size(); ++j) {
    if (std::isfinite(program.c[j])) continue;
    if (program.c[j] < 0 || program.columns.lower[j] != 0)
      throw InputError(
          "c is infinite at entry {} (counted from 1). That excludes a variable only where it is a loss, and the "
          "variable's lower bound is 0",
          j + 1);
    program.c[j] = program.columns.upper[j] = 0;
  }
}

// Ruiz's equilibration, and then one round with sums, after which the norm is at most 1 (Pock and Chambolle).
void equilibrate(Program& program, Progress& progress) {
  constexpr int kRounds = 10;
  const SparseMatrix& a = program.a;
  program.rowScale.setOnes(a.rows());
  program.columnScale.setOnes(a.cols());
  for (int round = 0; round <= kRounds; ++round) {
    progress.checkpoint();
    Eigen::ArrayXd ofRows = Eigen::ArrayXd::Zero(a.rows());
    Eigen::ArrayXd ofColumns = Eigen::ArrayXd::Zero(a.cols());
    for (Index j = 0; j < a.cols(); ++j) {
      for (SparseMatrix::InnerIterator entry(a, j); entry; ++entry) {
        const double size = std::abs(entry.value()) * program.rowScale[entry.row()] * program.columnScale[j];
        for (double* total : {&ofRows[entry.row()], &ofColumns[j]})
          *total = round < kRounds ? std::max(*total, size) : *total + size;
      }
    }
    program.rowScale.array() /= (ofRows > 0).select(ofRows.sqrt(), 1);
    program.columnScale.array() /= (ofColumns > 0).select(ofColumns.sqrt(), 1);
  }
}

}  // namespace

Program Program::of(const Dataset& members, Progress& progress) {
  const Array& given = members.pick("A");
  Program program{sparseOf(given, progress),
                  extendedVector(members.pick("c"), "c", given.cols(), given, progress),
                  {limitsOf(members, "lower", given.cols(), 0, progress),
                   limitsOf(members, "upper", given.cols(), kInfinity, progress)},
                  {limitsOf(members, "row_lower", given.rows(), -kInfinity, progress),
                   limitsOf(members, "row_upper", given.rows(), kInfinity, progress)}};
  const bool hasRanges = members.find("row_lower") != nullptr || members.find("row_upper") != nullptr;
  const Array* b = members.find("b");
  if ((b != nullptr) == hasRanges) throw InputError("a linear program needs either b, or row_lower and row_upper");
  if (b != nullptr) program.rows.lower = program.rows.upper = finiteVector(*b, "b", given.rows(), given, progress);
  if (const Array* offset = members.find("offset"))
    program.offset = finiteVector(*offset, "offset", 1, given, progress)[0];
  const std::string sense = members.text("sense");
  if (members.find("sense") != nullptr && sense != "min" && sense != "max")
    throw InputError("sense must be the text min or max");
  program.maximises = sense == "max";
  if (program.maximises) {
    program.c *= -1;
    program.offset *= -1;
  }
  requireOrder(program.columns, "variable", members.find("column_names"));
  requireOrder(program.rows, "row", members.find("row_names"));
  excludeInfiniteCosts(program);
  equilibrate(program, progress);
  return program;
}

}  // namespace pdscope
