#include "core/operators/convolution.h"

#include "core/base/parallel.h"
#include "core/linalg/fft.h"
#include "core/operators/structured_operator.h"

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
      const Index left = at / sharp.height % sharp.width - width() + 1;
      const Index front = at / sharp.area() - depth + 1;
      for (Index w = std::max<Index>(0, -front); w < std::min(depth, blurred.channels - front); ++w) {
        const Index origin = (front + w) * blurred.area() + left * blurred.height + top;
        for (Index v = std::max<Index>(0, -left); v < std::min(width(), blurred.width - left); ++v) {
          for (Index u = std::max<Index>(0, -top); u < std::min(kernel.rows(), blurred.height - top); ++u)
            visit(j, origin + v * blurred.height + u, kernel(u, w * width() + v));
        }
      }
    }
  }
  Index width() const { return kernel.cols() / depth; }

  Matrix kernel;
  Index depth;
  Extent blurred;
  Extent sharp;
};

// All columns at once go through the FFT. Its period is no shorter than x, so what wraps around is cut off.
class FastConvolution final : public StructuredOperator<Convolution> {
 public:
  explicit FastConvolution(const Convolution& rule)
      : StructuredOperator(rule),
        rule_(rule),
        blur_{rule.kernel, rule.blurred},
        period_{quickLength((rule.sharp.height + 1) / 2) * 2, quickLength(rule.sharp.width),
                rule.depth > 1 ? quickLength(rule.sharp.channels) : 1},
        fft_(Fft::Of::Real, period_.height, period_.width, period_.channels),
        response_(fft_.spectrumSize()) {
    Vector padded = Vector::Zero(period_.size());
    for (Index slice = 0; slice < rule.depth; ++slice)
      planeOf(padded, slice).topLeftCorner(rule.kernel.rows(), rule.width()) =
          rule.kernel.middleCols(slice * rule.width(), rule.width()) / static_cast<double>(period_.size());
    fft_.forward(padded, response_);
  }

  void adjoint(Columns block, const ConstView& y, View out) const override {
    block.count == cols() ? addFiltered(y, false, out.setZero()) : StructuredOperator::adjoint(block, y, out);
  }
  void addProduct(Columns block, const ConstView& t, View out) const override {
    block.count == cols() ? addFiltered(t, true, out) : StructuredOperator::addProduct(block, t, out);
  }
  void adjointOfPair(Columns block, DualPair& y, View out) const override {
    block.count == cols() ? Operator::adjointOfPair(block, y, out)  // NOLINT(bugprone-parent-virtual-call)
                          : StructuredOperator::adjointOfPair(block, y, out);
  }
  void addProductToPair(Columns block, const ConstView& t, double vScale, double uScale, DualPair& y) const override {
    if (block.count < cols()) return StructuredOperator::addProductToPair(block, t, vScale, uScale, y);
    Operator::addProductToPair(block, t, vScale, uScale, y);  // NOLINT(bugprone-parent-virtual-call)
  }
  OperatorStatistics statistics(const Vector& b, Progress& /*progress*/) const override {
    return {Vector::Constant(cols(), rule_.kernel.norm()), adjointProduct(b), nullptr, false};
  }
  double passCost() const override { return 40.0 * static_cast<double>(cols()); }
  const ImageBlur* asImageBlur() const override {
    return rule_.depth == 1 && rule_.blurred.width > 1 && !rule_.blurred.isVolume ? &blur_ : nullptr;
  }
  bool isTransform() const override { return true; }
  // A narrow block costs the kernel's size for each column.
  bool suitsNarrowBlocks() const override { return rule_.kernel.size() <= 64; }

 private:
  Matrix::MapType planeOf(Vector& padded, Index slice) const {
    return {&padded[slice * period_.area()], period_.height, period_.width};
  }

  void addFiltered(const ConstView& in, bool forward, View out) const {
    const Extent& from = forward ? rule_.sharp : rule_.blurred;
    const Extent& to = forward ? rule_.blurred : rule_.sharp;
    const bool isWhole = rule_.depth > 1;  // otherwise each channel has a transform of its own
    parallelFor(isWhole ? 1 : from.channels, 1, [&](Index channel, Index) {
      Vector padded = Vector::Zero(period_.size());
      const auto partOfPeriod = [&](const Extent& extent, Index slice) {
        return planeOf(padded, rule_.sharp.channels - extent.channels + slice)
            .block(rule_.sharp.height - extent.height, rule_.sharp.width - extent.width, extent.height, extent.width);
      };
      for (Index slice = 0; slice < (isWhole ? from.channels : 1); ++slice)
        partOfPeriod(from, slice) = Matrix::Map(in.data() + (channel + slice) * from.area(), from.height, from.width);
      ComplexVector spectrum(response_.size());
      fft_.forward(padded, spectrum);
      if (forward) {
        spectrum.array() *= response_.array();
      } else {
        spectrum.array() *= response_.array().conjugate();
      }
      fft_.backward(spectrum, padded);
      for (Index slice = 0; slice < (isWhole ? to.channels : 1); ++slice)
        Matrix::Map(&out[(channel + slice) * to.area()], to.height, to.width) += partOfPeriod(to, slice);
    });
  }

  Convolution rule_;
  ImageBlur blur_;
  Extent period_;
  Fft fft_;
  ComplexVector response_;
};

}  // namespace

std::shared_ptr<const Operator> convolutionWith(const Matrix& kernel, Extent blurred, Index depth) {
  const Convolution rule{kernel, depth, blurred, extentBeforeBlur(blurred, kernel, depth)};
  if (kernel.size() > 4 && rule.cols() > 250) return std::make_shared<FastConvolution>(rule);
  return std::make_shared<StructuredOperator<Convolution>>(rule);
}

}  // namespace pdscope
