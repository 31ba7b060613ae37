#pragma once

#include "core/operators/repeated_operator.h"

namespace pdscope {

/// A complex matrix as a real one. In x each real part is followed by its imaginary part; in Ax all the real parts
/// come first.
class ComplexOperator final : public Operator {
 public:
  ComplexOperator(std::shared_ptr<const Operator> real, std::shared_ptr<const Operator> imaginary)
      : realPart_(*real), imaginaryPart_(*imaginary), real_(std::move(real), 2), imaginary_(std::move(imaginary), 2) {}

  Index rows() const override { return real_.rows(); }
  Index cols() const override { return real_.cols(); }

  void adjoint(Columns block, const ConstView& y, View out) const override {
    if (isOneEntry(block)) {
      const auto dot = [&](const Operator& part, Index half) {
        Eigen::Vector<double, 1> product;
        part.adjoint({block.first / 2, 1}, y.segment(half * part.rows(), part.rows()), product);
        return product[0];
      };
      out << dot(realPart_, 0) + dot(imaginaryPart_, 1), dot(realPart_, 1) - dot(imaginaryPart_, 0);
      return;
    }
    Vector share(block.count);
    imaginary_.adjoint(block, -timesI(y), share);
    real_.adjoint(block, y, out);
    out += share;
  }

  void addProduct(Columns block, const ConstView& t, View out) const override {
    if (isOneEntry(block)) {
      const auto add = [&](const Operator& part, double factor, Index half) {
        part.addProduct({block.first / 2, 1}, Eigen::Vector<double, 1>(factor),
                        out.segment(half * part.rows(), part.rows()));
      };
      add(realPart_, t[0], 0);
      add(imaginaryPart_, -t[1], 0);
      add(realPart_, t[1], 1);
      add(imaginaryPart_, t[0], 1);
      return;
    }
    Vector share = Vector::Zero(rows());
    imaginary_.addProduct(block, t, share);
    real_.addProduct(block, t, out);
    out += timesI(share);
  }

  OperatorStatistics statistics(const Vector& b, Progress& progress) const override {
    const OperatorStatistics ofReal = real_.statistics(b, progress);
    const OperatorStatistics ofImaginary = imaginary_.statistics(-timesI(b), progress);
    return {(ofReal.columnNorms.cwiseAbs2() + ofImaginary.columnNorms.cwiseAbs2()).cwiseSqrt(),
            ofReal.correlation + ofImaginary.correlation, nullptr};
  }

  double passCost() const override { return real_.passCost() + imaginary_.passCost(); }

 private:
  static bool isOneEntry(Columns block) { return block.count == 2 && block.first % 2 == 0; }
  static Vector timesI(const ConstView& z) {
    Vector turned(z.size());
    turned << -z.tail(z.size() / 2), z.head(z.size() / 2);
    return turned;
  }

  const Operator& realPart_;  ///< these two are held by the next
  const Operator& imaginaryPart_;
  RepeatedOperator real_;
  RepeatedOperator imaginary_;
};

}  // namespace pdscope
