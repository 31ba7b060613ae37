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

// All columns at once go through the FFT. Its period is no shorter than x, so what wraps around is cut off.
class FastConvolution final : public StructuredOperator<Convolution> {
 public:
  explicit FastConvolution(const Convolution& rule)
      : StructuredOperator(rule),
        rule_(rule),
        period_{quickLength((rule.sharp.height + 1) / 2) * 2, quickLength(rule.sharp.width)},
        fft_(Fft::Of::Real, period_.height, period_.width),
        response_(fft_.spectrumSize()) {
    Vector padded = Vector::Zero(period_.area());
    padded.reshaped(period_.height, period_.width).topLeftCorner(rule.kernel.rows(), rule.kernel.cols()) =
        rule.kernel / static_cast<double>(period_.area());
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
  bool isTransform() const override { return true; }
  // A narrow block costs the kernel's size for each column.
  bool suitsNarrowBlocks() const override { return rule_.kernel.size() <= 64; }

 private:
  void addFiltered(const ConstView& in, bool forward, View out) const {
    parallelFor(rule_.sharp.channels, 1, [&](Index channel, Index) {
      Vector padded = Vector::Zero(period_.area());
      const auto partOfPeriod = [&](bool isSharp) {
        const Extent& extent = isSharp ? rule_.sharp : rule_.blurred;
        return Matrix::Map(padded.data(), period_.height, period_.width)
            .block(rule_.sharp.height - extent.height, rule_.sharp.width - extent.width, extent.height, extent.width);
      };
      const Extent& from = forward ? rule_.sharp : rule_.blurred;
      const Extent& to = forward ? rule_.blurred : rule_.sharp;
      partOfPeriod(forward) = Matrix::Map(in.data() + channel * from.area(), from.height, from.width);
      ComplexVector spectrum(response_.size());
      fft_.forward(padded, spectrum);
      if (forward) {
        spectrum.array() *= response_.array();
      } else {
        spectrum.array() *= response_.array().conjugate();
      }
      fft_.backward(spectrum, padded);
      Matrix::Map(&out[channel * to.area()], to.height, to.width) += partOfPeriod(!forward);
    });
  }

  Convolution rule_;
  Extent period_;
  Fft fft_;
  ComplexVector response_;
};

}  // namespace

std::shared_ptr<const Operator> convolutionWith(const Matrix& kernel, Extent blurred) {
  const Convolution rule{kernel, blurred, extentBeforeBlur(blurred, kernel)};
  if (kernel.size() > 4 && rule.cols() > 250) return std::make_shared<FastConvolution>(rule);
  return std::make_shared<StructuredOperator<Convolution>>(rule);
}

}  // namespace pdscope
