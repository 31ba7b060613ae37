#include "core/arrays/signal.h"

#include <set>

#include "core/arrays/column_types.h"
#include "core/arrays/series_rows.h"
#include "core/base/error.h"
#include "core/base/random.h"
#include "core/base/text.h"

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
  Signal signal{.extent = extentOf(array, layout, notes),
                .samples = values->reshaped(),
                .shape = array.shape,
                .channelNames = array.columnNames,
                .textColumns = array.textColumns};
  if (array.places && (array.rows() > 1 || array.cols() == 1)) restoreAbsentRows(signal, array.blankRows, notes);
  return signal;
}

Array Signal::toArray(std::string name) const {
  Indices axes = shape;
  if (axes.empty()) {
    axes = {extent.height};
    if (isImage()) axes.push_back(extent.width);
    if (extent.channels > 1) axes.insert(extent.isVolume ? axes.begin() + sliceAxis : axes.end(), extent.channels);
  }
  const auto inOrder = [&](const Vector& values) {
    Matrix ordered = values.reshaped(axes[0], values.size() / axes[0]);
    if (!extent.isVolume || sliceAxis == 2) return ordered;
    const Index run = sliceAxis == 0 ? 1 : extent.height;
    for (Index i = 0; i < values.size(); ++i)
      ordered(i % run + run * (i / extent.area() + extent.channels * (i % extent.area() / run))) = values[i];
    return ordered;
  };
  Array array = Array::ofMatrix(std::move(name), inOrder(samples));
  if (imaginary.size() > 0) array.imaginary = std::make_shared<const Matrix>(inOrder(imaginary));
  array.shape = std::move(axes);
  array.columnNames = channelNames;
  array.textColumns = textColumns;
  return array;
}

Index Signal::timeChannels() const {
  const Index length = extent.height;
  if (medium != Medium::Numbers || isImage() || extent.channels < 2 || length < 3) return 0;
  return isAxis(samples.head(length)) ? 1 : 0;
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
  for (Index k = 0; const TextColumn& column : signal.textColumns) {
    std::vector<std::string> lines{fmt::to_string(column.before), column.name};
    lines.insert(lines.end(), column.cells->begin(), column.cells->end());
    members.push_back(Array::ofLines(fmt::format("sample_text_{}", ++k), std::move(lines)));
  }
  if (const Indices& rows = signal.fileRows; !rows.empty())
    members.push_back(
        Array::ofVector("sample_file_rows", Eigen::VectorX<Index>::Map(rows.data(), std::ssize(rows)).cast<double>()));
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
  const auto addText = [&](Index before, std::span<const std::string> lines) {
    if (std::ssize(lines) != samples.rows() + 1 || before < 0 || before > samples.cols()) return;
    const auto cells = std::make_shared<const std::vector<std::string>>(lines.begin() + 1, lines.end());
    signal.textColumns.push_back({lines[0], typeOfText(*cells), before, cells});
  };
  if (const Array* names = dataset.find("sample_rows")) addText(0, names->lines());
  for (Index k = 1; const Array* column = dataset.find(fmt::format("sample_text_{}", k)); ++k) {
    const std::vector<std::string> lines = column->lines();
    if (!lines.empty()) addText(std::strtol(lines[0].c_str(), nullptr, 10), std::span(lines).subspan(1));
  }
  if (const Array* stored = dataset.find("sample_file_rows")) {
    Vector rows = stored->dense(progress)->reshaped();
    const Index count = signal.extent.height;
    const bool fits = !signal.isImage() && rows.size() == count &&
                      (rows.array() >= 0 && rows.array() < static_cast<double>(count)).all();
    if (fits) signal.fileRows.assign(rows.begin(), rows.end());
    if (std::ssize(std::set(signal.fileRows.begin(), signal.fileRows.end())) != count)
      throw InputError("{}: sample_file_rows is damaged", dataset.path.string());
  }
  return signal;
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
