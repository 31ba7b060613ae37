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
  if (layout == Signal::Layout::Volume && (array.shape.size() != 3 || array.shape[1] < 2))
    throw InputError("{} is {}, but a volume has three axes", array.name, array.shapeText());
  if (array.shape.size() == 3) return {rows, array.shape[1], array.shape[2], layout == Signal::Layout::Volume};
  if (rows == 1 || cols == 1) return {rows * cols, 1, 1};
  if (layout == Signal::Layout::Guess) {
    const auto isWord = [](const std::string& name) {
      return name.find_first_not_of("0123456789") != std::string::npos;
    };
    layout = cols <= kMostGuessedChannels || std::ranges::any_of(array.columnNames, isWord) ? Signal::Layout::Channels
                                                                                            : Signal::Layout::Image;
    notes.push_back(
        layout == Signal::Layout::Image
            ? fmt::format("Took the {} array as an image, not as a channel a column (--layout).", array.shapeText())
            : fmt::format("Took the {} columns as channels, not as an image (--layout).", cols));
  }
  return layout == Signal::Layout::Image ? Extent{rows, cols, 1} : Extent{rows, 1, cols};
}

Array withBlankRowsAsGaps(const Array& table, const Matrix& values) {
  std::vector<std::string> names(table.rowNames.empty() ? 0 : table.rowNames.size() + table.blankRows.size());
  if (!names.empty()) names[0] = table.rowNames[0];
  Matrix all = Matrix::Constant(values.rows() + std::ssize(table.blankRows), values.cols(), kNaN);
  for (Index row = 0; row < values.rows(); ++row) {
    const Index place = row + (std::ranges::upper_bound(table.blankRows, row) - table.blankRows.begin());
    all.row(place) = values.row(row);
    if (!names.empty()) names[place + 1] = table.rowNames[row + 1];
  }
  Array array = Array::ofMatrix(table.name, std::move(all));
  array.shape.resize(table.shape.size());
  array.columnNames = table.columnNames;
  array.rowNames = std::move(names);
  return array;
}

// All but the times.
Matrix::MapType byChannel(Signal& signal) {
  const Extent& extent = signal.extent;
  return Eigen::Map<Matrix>(signal.samples.data() + signal.timeChannels() * extent.area(), extent.area(),
                            extent.channels - signal.timeChannels());
}

}  // namespace

Signal Signal::of(const Array& array, Layout layout, std::vector<std::string>& notes, Progress& progress) {
  const Array::Dense values = array.dense(progress);
  if (array.imaginary)
    throw InputError("{} is complex, and a signal must be real. For k-space, use --fourier", array.name);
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
          .channelNames = array.columnNames,
          .rowNames = array.rowNames};
}

Array Signal::toArray(std::string name) const {
  Indices axes = shape;
  if (axes.empty()) {
    axes = {extent.height};
    if (isImage()) axes.push_back(extent.width);
    if (extent.channels > 1) axes.push_back(extent.channels);
  }
  Array array = Array::ofMatrix(std::move(name), samples.reshaped(axes[0], samples.size() / axes[0]));
  if (imaginary.size() > 0)
    array.imaginary = std::make_shared<const Matrix>(imaginary.reshaped(axes[0], samples.size() / axes[0]));
  array.shape = std::move(axes);
  array.columnNames = channelNames;
  array.rowNames = rowNames;
  return array;
}

Index Signal::timeChannels() const {
  const Index length = extent.height;
  if (medium != Medium::Numbers || isImage() || extent.channels < 2 || length < 3) return 0;
  return (samples.segment(1, length - 1).array() > samples.head(length - 1).array()).all() ? 1 : 0;
}

double Signal::peak() const {
  if (medium == Medium::Picture) return std::exp2(bits) - 1;
  return samples.maxCoeff<Eigen::PropagateNumbers>() - samples.minCoeff<Eigen::PropagateNumbers>();
}

std::string Signal::description() const {
  if (extent.isVolume) return fmt::format("{}×{}×{} voxels", extent.height, extent.width, extent.channels);
  std::string text = isImage() ? fmt::format("{}×{} {}pixels", extent.height, extent.width, isColour() ? "colour " : "")
                               : withThousands(extent.height) + " samples";
  if (medium == Medium::Sound) text += fmt::format(" at {} Hz", sampleRate);
  if (extent.channels > 1 && !isColour()) text += fmt::format(" in {} channels", extent.channels);
  return text;
}

std::vector<Array> membersOf(const Signal& signal, std::string name) {
  const Vector format{{signal.extent.isVolume ? 2.0
                       : signal.isImage()     ? 1.0
                                              : 0.0,
                       1.0 * signal.bits, 1.0 * signal.sampleRate}};
  std::vector<Array> members{signal.toArray(std::move(name)), Array::ofVector("sample_format", format),
                             Array::ofText("sample_medium", std::string(nameOf(signal.medium)))};
  for (Index c = 0; const std::string& channel : signal.channelNames) {
    members.push_back(Array::ofText(fmt::format("sample_name_{}", ++c), channel));
  }
  if (!signal.rowNames.empty()) members.push_back(Array::ofLines("sample_rows", signal.rowNames));
  return members;
}

Signal storedSignal(const Dataset& dataset, std::string_view name, Progress& progress) {
  const Vector format = dataset.pick("sample_format").dense(progress)->reshaped();
  if (format.size() != 3 || !(std::abs(format[1]) <= 64 && format[2] >= 0 && format[2] < 2e9)) {
    throw InputError("{}: sample_format is damaged", dataset.path.string());
  }
  std::vector<std::string> notes;
  const Array& samples = dataset.pick(name);
  Signal signal = Signal::of(samples,
                             format[0] == 2   ? Signal::Layout::Volume
                             : format[0] != 0 ? Signal::Layout::Image
                                              : Signal::Layout::Channels,
                             notes, progress);
  signal.medium = dataset.choice<Signal::Medium>("sample_medium");
  signal.bits = static_cast<int>(format[1]);
  signal.sampleRate = static_cast<int>(format[2]);
  while (const Array* channel = dataset.find(fmt::format("sample_name_{}", signal.channelNames.size() + 1))) {
    signal.channelNames.push_back(dataset.text(channel->name));
  }
  if (std::ssize(signal.channelNames) != samples.cols()) signal.channelNames.clear();
  if (const Array* names = dataset.find("sample_rows")) signal.rowNames = names->lines();
  return signal;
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
  for (Index i = signal.timeChannels() * extent.area(); i < signal.samples.size(); ++i) {
    const double mark = eachChannel ? std::abs(mask.samples[i]) : marks.row(i % extent.area()).cwiseAbs().maxCoeff();
    if ((mark > threshold) == marksMissing) signal.samples[i] = kNaN;
  }
}

void keepAtRandom(Signal& signal, double fraction, std::uint64_t seed) {
  if (!(fraction > 0 && fraction <= 1))
    throw InputError("the fraction to keep must be over 0 and at most 1, not {:g}", fraction);
  const Index area = signal.extent.isVolume ? signal.extent.size() : signal.extent.area();
  const Index kept = std::max<Index>(1, std::llround(fraction * area));
  auto channels = signal.extent.isVolume ? Matrix::MapType(signal.samples.data(), area, 1) : byChannel(signal);
  for (const Index place : Random(seed).choose(area - kept, area)) channels.row(place).setConstant(kNaN);
}

void addNoise(Signal& signal, double level, std::uint64_t seed) {
  if (!(level >= 0 && level < kInfinity)) throw InputError("the noise level must be 0 or more, not {:g}", level);
  Random random(seed, 1);
  for (double& sample : signal.samples.tail(byChannel(signal).size())) sample += level * random.normal();
}

Fidelity fidelityOf(const Signal& original, double distance) {
  const double reference =
      original.isImage()
          ? original.peak() * std::sqrt(original.samples.size())
          : original.samples.tail(original.samples.size() - original.timeChannels() * original.extent.area()).norm();
  return {original.isImage() ? "PSNR" : "SNR", 20 * std::log10(reference / distance)};
}

}  // namespace pdscope
