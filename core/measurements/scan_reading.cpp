#include "core/measurements/scan_reading.h"

#include <charconv>

#include "core/arrays/array_checks.h"
#include "core/base/memory.h"
#include "core/base/random.h"
#include "core/base/text.h"
#include "core/operators/projector.h"
#include "core/signals/examples.h"
#include "core/signals/scan_checks.h"

namespace pdscope {
namespace {

constexpr Index kViewsOfExample = 40;
constexpr double kHalfTurn = 180;

// Frames of the detector, as the columns of a Sinogram. The array is frame × column, or frame × slice × column.
struct DetectorFrames {
  Matrix values;
  Index slices = 1;

  Index count() const { return values.cols() / slices; }
};

DetectorFrames framesOf(const Array& array, std::string_view role, Progress& progress) {
  Array folded = array;
  folded.shape = {array.rows(), array.cols()};
  requireRealNumbers(folded, role);
  if (array.shape.size() > 3 || array.rows() * array.cols() == 0)
    throw InputError("{} is {}, but it must be angle × column, or angle × slice × column", role, array.shapeText());
  const Array::Dense stored = array.dense(progress);
  if (array.cols() == 1) return {*stored};
  const Index slices = array.shape.size() == 3 ? array.shape[1] : 1;
  Matrix values(array.cols() / slices, array.rows() * slices);
  for (Index slice = 0; slice < slices; ++slice)
    for (Index view = 0; view < array.rows(); ++view)
      for (Index column = 0; column < values.rows(); ++column)
        values(column, view * slices + slice) = (*stored)(view, column * slices + slice);
  return {std::move(values), slices};
}

class ScanReader {
 public:
  ScanReader(const SignalSource& source, SignalReader& reader)
      : source_(source),
        reader_(reader),
        isExchange_(!source.example && reader.formatOf(source.signal) == SignalReader::Format::DataExchange) {}

  Scan read() {
    if (source_.mask || !source_.damage.empty())
      throw InputError("a scan takes no mask or damage. Set the values that are missing to NaN");
    Scan scan = source_.example || source_.views ? projected() : measured();
    Sinogram& sinogram = scan.sinogram;
    const Index given = sinogram.viewCount();
    sinogram = sinogram.withViews(viewsToUse(sinogram));
    scan.shareOfViews = static_cast<double>(sinogram.viewCount()) / static_cast<double>(given);
    requireSoundScan(sinogram.scan);
    if (source_.noiseLevel) {
      Vector noise(sinogram.values.size());
      Random(source_.seed).fillNormal(noise);
      sinogram.values.reshaped() += *source_.noiseLevel * noise;
    }
    if (source_.truth && sinogram.scan.slices > 1) throw InputError("--truth is for a scan of one slice");
    if (source_.truth) scan.original = reader_.signalAt(*source_.truth, Signal::Layout::Image);
    return scan;
  }

 private:
  // The pages of a TIFF stack are its frames.
  Array arrayAt(const ArrayLocation& location) {
    if (reader_.formatOf(location) != SignalReader::Format::Media) return reader_.arrayAt(location);
    Signal picture = reader_.signalAt(location, Signal::Layout::Guess);
    if (picture.extent.channels > 1 && !picture.extent.isVolume)
      throw InputError("{} has colours or channels, but a scan is grey", location.text());
    picture.shape.clear();
    picture.sliceAxis = 0;
    return picture.toArray({});
  }

  // From the file that the user named, or else from the Data Exchange file.
  std::optional<Array> partAt(const std::optional<ArrayLocation>& given, const char* member) {
    if (given) return arrayAt(*given);
    try {
      return isExchange_ ? std::optional(reader_.arrayAt({source_.signal.path, member})) : std::nullopt;
    } catch (const InputError&) {
      return std::nullopt;  // the format makes these optional
    }
  }

  ScanGeometry geometryFor(Index side, Index slices, Index views) {
    ScanGeometry scan{side, slices, anglesFor(views, side),
                      source_.axis.value_or(std::floor(static_cast<double>(side) / 2))};
    if (source_.fan.empty()) return scan;
    const auto numberIn = [](std::string_view text) {
      text = withoutOuterSpace(text);
      double value = 0;
      return std::from_chars(text.begin(), text.end(), value).ptr == text.end() ? value : 0;
    };
    const std::string_view distances = source_.fan;
    if (const std::size_t comma = distances.find(','); comma != std::string_view::npos) {
      scan.sourceToAxis = numberIn(distances.substr(0, comma));
      scan.sourceToDetector = numberIn(distances.substr(comma + 1));
    }
    if (!(scan.sourceToAxis > 0 && scan.sourceToDetector > 0))
      throw InputError("--fan must be two distances with a comma between, such as 2053,2769, and not \"{}\"",
                       source_.fan);
    return scan;
  }

  Vector anglesFor(Index views, Index side) {
    const std::optional<Array> given = partAt(source_.angles, "theta");
    hasOwnAngles_ = given.has_value();
    if (!given) return Vector::LinSpaced(views + 1, 0, source_.arc.value_or(kHalfTurn)).head(views);
    Vector angles = finiteVector(*given, "the array of angles", reader_.progress);
    if (angles.size() != views)
      throw InputError("there are {} angles, but the sinogram has {} rows, and needs one for each angle{}",
                       angles.size(), views,
                       angles.size() == side ? ". It has that many columns, so it seems to be transposed" : "");
    const double span = angles.maxCoeff() - angles.minCoeff();
    if (span > 6.3 || span == 0) return angles;
    if (source_.angles && !(isExchange_ && source_.angles->path == source_.signal.path))
      throw InputError("the angles span only {:.3g}, so they look like radians. Give them in degrees", span);
    reader_.notes.push_back(fmt::format("The angles in the file span {:.3g}, so they were taken as radians.", span));
    return angles * (kHalfTurn / std::numbers::pi);
  }

  Scan projected() {
    Signal image =
        source_.example ? exampleSignal(*source_.example) : reader_.signalAt(source_.signal, Signal::Layout::Image);
    const Index side = image.extent.height;
    if (image.extent != Extent{side, side, 1} || !image.samples.allFinite())
      throw InputError("views are taken of a square grey image without gaps, and this is {}", image.description());
    const ScanGeometry stated = geometryFor(side, 1, source_.views.value_or(kViewsOfExample));
    requireSoundScan(stated);
    // The scanner's own axis is in the middle, so that another one shows what a wrong axis does.
    ScanGeometry actual = stated;
    actual.axis = std::floor(static_cast<double>(side) / 2);
    const Projector projector(actual);
    image.samples = projector.withinDisc(image.samples);
    return {{stated, projector.product(image.samples).reshaped(side, stated.degrees.size())}, std::move(image)};
  }

  // The mean of the frames, for each slice. With two axes, the rows are the slices where there are several.
  Matrix fieldOf(const Array& array, std::string_view role, const DetectorFrames& data) {
    DetectorFrames frames = framesOf(array, role, reader_.progress);
    if (array.shape.size() < 3 && frames.count() == data.slices) frames.slices = data.slices;
    if (frames.values.size() == 1) return Matrix::Constant(data.values.rows(), data.slices, frames.values(0));
    if (frames.values.rows() != data.values.rows() || frames.slices != data.slices)
      throw InputError("{} is {}, but the detector has {} of {} columns", role, array.shapeText(),
                       counted(data.slices, "row"), data.values.rows());
    return frames.values.reshaped(data.values.rows() * data.slices, frames.count())
        .rowwise()
        .mean()
        .reshaped(data.values.rows(), data.slices);
  }

  void takeLogarithms(DetectorFrames& data) {
    const std::optional<Array> flat = partAt(source_.flat, "data_white");
    const std::optional<Array> dark = partAt(source_.dark, "data_dark");
    if (!flat && !dark && !source_.intensities) return requireLineIntegrals(data.values);
    const Matrix black = dark ? fieldOf(*dark, "the dark field", data) : Matrix::Zero(data.values.rows(), data.slices);
    data.values -= black.replicate(1, data.count());
    const Matrix white = flat ? Matrix(fieldOf(*flat, "the flat field", data) - black)
                              : Matrix::Constant(black.rows(), black.cols(), openBeamOf(data.values));
    if (!flat)
      reader_.notes.push_back(fmt::format(
          "With no flat field, the open beam was taken to be {:.4g}, from the edges of the detector.", white(0)));
    // A dead pixel counts nothing, in the data or in the flat field, and so gets no finite logarithm.
    data.values = -(data.values.array() / white.cwiseMax(0).replicate(1, data.count()).array()).log();
  }

  Scan measured() {
    DetectorFrames data =
        framesOf(arrayAt(isExchange_ && source_.signal.name.empty() ? ArrayLocation{source_.signal.path, "data"}
                                                                    : source_.signal),
                 "the sinogram", reader_.progress);
    const ScanGeometry scan = geometryFor(data.values.rows(), data.slices, data.count());
    requireSoundScan(scan);
    takeLogarithms(data);
    if (const Index mended = mendDeadPixels(data.values); mended > 0)
      reader_.notes.push_back(fmt::format(
          "Dead or missing values were filled in from their neighbours on the detector: {}.", withThousands(mended)));
    requireOrdinaryScale(maxAbs(data.values.reshaped()), "the sinogram");
    Sinogram sinogram{scan, std::move(data.values)};
    if (!hasOwnAngles_ || scan.side == sinogram.viewCount()) requireRowForEachAngle(sinogram.slice(0));
    if (source_.axis) return {std::move(sinogram), std::nullopt};

    const std::optional<double> axis = sinogram.findAxis();
    sinogram.scan.axis = axis.value_or(static_cast<double>(scan.side - 1) / 2);
    reader_.notes.push_back(
        fmt::format(fmt::runtime(axis ? "The axis was found at the column {:.2f}, counted from 0 (--axis)."
                                      : "The axis cannot be found from these views, so it was put in the middle, at "
                                        "the column {:g} (--axis)."),
                    sinogram.scan.axis));
    return {std::move(sinogram), std::nullopt};
  }

  Indices viewsToUse(const Sinogram& sinogram) const {
    Indices views = sinogram.viewsByAngle();
    const double end = sinogram.scan.degrees.minCoeff() + source_.arc.value_or(kInfinity);
    if (hasOwnAngles_) std::erase_if(views, [&](Index view) { return sinogram.scan.degrees[view] > end; });
    const double keep = source_.keep.value_or(1);
    if (!(keep > 0 && keep <= 1)) throw InputError("--keep must be more than 0 and at most 1, not {:g}", keep);
    Indices kept;
    for (double place = 0; place < static_cast<double>(views.size()) - 0.5; place += 1 / keep)
      kept.push_back(views[std::llround(place)]);
    return kept;
  }

  const SignalSource& source_;
  SignalReader& reader_;
  bool isExchange_;
  bool hasOwnAngles_ = false;
};

}  // namespace

void requireSoundScan(const ScanGeometry& scan) {
  constexpr Index kFewestColumns = 8;
  if (scan.side < kFewestColumns || scan.degrees.size() < 2 || !(scan.degrees.maxCoeff() > scan.degrees.minCoeff()))
    throw InputError("a scan needs two different angles and {} columns at least. This has {} of {}", kFewestColumns,
                     counted(scan.degrees.size(), "view"), counted(scan.side, "column"));
  const auto side = static_cast<double>(scan.side);
  if (!(scan.axis >= 0 && scan.axis <= side - 1))
    throw InputError("the axis, {:g}, lies off the detector, whose columns run from 0 to {}", scan.axis, scan.side - 1);
  if (scan.isFan() && !(scan.sourceToDetector >= std::max(scan.sourceToAxis, side) &&
                        scan.sourceToAxis > 1e-6 * scan.sourceToDetector && scan.sourceToDetector < 1e12))
    throw InputError(
        "--fan needs the distances from the source to the axis and to the detector, in columns of the detector. The "
        "second cannot be less than the first, or than the detector's {} columns",
        scan.side);
  constexpr double kBytesPerPixel = 400;
  requireMemory(kBytesPerPixel * side * side * static_cast<double>(scan.slices),
                fmt::format("reconstructing {} of {}×{}", counted(scan.slices, "slice"), scan.side, scan.side));
}

Scan readScan(const SignalSource& source, SignalReader& reader) { return ScanReader(source, reader).read(); }

void declareScan(Parameters& all, SignalSource& source) {
  const auto add = [&](auto& member, Parameter parameter) {
    parameter.acts = source.isScan();
    parameter.isFor = "--radon";
    declare(all, member, std::move(parameter));
  };
  declare(all, source.radon,
          {.key = "radon",
           .flag = "--radon",
           .help = "SIGNAL is a sinogram with a row for each angle, a stack of angle × slice × column, or a Data "
                   "Exchange file. --keep then keeps that share of the views."});
  add(source.angles, {.key = "angles", .flag = "--angles FILE[:NAME]", .help = "The angle of each view, in degrees."});
  add(source.arc, {.key = "arc",
                   .flag = "--arc DEGREES",
                   .name = "the arc",
                   .help = "The views are spread evenly over this arc, without its end; by default over 180°. Where "
                           "their angles are given, only the views within this arc are used.",
                   .least = 1,
                   .most = 3600});
  add(source.axis, {.key = "axis",
                    .flag = "--axis C",
                    .name = "the axis",
                    .help = "The column of the detector on which the axis of rotation falls, counted from 0. By "
                            "default it is found from the views."});
  add(source.fan, {.key = "fan",
                   .flag = "--fan SOURCE,DETECTOR",
                   .help = "For a flat fan beam: the distances from the source to the axis and to the detector, in "
                           "columns of the detector."});
  add(source.flat, {.key = "flat",
                    .flag = "--flat FILE[:NAME]",
                    .help = "SIGNAL holds intensities, and this holds those of the beam without the object."});
  add(source.dark, {.key = "dark", .flag = "--dark FILE[:NAME]", .help = "What the detector counts without the beam."});
  add(source.intensities,
      {.key = "intensities",
       .flag = "--intensities",
       .help = "SIGNAL holds intensities, and the edges of the detector show the open beam, in place of --flat."});
  declare(all, source.views,
          {.key = "views",
           .flag = "--views N",
           .name = "the number of views",
           .help = "As an experiment, SIGNAL is a square image, of which this many views are taken here.",
           .least = 2,
           .most = 100'000});
}

}  // namespace pdscope
