#include "core/models/tv/total_variation.h"

#include "core/algorithms/tv_dynamic_programming.h"
#include "core/base/memory.h"
#include "core/base/stopwatch.h"
#include "core/functions/half_square.h"
#include "core/functions/separable_sum.h"
#include "core/functions/weighted_l1.h"
#include "core/models/tv/variation_criterion.h"
#include "core/operators/differences.h"
#include "core/operators/stacked_operator.h"
#include "core/operators/structured_operator.h"
#include "core/problem/array_checks.h"
#include "core/problem/composite.h"
#include "core/problem/problem.h"

namespace pdscope {

TotalVariation::TotalVariation(Dataset members, std::vector<std::string>& notes, Progress& progress)
    : members_(std::move(members)) {
  const Stopwatch clock;
  const Array* a = members_.find("A");
  a != nullptr ? takeMatrix(*a, progress) : takeSignal(notes, progress);
  if (a != nullptr && extent_.width > 1)
    notes.emplace_back("The columns of A are taken as the pixels down each column of the image, as in MATLAB.");
  const Differences rule{extent_};
  data_.differences = std::make_shared<LinearSystem>(std::make_shared<StructuredOperator<Differences>>(rule),
                                                     Vector::Zero(rule.rows()), progress);
  if (const Array* given = members_.find("x_true")) {
    const Vector all = given->dense(progress)->reshaped();
    if (all.size() != signal_.samples.size() || given->imaginary)
      throw InputError("x_true is {}, but must be {} real numbers", given->shapeText(), signal_.samples.size());
    requireFinite(all, "x_true");
    truth_ = std::make_shared<const Vector>(all.tail(extent_.size()));
  }
  lambda_ = usualLambda();
  setupSeconds_ = clock.seconds();
}

void TotalVariation::takeSignal(std::vector<std::string>& notes, Progress& progress) {
  signal_ = members_.signal ? *members_.signal
            : members_.find("sample_format") != nullptr
                ? storedSignal(members_, "b", progress)
                : Signal::of(members_.pick("b"),
                             members_.text("layout").empty() ? Signal::Layout::Guess
                                                             : members_.choice<Signal::Layout>("layout"),
                             notes, progress);
  if (members_.find("frame_size") != nullptr)
    throw InputError("--frame is for a problem with an A; give b itself in the shape of the image");
  extent_ = signal_.extent;
  extent_.channels -= signal_.timeChannels();
  if (signal_.timeChannels() > 0)
    notes.emplace_back("The first column rises throughout, so it was taken as times and left alone.");
  requireMemory(40.0 * sizeof(double) * static_cast<double>(extent_.size()), "denoising " + signal_.description());
  requireFinite(signal_.samples.array()
                    .isNaN()
                    .select(0, signal_.samples)
                    .reshaped(extent_.height, signal_.samples.size() / extent_.height),
                "b");
  data_.samples = std::make_shared<const Vector>(signal_.samples.tail(extent_.size()));
  const Index missing = data_.samples->array().isNaN().count();
  if (missing == extent_.size()) throw InputError("every sample of b is missing");
  if (missing > 0) notes.push_back(fmt::format("Missing samples are filled in: {}.", withThousands(missing)));
}

void TotalVariation::takeMatrix(const Array& a, Progress& progress) {
  requireRealNumbers(a, "A");
  data_.measured = systemOf(a, finiteVector(members_.pick("b"), "b", a.rows(), a, progress), progress);
  extent_ = {a.cols(), 1, 1};
  if (const Array* frame = members_.find("frame_size")) {
    const Vector sides = finiteVector(*frame, "frame_size", progress);
    const double height = sides[0];
    const double width = static_cast<double>(a.cols()) / height;
    if (sides.size() != 2 || !(height >= 1) || height != std::floor(height) || width != std::floor(width) ||
        (sides[1] != 0 && sides[1] != width))
      throw InputError("A has {} columns, so x cannot be an image of {:g}×{:g}", a.cols(), height, sides.tail(1)[0]);
    extent_ = {static_cast<Index>(height), static_cast<Index>(width), 1};
  }
  signal_ = {.extent = extent_, .samples = Vector::Zero(a.cols())};
  // D gets columns as long as A's, so that one step suits both.
  Differences rule{extent_};
  rule.factor = factor_ = typicalSize(data_.measured->columnNorms(), 1) / std::sqrt(2 * rule.axes());
  Vector b = Vector::Zero(a.rows() + rule.rows());
  b.head(a.rows()) = data_.measured->b();
  stacked_ = std::make_shared<LinearSystem>(
      std::make_shared<StackedOperator>(data_.measured->sharedA(),
                                        std::make_shared<StructuredOperator<Differences>>(rule)),
      std::move(b), progress);
}

// Most differences of a signal that is flat in pieces are noise, so their median is about its standard deviation.
double TotalVariation::usualLambda() const {
  if (hasMatrix()) return maxAbs(data_.measured->correlation()) > 0 ? maxAbs(data_.measured->correlation()) / 200 : 1;
  return (extent_.width > 1 ? 0.8 : 4) * typicalSize(data_.differences->a().product(*data_.samples), 1);
}

Model TotalVariation::model(const Settings& settings) const {
  const double lambda = settings.model.lambda.value_or(lambda_);
  const Index size = extent_.size();
  const Index jumps = data_.differences->rows();
  const auto variation = std::make_shared<WeightedL1>(Vector::Constant(jumps, lambda / factor_));
  Model model;
  if (hasMatrix()) {
    const Index rows = data_.measured->rows();
    model =
        composite("", *stacked_, std::make_shared<HalfSquare>(Vector::Constant(size, kNaN)),
                  std::make_shared<SeparableSum>(std::make_shared<HalfSquare>(Vector::Zero(rows)), rows, variation));
    if (const double length = data_.measured->b().norm(); length > 0)
      model.primalWeight = lambda * std::sqrt(jumps) / length;
  } else {
    model = composite("", *data_.differences, std::make_shared<HalfSquare>(*data_.samples), variation);
    model.primalWeight = 10 * lambda / lambda_;
    model.start = [samples = data_.samples, system = model.system] {
      const auto missing = samples->array().isNaN();
      const double mean = missing.select(0, *samples).sum() / static_cast<double>(samples->size() - missing.count());
      return startOfComposite(*system, missing.select(mean, *samples));
    };
    if (data_.samples->allFinite()) {
      model.specialAlgorithm = [samples = data_.samples, extent = extent_, lambda](
                                   const Model& self, const SolverOptions& options, Progress&) {
        return options.method == Method::Auto ? makeTvDynamicProgramming(self, *samples, extent, lambda) : nullptr;
      };
    }
  }
  model.truth = truth_;
  model.setupSeconds = setupSeconds_;
  model.counted = "jump";
  model.criterion = [data = data_, lambda](const Model& self, const SolverOptions& options) {
    return std::make_unique<VariationCriterion>(data, lambda, self, options);
  };
  return model;
}

Capabilities TotalVariation::capabilities() const {
  return {.kind = ModelKind::TotalVariation,
          .formula = fmt::format("½‖{}x − b‖² + λΣ|xⱼ₊₁ − xⱼ|", hasMatrix() ? "A" : ""),
          .parameter = Regularization::lambda(lambda_, lambda_ / 30, lambda_ * 30,
                                              "The price of a jump. Raise it for fewer and wider flat pieces."),
          .warmStarts = true,
          .fitsExactly = false,
          .autoTakesSigma = hasMatrix() || !data_.samples->allFinite()};
}

std::string TotalVariation::description() const {
  return signal_.description() +
         (hasMatrix() ? fmt::format(" from {} measurements", withThousands(data_.measured->rows())) : "");
}

std::vector<Array> TotalVariation::arrays() const {
  if (hasMatrix()) return members_.arrays;
  std::vector<Array> members = membersOf(signal_, "b");
  if (truth_) members.push_back(signalOf(*truth_).toArray("x_true"));
  return members;
}

Signal TotalVariation::signalOf(const ConstView& x) const {
  Signal whole = signal_;
  whole.samples.tail(x.size()) = x;
  return whole;
}

std::vector<Array> TotalVariation::answer(const Result& result, const ModelOptions& /*options*/) const {
  return {signalOf(result.x).toArray("x")};
}

}  // namespace pdscope
