#include "core/signals/signal.h"

#include "core/base/error.h"
#include "core/base/random.h"
#include "core/solver/report.h"

namespace pdscope {
namespace {

constexpr Index kMostGuessedChannels = 8;

Extent extentOf(const Array& array, Signal::Layout layout, std::vector<std::string>& notes) {
  const Index rows = array.rows();
  const Index cols = array.cols();
  if (array.shape.size() == 3) return {rows, array.shape[1], array.shape[2]};
  if (rows == 1 || cols == 1) return {rows * cols, 1, 1};
  if (layout == Signal::Layout::Guess) {
    layout = cols <= kMostGuessedChannels ? Signal::Layout::Channels : Signal::Layout::Image;
    notes.push_back(layout == Signal::Layout::Image
                        ? fmt::format("Took the {} array as an image, not as a channel a column.", array.shapeText())
                        : fmt::format("Took the {} columns as channels, not as an image.", cols));
  }
  return layout == Signal::Layout::Image ? Extent{rows, cols, 1} : Extent{rows, 1, cols};
}

Array withBlankRowsAsGaps(const Array& table, const Matrix& values) {
  Matrix all = Matrix::Constant(values.rows() + std::ssize(table.blankRows), values.cols(), kNaN);
  for (Index row = 0; row < values.rows(); ++row) {
    all.row(row + (std::ranges::upper_bound(table.blankRows, row) - table.blankRows.begin())) = values.row(row);
  }
  Array array = Array::ofMatrix(table.name, std::move(all));
  array.shape.resize(table.shape.size());
  array.columnNames = table.columnNames;
  return array;
}

auto byChannel(Signal& signal) { return signal.samples.reshaped(signal.extent.area(), signal.extent.channels); }

}  // namespace

Signal Signal::of(const Array& array, Layout layout, std::vector<std::string>& notes, Progress& progress) {
  const Array::Dense values = array.dense(progress);
  if (array.imaginary) throw InputError("{} is complex, and only real signals can be recovered", array.name);
  if (array.shape.size() > 3 || values->size() == 0) {
    throw InputError("{} is {}, but a signal has from one to three axes, none empty", array.name, array.shapeText());
  }
  if (!array.blankRows.empty()) {
    std::erase_if(notes, [](const std::string& note) { return note.starts_with("Blank rows"); });
    notes.push_back(fmt::format("Blank rows were taken as missing samples: {}.", array.blankRows.size()));
    return of(withBlankRowsAsGaps(array, *values), layout, notes, progress);
  }
  return {.extent = extentOf(array, layout, notes),
          .samples = values->reshaped(),
          .shape = array.shape,
          .channelNames = array.columnNames};
}

Array Signal::toArray(std::string name) const {
  Indices axes = shape;
  if (axes.empty()) {
    axes = {extent.height};
    if (isImage()) axes.push_back(extent.width);
    if (extent.channels > 1) axes.push_back(extent.channels);
  }
  Array array = Array::ofMatrix(std::move(name), samples.reshaped(axes[0], samples.size() / axes[0]));
  array.shape = std::move(axes);
  array.columnNames = channelNames;
  return array;
}

double Signal::peak() const {
  if (medium == Medium::Picture) return std::exp2(bits) - 1;
  return samples.maxCoeff<Eigen::PropagateNumbers>() - samples.minCoeff<Eigen::PropagateNumbers>();
}

std::string Signal::description() const {
  std::string text = isImage() ? fmt::format("{}×{} {}image", extent.width, extent.height, isColour() ? "colour " : "")
                               : withThousands(extent.height) + " samples";
  if (medium == Medium::Sound) text += fmt::format(" at {} Hz", sampleRate);
  if (extent.channels > 1 && !isColour()) text += fmt::format(" in {} channels", extent.channels);
  return text;
}

void applyMask(Signal& signal, const Signal& mask, bool marksMissing) {
  const Extent& extent = signal.extent;
  const bool sameSize = mask.extent.height == extent.height && mask.extent.width == extent.width;
  if (!sameSize || (mask.extent.channels != extent.channels && mask.extent.channels != 1 && !mask.isColour())) {
    throw InputError("the mask is {}, but the signal is {}", mask.description(), signal.description());
  }
  // A painted mask has soft edges, and a JPEG's black is not quite black.
  const double threshold = mask.medium == Signal::Medium::Picture ? mask.peak() / 2 : 0;
  const bool eachChannel = mask.extent.channels == extent.channels && mask.medium != Signal::Medium::Picture;
  const auto marks = mask.samples.reshaped(extent.area(), mask.extent.channels);
  for (Index i = 0; i < signal.samples.size(); ++i) {
    const double mark = eachChannel ? std::abs(mask.samples[i]) : marks.row(i % extent.area()).cwiseAbs().maxCoeff();
    if ((mark > threshold) == marksMissing) signal.samples[i] = kNaN;
  }
}

void keepAtRandom(Signal& signal, double fraction, std::uint64_t seed) {
  if (!(fraction > 0 && fraction <= 1))
    throw InputError("the fraction to keep must be over 0 and at most 1, not {:g}", fraction);
  const Index area = signal.extent.area();
  const Index kept = std::max<Index>(1, std::llround(fraction * area));
  for (const Index place : Random(seed).choose(area - kept, area)) byChannel(signal).row(place).setConstant(kNaN);
}

void addNoise(Signal& signal, double level, std::uint64_t seed) {
  if (!(level >= 0 && level < kInfinity)) throw InputError("the noise level must be 0 or more, not {:g}", level);
  Random random(seed, 1);
  for (double& sample : signal.samples) sample += level * random.normal();
}

Fidelity fidelityOf(const Signal& original, double distance) {
  const double reference =
      original.isImage() ? original.peak() * std::sqrt(original.samples.size()) : original.samples.norm();
  return {original.isImage() ? "PSNR" : "SNR", 20 * std::log10(reference / distance)};
}

}  // namespace pdscope
