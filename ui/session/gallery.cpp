#include "ui/session/gallery.h"

#include "core/generate/experiments.h"
#include "core/studies/draws.h"
#include "core/studies/geometry.h"
#include "core/studies/phase_transition.h"
#include "core/studies/race.h"
#include "core/studies/step_plane.h"
#include "core/studies/width_sweep.h"
#include "ui/session/example_table.h"
#include "ui/text.h"

namespace pdscope {
namespace {

using Variants = std::vector<Example>;

Settings runOf(Method method, double tolerance = SolverOptions().tolerance) {
  return {.solver = {.method = method, .tolerance = tolerance}};
}

Example exampleOf(const Experiment& experiment, const QString& title, double pace) {
  GeneratorSpec draw = experiment.problem;
  draw.seed = experiment.typicalSeed;
  const GeneratorSpec spec = draw.resolved();
  // A race of four would take minutes.
  std::vector<Settings> runs = experiment.runs;
  std::erase_if(runs, [](const Settings& run) { return run.model.svd == SvdKind::Exact; });
  const bool isSplit = spec.kind == ProblemKind::RobustPca;
  const QString size = QString("%1×%2").arg(spec.rows).arg(spec.cols);
  return {.title = title,
          .watchFor = toQString(experiment.watchFor),
          .particulars = QString("%1 of the paper: %2, %3, %4 non-zeros")
                             .arg(toQString(experiment.group), toQString(labelOf(spec.kind)), size)
                             .arg(spec.nonzeros.value_or(0)),
          .origin = draw,
          .runs = runs,
          .pace = pace,
          .logarithmicX = spec.noise.value_or(Noise::None) != Noise::None,
          .countsSvds = isSplit,
          .corner = isSplit ? 40 : 0,
          .variant = spec.noise == Noise::Round      ? "Rounded data"
                     : spec.noise == Noise::Gaussian ? "Gaussian noise"
                                                     : size};
}

std::vector<Variants> papersExperiments() {
  const auto all = [](const std::vector<Experiment>& experiments, const QString& title, double pace) {
    Variants variants;
    for (const Experiment& experiment : experiments) variants.push_back(exampleOf(experiment, title, pace));
    return variants;
  };
  const auto noisy = [](ProblemKind kind) {
    return std::vector{noisyExperiment(kind, Noise::Gaussian), noisyExperiment(kind, Noise::Round)};
  };
  Variants splits = all(robustPcaExperiments(), "Low rank plus outliers", kInfinity);
  // At the paper's ranks, L looks like noise.
  splits.insert(splits.begin(),
                {.title = splits[0].title,
                 .watchFor = "M is a checked pattern with scattered outliers. The run separates the pattern L from the "
                             "outliers S. The SVDs are the cost, and Block needs fewer of them than PDA.",
                 .particulars = "A small case of the paper's Table 3: 60×60, rank 2",
                 .origin = GeneratorSpec{.kind = ProblemKind::RobustPca, .rows = 60, .cols = 60, .rank = 2},
                 .runs = {runOf(Method::Pda, 1e-6), runOf(Method::Block, 1e-6)},
                 .pace = 30,
                 .countsSvds = true,
                 .variant = "60×60"});
  return {all(tableExperiments(ProblemKind::Gaussian), "A race to find spikes", 120),
          all(tableExperiments(ProblemKind::Dct), "A race on cosines", 60),
          all(noisy(ProblemKind::Gaussian), "Noisy data: when to stop", 120),
          all(noisy(ProblemKind::LowRank), "Noisy data with no exact fit", 120),
          all({noisyExperiment(ProblemKind::SmoothSignal, Noise::Gaussian)}, "A smooth wave in noise", 120),
          splits};
}

Variants signalsToRestore() {
  const Settings usual = runOf(Method::Auto, kSignalTolerance);
  const Settings exactVariation{.model = {.kind = ModelKind::BasisPursuit, .prior = "isotropic-tv"},
                                .solver = usual.solver};
  return {
      {"A picture from 30% of its pixels",
       "The run starts from plain interpolation, and sharpens the edges. Choose another prior to compare, or paint "
       "some damage.",
       "A 512×512 colour picture",
       SignalSource{.example = SignalExample::Picture, .keep = 0.3},
       {usual}},
      {"A phantom from 22 radial lines",
       "Filling the missing frequencies with zeros leaves streaks. The image of least total variation is the phantom "
       "itself. Drag the Lines slider to find how few will do.",
       "256×256 pixels, from 9% of k-space",
       SignalSource{.example = SignalExample::Phantom, .prior = "isotropic-tv", .pattern = SamplingPattern::Radial},
       {exactVariation}},
      {"A slice from 30 X-ray views",
       "With so few views, filtered back-projection is full of streaks, and total variation is not. Drag the number of "
       "views, the arc or the axis, or press Race.",
       "256×256 pixels, with noise in the sinogram",
       SignalSource{.example = SignalExample::Phantom, .noiseLevel = 20, .views = 30},
       {usual}},
      {"Undoing a camera's shake",
       "The Wiener filter leaves ripples around every edge, and total variation does not. Drag λ: too little lets the "
       "noise in, and too much flattens the small shapes.",
       "256×256 pixels, smeared over 17 pixels, with noise",
       SignalSource{.example = SignalExample::Phantom,
                    .noiseLevel = 3,
                    .blurShape = BlurShape::Motion,
                    .blurSize = 17,
                    .blurAngle = 30,
                    .blursFirst = true},
       {usual}},
      {"A chord from 30% of its samples",
       "The run fills in the missing samples far better than straight lines would. Zoom in to see the curve pass "
       "through the known ones, or listen to it.",
       "A second of sound",
       SignalSource{.example = SignalExample::Sound, .keep = 0.3},
       {usual}},
      {"Shapes in noise",
       "The grain goes within a few epochs, and the edges stay sharp. A larger λ rounds the corners, and then removes "
       "the faint shapes.",
       "A 256×256 image of 12 shapes",
       GeneratorSpec{.kind = ProblemKind::TotalVariation, .rows = 256, .cols = 256},
       {runOf(Method::Auto, 1e-6)},
       15},
      {"Steps in noise",
       "Total variation flattens the noise and keeps the jumps. Auto solves this exactly in one epoch, so watch PDA.",
       "1000 samples with 12 jumps",
       GeneratorSpec::preset(ProblemKind::TotalVariation),
       {runOf(Method::Pda, 1e-6), runOf(Method::Auto, 1e-6)},
       60}};
}

Example smallStudy(const QString& title, const QString& watchFor, std::vector<Settings> runs, StudyKind study) {
  return {title,
          watchFor,
          "Gaussian, 100×400, 15 non-zeros",
          GeneratorSpec{.rows = 100, .cols = 400, .nonzeros = 15, .seed = 1},
          std::move(runs),
          120,
          study};
}

constexpr Index kSmallBlock = 10;

Variants explanations() {
  const Settings block{.solver = {.method = Method::Block, .blockWidth = kSmallBlock}};
  const Settings coordinate = runOf(Method::Coordinate);
  return {{.title = "Why a run stalls: the dual view",
           .watchFor = "One entry of this signal is tiny, and the error stays flat while it is missing. Its red ring "
                       "creeps toward the bound. When it gets there, the entry joins x and the error falls again.",
           .particulars = "Gaussian, 100×400, 15 non-zeros",
           .origin = GeneratorSpec{.rows = 100, .cols = 400, .nonzeros = 15, .seed = 24},
           .runs = {coordinate},
           .pace = 120,
           .showsDual = true},
          smallStudy("Where recovery works",
                     "Under the curve almost every signal is recovered, and above it almost none. Click a cell on each "
                     "side to see a run succeed and fail.",
                     {coordinate}, PhaseTransition::kKind),
          smallStudy("The corner of the ℓ1 ball",
                     "The smallest ℓ1 ball that reaches the line Ax = b touches it at a corner, where x is sparse. "
                     "Drag the two dots on the line.",
                     {coordinate}, Geometry::kKind),
          smallStudy("The plane of σ and τ",
                     "The line is the limit that the theorem sets on the steps, and the quickest runs lie along it. "
                     "Far beyond it, runs diverge.",
                     {block}, StepPlane::kKind),
          smallStudy("How wide a block?",
                     "Narrow blocks need the fewest epochs, because they allow longer steps. With one block as wide as "
                     "A, the method is PDA.",
                     {block}, WidthSweep::kKind)};
}

Variants comparisons() {
  const Settings pda = runOf(Method::Pda);
  const Settings coordinate = runOf(Method::Coordinate);
  const auto atOnce = [](Index count) {
    return Settings{.solver = {.method = Method::Coordinate, .blocksPerStep = count}};
  };
  const auto withRidge = [](double sigma, bool varies, bool neverRestarts = false) {
    return Settings{{.l2 = 0.3},
                    {.method = Method::Pda,
                     .steps = {.sigma = sigma},
                     .maxEpochs = 3000,
                     .accelerate = varies,
                     .neverRestarts = neverRestarts}};
  };
  return {
      {"The order of the blocks decides",
       "With its coordinates shuffled, Coordinate is far ahead of PDA. With the independent draws that the theorem "
       "covers, it falls behind PDA.",
       "Gaussian, 1000×4000, 200 non-zeros",
       GeneratorSpec{},
       {pda, coordinate, {.solver = {.method = Method::Coordinate, .order = Order::Random}}},
       250},
      {.title = "A matrix of zeros and ones",
       .watchFor = "The columns share a mean, which makes ‖A‖ large and the steps of PDA tiny. Each step of Coordinate "
                   "depends on one column only, so it is hardly slowed.",
       .particulars = "Entries 0 and 1, 200×800, 25 non-zeros",
       .origin = GeneratorSpec{.rows = 200, .cols = 800, .nonzeros = 25, .matrix = {.entries = MatrixEntries::Binary}},
       .runs = {pda, coordinate},
       .study = TunedRace::kKind,
       .logarithmicX = true},
      smallStudy("One run is not enough",
                 "The smallest non-zero of a random problem decides how long it takes, so the bands are wide. The "
                 "medians of the methods keep their order.",
                 {pda, {.solver = {.method = Method::Block, .blockWidth = kSmallBlock}}, coordinate}, ManyDraws::kKind),
      {"Many coordinates at once",
       "Moving 100 coordinates at once needs hardly more epochs than one at a time, and can use every core. With all "
       "4000 at once, the method is PDA.",
       "Gaussian, 1000×4000, 200 non-zeros",
       GeneratorSpec(),
       {atOnce(1), atOnce(100), atOnce(1000), atOnce(4000)},
       120},
      {.title = "Steps that vary",
       .watchFor = "Watch the feasibility gap. With a σ that is far too small, fixed steps crawl. Varying steps do "
                   "better, and restarts better still. A fixed σ that was tuned beats them all.",
       .particulars = "Gaussian, 100×400, 6 non-zeros, with a ridge",
       .origin = GeneratorSpec{.rows = 100, .cols = 400, .nonzeros = 6, .seed = 1},
       .runs = {withRidge(1e-5, false), withRidge(1e-5, true, true), withRidge(1e-5, true), withRidge(1e-2, false)},
       .pace = 500,
       .logarithmicX = true},
      {"Coefficients that sum to zero",
       "This lasso has the constraint Σx = 0, and the methods take its data fit by the gradient. All three meet the "
       "constraint and reach the same optimum. The noise keeps the signal error from falling further.",
       "A lasso of 150×400, 12 non-zeros, with noise",
       GeneratorSpec::preset(ProblemKind::ZeroSum),
       {pda, runOf(Method::Block), coordinate},
       500}};
}

Variants otherProblems() {
  const auto preset = &GeneratorSpec::preset;
  Settings transport = runOf(Method::Pda, 1e-6);
  transport.solver.maxEpochs = 500;
  return {{"A model from a table",
           "Only 4 of these 30 columns affect the yield. Cross-validation chooses the penalty α, and the model finds "
           "the four. Drag α to make the model simpler or richer.",
           "A simulated table of 200 fields",
           exampleTable(),
           {runOf(Method::Auto)}},
          {"The lasso",
           "The lasso allows for noise, and λ sets how sparse x is. All three methods reach the same optimum. Drag λ: "
           "a small one lets spurious entries in, and a large one shrinks the true ones.",
           "Gaussian, 1000×4000, 50 non-zeros, with noise",
           preset(ProblemKind::Lasso),
           {runOf(Method::Auto), runOf(Method::Pda), runOf(Method::Block)},
           60},
          {"Spikes within a noise bound",
           "δ bounds the misfit ‖Ax − b‖. Drag its slider. The noise has a length of about 32, and with a δ under "
           "that, many spurious entries come in.",
           "Gaussian, 1000×4000, 50 non-zeros, with noise",
           preset(ProblemKind::Bpdn),
           {runOf(Method::Auto), runOf(Method::Block)},
           60},
          {"Spikes from Fourier samples",
           "A complex signal is recovered exactly from a quarter of its Fourier coefficients. The stems show the "
           "modulus of each entry.",
           "256 of 1024 Fourier coefficients, 40 non-zeros",
           preset(ProblemKind::Complex),
           {runOf(Method::Auto), runOf(Method::Block)},
           15},
          {"Eight signals, one support",
           "200 measurements are too few for 70 non-zeros, so each signal fails when it is solved alone. Solved "
           "together, with their non-zeros in the same places, all eight are recovered exactly.",
           "Gaussian, 200×800, 8 right-hand sides",
           preset(ProblemKind::SharedSupport),
           {{.model = {.joint = true}}, {}},
           30},
          {"A linear program",
           "Variables settle on zero one by one, while the violation of the equations shrinks. The objective may pass "
           "below its optimum on the way, since x is not yet feasible.",
           "60 equations in 180 variables ≥ 0",
           preset(ProblemKind::LinearProgram),
           {runOf(Method::Auto, 1e-6), runOf(Method::Pda, 1e-6), runOf(Method::Block, 1e-6)},
           500},
          {"Moving mass at least cost",
           "PDA's plan starts as a wide band along the cheap diagonal, and narrows toward a curve. Select Auto to see "
           "the exact plan.",
           "200 sources and 200 targets on a line",
           preset(ProblemKind::Transport),
           {transport, runOf(Method::Auto, 1e-6)},
           60},
          {"Neighbours come to agree",
           "Each node hears only from its neighbours, yet all of them gather at the median of the points. With Block, "
           "one node moves at a time.",
           "61 nodes in the plane",
           preset(ProblemKind::Consensus),
           {runOf(Method::Block, 1e-3), runOf(Method::Pda, 1e-3)},
           120}};
}

}  // namespace

const ProblemOrigin& Example::readyOrigin() const {
  if (std::holds_alternative<ProblemSource>(origin)) writeExampleTable();
  return origin;
}

const std::vector<GalleryEntry>& gallery() {
  static const std::vector<GalleryEntry> all = [] {
    std::vector<GalleryEntry> entries;
    const auto add = [&entries](const QString& heading, const Variants& examples) {
      for (const Example& example : examples) entries.push_back({heading, {example}});
    };
    add("Pictures and sound", signalsToRestore());
    for (const Variants& variants : papersExperiments()) entries.push_back({"The paper's experiments", variants});
    add("How it works", explanations());
    add("Comparing methods", comparisons());
    add("Other problems", otherProblems());
    return entries;
  }();
  return all;
}

}  // namespace pdscope
