#include "core/operators/structured_operator.h"
#include "core/problem/array_checks.h"
#include "core/problem/measurements.h"

namespace pdscope {
namespace {

// The part of a convolution that needs no sample beyond the edge of x, so x is larger than b and nothing wraps around.
struct Convolution {
  Index rows() const { return blurred.size(); }
  Index cols() const { return sharp.size(); }
  double squaredNorm(Columns block) const {
    return block.count == 1 ? kernel.squaredNorm() : std::pow(kernel.lpNorm<1>(), 2);
  }

  template <class Visitor>
  void forEntries(Columns block, Visitor visit) const {
    for (Index j = 0, at = block.first; j < block.count; ++j, ++at) {
      const Index top = at % sharp.height - kernel.rows() + 1;
      const Index left = at / sharp.height % sharp.width - kernel.cols() + 1;
      const Index origin = at / sharp.area() * blurred.area() + left * blurred.height + top;
      for (Index v = std::max<Index>(0, -left); v < std::min(kernel.cols(), blurred.width - left); ++v) {
        for (Index u = std::max<Index>(0, -top); u < std::min(kernel.rows(), blurred.height - top); ++u)
          visit(j, origin + v * blurred.height + u, kernel(u, v));
      }
    }
  }

  Matrix kernel;
  Extent blurred;
  Extent sharp;
};

Measurement convolutionWith(const Array& stated, Extent ofB, Progress& progress) {
  const Matrix kernel = ofB.width == 1 ? Matrix(finiteVector(stated, "the kernel of a series", progress))
                                       : *finiteMatrix(stated, "kernel", progress);
  const Extent sharp{ofB.height + kernel.rows() - 1, ofB.width + kernel.cols() - 1, ofB.channels};
  return {std::make_shared<StructuredOperator<Convolution>>(Convolution{kernel, ofB, sharp}), sharp};
}

}  // namespace

MeasurementKind convolutionMeasurement() {
  return {"kernel", "In place of A: b is x convolved with this. x is larger than b by the kernel's size, less one.",
          convolutionWith};
}

}  // namespace pdscope
