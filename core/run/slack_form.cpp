#include "core/run/slack_form.h"

#include "core/run/termination/fixed_point_criterion.h"

namespace pdscope {

Model slackForm(const LinearSystem& system, SharedProx r, std::vector<SeparableSum::Part> f) {
  Model model{.name = {}, .system = system.withSlack(), .g = nullptr, .blocks = {.slack = system.rows()}};
  model.stack = {{system.sharedA(), f.size() == 1 && f[0].unit == 1 ? f[0].f : std::make_shared<SeparableSum>(f)}};
  for (SeparableSum::Part& part : f) part.unit *= model.slackUnit();
  f.insert(f.begin(), {std::move(r), system.cols()});
  model.g = std::make_shared<SeparableSum>(std::move(f));
  model.primalWeight = 1 / model.slackUnit();
  model.criterion = FixedPointCriterion::make;
  return model;
}

Vector withFittingSlack(const Model& model, const ConstView& v) {
  Vector x = Vector::Zero(model.system->cols());
  x.head(v.size()) = v;
  if (model.blocks.slack > 0) x.tail(model.blocks.slack) = model.system->residual(x) / model.slackUnit();
  return x;
}

}  // namespace pdscope
