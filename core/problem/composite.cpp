#include "core/problem/composite.h"

#include "core/functions/separable_sum.h"
#include "core/solver/termination/fixed_point_criterion.h"

namespace pdscope {

Model composite(std::string name, const LinearSystem& system, std::shared_ptr<const Prox> r,
                std::shared_ptr<const Prox> f) {
  Model model{.name = std::move(name), .system = system.withSlack(), .g = nullptr, .blocks = {.slack = system.rows()}};
  model.g = std::make_shared<SeparableSum>(std::move(r), system.cols(), std::move(f), model.slackUnit());
  model.primalWeight = 1 / model.slackUnit();
  model.criterion = FixedPointCriterion::make;
  return model;
}

Start startOfComposite(const LinearSystem& withSlack, const ConstView& v) {
  Start start{Vector::Zero(withSlack.cols()), Vector::Zero(withSlack.rows())};
  start.x.head(v.size()) = v;
  start.x.tail(withSlack.rows()) = withSlack.residual(start.x) / withSlack.columnNorms().tail(1)[0];
  return start;
}

}  // namespace pdscope
