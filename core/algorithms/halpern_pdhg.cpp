#include "core/algorithms/halpern_pdhg.h"

#include <fmt/format.h>

namespace pdscope {
namespace {

// Its steps need ‖K‖, whichever algorithm the options would choose for the model.
StepScale scaleOfHalpern(const Model& model, SolverOptions options, Progress& progress) {
  options.algorithm = kHalpernName;
  return StepScale::of(model, options, progress);
}

}  // namespace

HalpernPdhg::HalpernPdhg(const Model& model, const SolverOptions& options, Progress& progress)
    : model_(model),
      scale_(scaleOfHalpern(model, options, progress)),
      sigma_(scale_.sigma(options.steps)),

      slack_(Vector::Zero(model.blocks.slack)) {
  const Index rows = model.system->rows();
  next_ = {Vector::Zero(model.unknowns()), Vector::Zero(rows), Vector::Zero(rows)};
  if (model.start) {
    const Start start = model.start();
    next_.v = start.x.head(model.unknowns());
    next_.y = start.y;
    model.system->a().addProduct({0, model.unknowns()}, next_.v, next_.image);
  }
  restart();
}

void HalpernPdhg::step() {
  const Operator& a = model_.system->a();
  const Columns head{0, now_.v.size()};
  const double tau = kConstants.stepFactor / (sigma_ * scale_.largestSquaredNorm + scale_.largestLipschitz);
  a.adjoint(head, now_.y, next_.v);
  if (model_.h) next_.v += model_.h->gradient(now_.v);
  next_.v = now_.v - tau * next_.v;
  model_.g->apply(head, tau, next_.v);
  next_.image.setZero();
  a.addProduct(head, next_.v, next_.image);
  next_.y = now_.y + sigma_ * (2 * next_.image - now_.image - model_.system->b());
  if (slack_.size() > 0) model_.proxOfConjugate(0, sigma_, next_.y, slack_);
}

// In the norm in which PDA never expands.
double HalpernPdhg::stepLength() const {
  const double primal = (next_.v - now_.v).squaredNorm() *
                        (sigma_ * scale_.largestSquaredNorm + scale_.largestLipschitz) / kConstants.stepFactor;
  const double dual = (next_.y - now_.y).squaredNorm() / sigma_;
  return std::sqrt(std::max(primal + dual - 2 * (next_.y - now_.y).dot(next_.image - now_.image), 0.0));
}

bool HalpernPdhg::shouldRestart() {
  const bool measures = restarts_.countStep();
  if (restarts_.sinceRestart() == 1) restarts_.setFirstError(stepLength());
  return measures && restarts_.isDue(stepLength());
}

// Toward the σ at which v and y have come equally far since the last restart.
void HalpernPdhg::adaptSigma() {
  const double primal = (next_.v - anchor_.v).norm();
  const double dual = (next_.y - anchor_.y).norm();
  // A variable that has moved by rounding only says nothing, unless it has yet to leave zero.
  const auto informs = [](double way, const Vector& end) { return way == 0 || way > 1e3 * kEpsilon * end.norm(); };
  const bool primalInforms = informs(primal, next_.v);
  const bool dualInforms = informs(dual, next_.y);
  if ((!primalInforms && !dualInforms) || primal + dual == 0) return;
  // Once one of v and y has settled, the other's long steps only magnify its rounding, so they are shortened.
  const double balanced = !dualInforms     ? 16 * sigma_
                          : !primalInforms ? sigma_ / 16
                                           : dual / primal / std::sqrt(scale_.largestSquaredNorm);
  sigma_ = balancedSigma(sigma_, balanced, scale_.suggestedSigma);
}

void HalpernPdhg::restart() {
  anchor_ = now_ = next_;
  restarts_.restart();
}

void HalpernPdhg::setSteps(const Steps& steps) {
  sigma_ = scale_.sigma(steps);
  restart();
}

Iterate HalpernPdhg::advance(Index epoch, std::vector<Event>& events, Progress& progress) {
  for (Index left = std::min<Index>(1 + epoch / 4, kConstants.mostStepsPerEpoch); left > 0; --left) {
    progress.checkpoint();
    step();

    if (shouldRestart()) {
      adaptSigma();
      restart();
      // A long run restarts hundreds of times, and a mark for each would hide the curve.
      if (events.empty() || epoch >= 2 * events.back().epoch)
        events.push_back({epoch, Event::Kind::Restart, fmt::format("restarted with σ = {:.3g}", sigma_)});
      continue;
    }
    const double anchorShare = 1.0 / static_cast<double>(restarts_.sinceRestart() + 1);
    // With a gradient step in it, the map bears only half of the reflection, as Condat shows.
    const double reflection = model_.h ? 0.5 : 1;
    for (const auto part : {&Point::v, &Point::y, &Point::image})
      now_.*part =
          (1 - anchorShare) * ((1 + reflection) * next_.*part - reflection * now_.*part) + anchorShare * anchor_.*part;
  }
  Iterate reached{Vector(model_.system->cols()), next_.y, next_.image - model_.system->b()};
  reached.x << next_.v, slack_;
  if (slack_.size() > 0) reached.residual -= model_.slackUnit() * slack_;
  return reached;
}

}  // namespace pdscope
