#include "core/run/measures.h"

#include "core/linalg/kernels.h"
#include "core/operators/quantized_matrix.h"

namespace pdscope {

Matrix adjointForMeasures(const Model& model, const Vector& x, const Matrix& ys) {
  const LinearSystem& system = *model.system;
  const QuantizedMatrix* quantized = system.quantized();
  const Vector* deadZones = model.g->deadZones();
  if (quantized == nullptr || deadZones == nullptr) return system.a().adjointOfMany(ys);

  Matrix products = system.roughAdjoint(ys);
  const double noise = Vector::NullaryExpr(x.size(), [&](Index j) { return quantized->typicalError(j); }).norm();
  for (Index i = 1; i < ys.cols(); ++i) {
    // A residual nearly orthogonal to A's range would drown in the quantized copy's rounding.
    if (products.col(i).norm() < 300 * noise * ys.col(i).norm()) return system.a().adjointOfMany(ys);
  }
  system.sharpen(products.col(0), ys.col(0), (x.array() == 0).select(*deadZones, 0));
  return products;
}

double& Measures::operator[](Quantity quantity) {
  static constexpr std::array kFields{&Measures::signalError, &Measures::feasibilityGap, &Measures::residual,
                                      &Measures::objective,   &Measures::stationarity,   &Measures::nonzeros};
  return this->*kFields[static_cast<std::size_t>(quantity)];
}

double signalError(const Model& model, const ConstView& x) {
  if (!model.truth) return kNaN;
  const Vector& truth = *model.truth;
  if (model.sizeOfTruth > 0)
    return truth.array().isNaN().select(0, x.head(truth.size()) - truth).norm() / model.sizeOfTruth;
  const double size = std::sqrt(kernels::dot(truth.data(), truth.data(), truth.size()));
  if (const auto unknown = truth.array().isNaN(); std::isnan(size))
    return unknown.select(0, x.head(truth.size()) - truth).norm() / unknown.select(0, truth).norm();
  return (x.head(truth.size()) - truth).norm() / (size > 0 ? size : 1);
}

Measures measuresFrom(const Model& model, const ConstView& x, const ConstView& residual, const ConstView& correlation,
                      const ConstView& gradient) {
  return {.signalError = signalError(model, x),
          .feasibilityGap = correlation.blueNorm(),
          .residual = maxAbs(residual),
          .objective = model.g->value(x),
          .stationarity = maxAbs(model.g->stationarity(x, gradient)),
          .nonzeros = static_cast<double>(
              (x.reshaped(model.blocks.grain, x.size() / model.blocks.grain).array() != 0).colwise().any().count())};
}

Record runningRecord(const Model& model, const Iterate& iterate) {
  const bool withAverage = iterate.average.size() > 0;
  Matrix ys(iterate.y.size(), withAverage ? 3 : 2);
  ys.col(0) = iterate.y;
  ys.col(1) = iterate.residual;
  if (withAverage) ys.col(2) = iterate.averageResidual;
  const Matrix products = adjointForMeasures(model, iterate.x, ys);
  Record record;
  record.x = measuresFrom(model, iterate.x, iterate.residual, products.col(1), products.col(0));
  if (withAverage) {
    record.average = measuresFrom(model, iterate.average, iterate.averageResidual, products.col(2), products.col(0));
  }
  return record;
}

}  // namespace pdscope
