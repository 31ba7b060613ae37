#include "ui/session/gallery.h"

#include "core/generate/experiments.h"
#include "core/studies/draws.h"
#include "core/studies/geometry.h"
#include "core/studies/phase_transition.h"
#include "core/studies/race.h"
#include "core/studies/step_plane.h"
#include "core/studies/width_sweep.h"
#include "ui/text.h"

namespace pdscope {
namespace {

constexpr double kTunedLambda = 50;  // of least error on the default lasso problem

QString plainTitleOf(const GeneratorSpec& spec) {
  if (spec.kind == ProblemKind::RobustPca)
    return QString("Low rank plus outliers, %1×%2").arg(spec.rows).arg(spec.cols);
  if (spec.kind == ProblemKind::SmoothSignal) return "A smooth wave in noise";
  if (spec.noise == Noise::None)
    return QString(spec.kind == ProblemKind::Dct ? "A race on cosines, %1×%2" : "A race to find spikes, %1×%2")
        .arg(spec.rows)
        .arg(spec.cols);
  return QString(spec.noise == Noise::Round ? "Rounded data" : "Noisy data") +
         (spec.kind == ProblemKind::LowRank ? " with no exact fit" : ": when to stop");
}

Example exampleOf(const Experiment& experiment) {
  GeneratorSpec draw = experiment.problem;
  draw.seed = experiment.typicalSeed;
  const GeneratorSpec spec = draw.resolved();
  // A race of four would take minutes.
  std::vector<Settings> runs = experiment.runs;
  std::erase_if(runs, [](const Settings& run) { return run.model.svd == SvdKind::Exact; });
  return {plainTitleOf(spec), toQString(experiment.watchFor),
          QString("%5 of the paper. %1, %2×%3, %4 non-zeros")
              .arg(toQString(labelOf(spec.kind)))
              .arg(spec.rows)
              .arg(spec.cols)
              .arg(spec.nonzeros.value_or(0))
              .arg(toQString(experiment.group)),
          draw, runs};
}

Example exampleOf(SignalExample example, double keep, const QString& what, const QString& watchFor) {
  return {example == SignalExample::Picture ? "A picture from 30% of its pixels" : "A chord from 30% of its samples",
          watchFor,
          QString("%1, from %2% of its samples").arg(what).arg(100 * keep),
          SignalSource{.example = example, .keep = keep},
          {{.solver = {.tolerance = kSignalTolerance}}}};
}

void addStudies(std::vector<Example>& examples) {
  const GeneratorSpec small{.rows = 100, .cols = 400, .nonzeros = 15, .seed = 1};
  const QString particulars = "Gaussian, 100×400, 15 non-zeros";
  const Settings pda{.solver = {.method = Method::Pda}};
  const Settings block{.solver = {.method = Method::Block, .blockWidth = 10}};
  const Settings coordinate{.solver = {.method = Method::Coordinate}};
  examples.push_back({"Why a run stalls: the dual view",
                      "On each plateau of the error, a red ring creeps toward its bound. When it gets there, that "
                      "entry joins x and the error falls again. Replay the run to see it slowly.",
                      particulars,
                      small,
                      {coordinate},
                      {},
                      true});
  examples.push_back({"Where recovery works",
                      "Under the curve almost every signal is recovered, and over it almost none. Click a cell on each "
                      "side to see a run succeed and fail.",
                      particulars,
                      small,
                      {coordinate},
                      PhaseTransition::kKind});
  examples.push_back({"The corner of the ℓ1 ball",
                      "The ball grows until it meets the line, and it does so at a corner, where x is sparse. Drag the "
                      "two dots on the line.",
                      particulars,
                      small,
                      {coordinate},
                      Geometry::kKind});
  examples.push_back({"The plane of σ and τ",
                      "The quick runs lie along the line. A little beyond it the theorem is silent and runs may still "
                      "converge; further on, they diverge.",
                      particulars,
                      small,
                      {block},
                      StepPlane::kKind});
  examples.push_back({"How wide a block?",
                      "Narrow blocks need the fewest epochs, since each takes a longer step. The widest is PDA.",
                      particulars,
                      small,
                      {block},
                      WidthSweep::kKind});
  examples.push_back({"One run is not enough",
                      "The smallest non-zero of a draw decides how long it takes, so the bands are wide. The order of "
                      "the methods holds all the same.",
                      particulars,
                      small,
                      {pda, block, coordinate},
                      ManyDraws::kKind});
}

void addComparisons(std::vector<Example>& examples) {
  const Settings pda{.solver = {.method = Method::Pda}};
  const Settings coordinate{.solver = {.method = Method::Coordinate}};
  examples.push_back({"The order of the blocks decides",
                      "Shuffled, Coordinate is far ahead of PDA. With the independent draws that the theorem covers, "
                      "it falls behind PDA.",
                      "Gaussian, 1000×4000, 200 non-zeros",
                      GeneratorSpec{},
                      {pda, coordinate, {.solver = {.method = Method::Coordinate, .order = Order::Random}}}});
  examples.push_back(
      {"A matrix of zeros and ones",
       "The columns share a mean, which makes ‖A‖ large and the steps of PDA tiny. Each step of "
       "Coordinate depends on one column only, so it hardly notices.",
       "Entries 0 and 1, 200×800, 25 non-zeros",
       GeneratorSpec{.rows = 200, .cols = 800, .nonzeros = 25, .matrix = {.entries = MatrixEntries::Binary}},
       {pda, coordinate},
       TunedRace::kKind,
       false,
       true});
}

void addGeneralisations(std::vector<Example>& examples) {
  examples.push_back({"Coefficients that sum to zero",
                      "The lasso's fit is the smooth term h, which is taken by its gradient, and Ax = b only says Σx = "
                      "0. So no slack is needed. The error ends where the noise leaves it, and the gap closes.",
                      "A lasso of 150×400, 12 non-zeros, with noise",
                      GeneratorSpec::preset(ProblemKind::ZeroSum),
                      {{.solver = {.method = Method::Pda}},
                       {.solver = {.method = Method::Block}},
                       {.solver = {.method = Method::Coordinate}}}});
  const auto atOnce = [](Index count) {
    return Settings{.solver = {.method = Method::Coordinate, .blocksPerStep = count}};
  };
  examples.push_back(
      {"Many coordinates at once",
       "100 at once need hardly more epochs than one at a time, and can use every core. With all 4000 it is PDA.",
       "Gaussian, 1000×4000, 200 non-zeros",
       GeneratorSpec(),
       {atOnce(1), atOnce(100), atOnce(1000), atOnce(4000)}});
  const auto withRidge = [](double sigma, bool varies, bool neverRestarts = false) {
    return Settings{{.l2 = 0.3},
                    {.method = Method::Pda,
                     .steps = {.sigma = sigma},
                     .maxEpochs = 3000,
                     .accelerate = varies,
                     .neverRestarts = neverRestarts}};
  };
  examples.push_back(
      {"Steps that vary",
       "Watch the feasibility gap. From a σ that is far too small, fixed steps crawl. Varying steps fall on "
       "a straight line, which is their proved rate, and restarts bend it down. A fixed σ that was tuned still wins.",
       "Gaussian, 100×400, 6 non-zeros, with a ridge",
       GeneratorSpec{.rows = 100, .cols = 400, .nonzeros = 6, .seed = 1},
       {withRidge(1e-5, false), withRidge(1e-5, true, true), withRidge(1e-5, true), withRidge(1e-2, false)},
       {},
       false,
       true});
}

void addApplications(std::vector<Example>& examples) {
  const auto add = [&](const QString& title, const QString& watchFor, const QString& particulars,
                       const GeneratorSpec& spec, std::vector<Settings> runs) {
    examples.push_back({title, watchFor, particulars, spec, std::move(runs)});
  };
  const auto preset = &GeneratorSpec::preset;
  const auto by = [](Method method, double tolerance = SolverOptions().tolerance) {
    return Settings{.solver = {.method = method, .tolerance = tolerance}};
  };
  add("The lasso against the early stop",
      "The lasso's λ is the one of least error on its path, which takes the truth to find. The early stop is told "
      "nothing, and ends with the smaller error: it refits the entries that it has found, where the lasso shrinks "
      "them.",
      "Gaussian, 1000×4000, 50 non-zeros, with noise", preset(ProblemKind::Lasso),
      {{.model = {.lambda = kTunedLambda, .kind = ModelKind::Lasso}},
       {.model = {.kind = ModelKind::BasisPursuit}, .solver = {.method = Method::Block, .earlyStop = true}}});
  add("Spikes within a noise bound",
      "δ bounds the misfit. Drag its slider: each run begins at the last answer. Under the noise's own length, about "
      "32, spurious entries flood in.",
      "Gaussian, 1000×4000, 50 non-zeros, with noise", preset(ProblemKind::Bpdn),
      {by(Method::Auto), by(Method::Block)});
  add("Spikes from Fourier samples",
      "Each entry's real and imaginary parts enter and leave together. The stems show the modulus.",
      "256 of 1024 Fourier coefficients, 40 non-zeros", preset(ProblemKind::Complex),
      {by(Method::Auto), by(Method::Block)});
  add("Eight signals, one support",
      "200 measurements are too few for 70 non-zeros, so each right-hand side alone fails. Eight that share a support "
      "are "
      "recovered exactly.",
      "Gaussian, 200×800, 8 right-hand sides", preset(ProblemKind::SharedSupport), {{.model = {.joint = true}}, {}});
  add("Steps in noise",
      "Total variation flattens the noise and keeps the jumps. Auto solves a signal exactly in one epoch; watch PDA "
      "straighten it.",
      "1000 samples with 12 jumps", preset(ProblemKind::TotalVariation),
      {by(Method::Pda, 1e-6), by(Method::Auto, 1e-6)});
  add("Shapes in noise",
      "The grain goes within a few epochs, and the edges stay sharp. A larger λ rounds the corners and then swallows "
      "the faint shapes.",
      "A 256×256 image of 12 shapes", {.kind = ProblemKind::TotalVariation, .rows = 256, .cols = 256},
      {by(Method::Auto, 1e-6)});
  add("A linear program",
      "Variables settle on zero one by one while the violations shrink. The objective may pass below its optimum on "
      "the way, since x is not yet feasible.",
      "60 equations in 180 variables ≥ 0", preset(ProblemKind::LinearProgram),
      {by(Method::Auto, 1e-6), by(Method::Pda, 1e-6), by(Method::Block, 1e-6)});
  add("Moving mass at least cost",
      "The plan starts as a wide band along the cheap diagonal, and narrows to a curve. Auto ends by pivoting, which "
      "makes it exact.",
      "200 sources and 200 targets on a line", preset(ProblemKind::Transport), {by(Method::Auto, 1e-6)});
  add("Neighbours come to agree",
      "Each node hears only from its neighbours, yet the graph draws together at the median of all the points. With "
      "Block, one node moves at a time.",
      "61 nodes in the plane", preset(ProblemKind::Consensus), {by(Method::Block, 1e-4), by(Method::Pda, 1e-4)});
}

}  // namespace

const std::vector<Example>& gallery() {
  static const std::vector<Example> all = [] {
    std::vector<Example> examples;
    for (const Experiment& experiment : paperExperiments()) examples.push_back(exampleOf(experiment));
    addApplications(examples);
    addStudies(examples);
    addComparisons(examples);
    addGeneralisations(examples);
    examples.push_back(exampleOf(SignalExample::Picture, 0.3, "A 512×512 colour picture",
                                 "The run starts from plain interpolation, and sharpens the edges. Choose another "
                                 "prior to compare, or paint some damage."));
    examples.push_back(
        exampleOf(SignalExample::Sound, 0.3, "A second of sound",
                  "The strongest partials are found first. Zoom in to see the curve pass through the samples."));
    const Settings exactVariation{.model = {.kind = ModelKind::BasisPursuit, .prior = "isotropic-tv"},
                                  .solver = {.tolerance = kSignalTolerance}};
    examples.push_back(
        {"A phantom from 22 radial lines",
         "Zero filling is full of streaks, yet the image of least total variation is the phantom itself. Drag the "
         "slider to find how few lines will do.",
         "256×256 pixels, from 9% of k-space",
         SignalSource{.example = SignalExample::Phantom, .prior = "isotropic-tv", .pattern = SamplingPattern::Radial},
         {exactVariation}});
    examples.push_back({"Undoing a camera's shake",
                        "The Wiener filter rings around every edge, and total variation does not. Drag λ: too little "
                        "lets the noise in, and too much flattens the small shapes.",
                        "256×256 pixels, moved by 17 and with noise",
                        SignalSource{.example = SignalExample::Phantom,
                                     .noiseLevel = 3,
                                     .blurShape = BlurShape::Motion,
                                     .blurSize = 17,
                                     .blurAngle = 30,
                                     .blursFirst = true},
                        {{.solver = {.tolerance = kSignalTolerance}}}});
    // The most inviting come first, and the paper's larger sizes, which repeat its smaller ones, last.
    const QStringList leading{"A picture",
                              "A race to find spikes, 1000",
                              "A phantom",
                              "Where recovery",
                              "Undoing",
                              "The corner",
                              "Shapes",
                              "Why a run",
                              "Low rank plus outliers, 1000×500",
                              "Noisy data: when",
                              "Moving",
                              "A chord",
                              "Neighbours",
                              "Steps",
                              "A race on cosines, 1000"};
    std::ranges::stable_sort(examples, {}, [&](const Example& example) {
      const auto found =
          std::ranges::find_if(leading, [&](const QString& start) { return example.title.startsWith(start); });
      return std::pair(found - leading.begin(), example.title.contains(u'×'));
    });
    return examples;
  }();
  return all;
}

}  // namespace pdscope
