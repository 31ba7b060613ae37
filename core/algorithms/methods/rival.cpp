#include "core/algorithms/methods/rival.h"

#include "core/algorithms/structures.h"

namespace pdscope {

bool Rival::acceptsSaddleForm(const Model& model) { return !model.h && model.as<LowRankPlusSparse>() == nullptr; }

Rival::Rival(const Model& model, const SolverOptions& options, Progress& progress)
    : model_(model),
      scale_(StepScale::of(model, options, progress)),
      sigma_(scale_.sigma(options.steps)),
      v_(Vector::Zero(model.unknowns())),
      y_(Vector::Zero(model.system->rows())),
      slack_(Vector::Zero(model.blocks.slack)) {
  if (!model.start) return;
  const Start start = model.start();
  v_ = start.x.head(v_.size());
  slack_ = start.x.tail(slack_.size());
  y_ = start.y;
}

Vector Rival::misfitAt(const Vector& v) const {
  Vector misfit = -model_.system->b();
  model_.system->a().addProduct(model_.head(), v, misfit);
  return misfit;
}

Vector Rival::adjointAt(const Vector& y) const {
  Vector product(v_.size());
  model_.system->a().adjoint(model_.head(), y, product);
  return product;
}

void Rival::proxOfConjugate(Index first, double step, View y) {
  if (slack_.size() > 0) model_.proxOfConjugate(first, step, y, slack_.segment(first, y.size()));
}

Iterate Rival::reached(Vector misfit) const {
  Iterate now{Vector(model_.system->cols()), y_, std::move(misfit)};
  now.x << v_, slack_;
  if (slack_.size() > 0) now.residual -= model_.slackUnit() * slack_;
  return now;
}

}  // namespace pdscope
