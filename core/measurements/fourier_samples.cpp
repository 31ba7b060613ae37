#include "core/measurements/fourier_samples.h"

#include <numeric>

#include "core/base/random.h"
#include "core/operators/fourier_operator.h"

namespace pdscope {
namespace {

constexpr const char* kMapsMember = "sample_coil_maps";
constexpr const char* kRealMember = "sample_is_real";
constexpr const char* kImageShapeMember = "sample_image_shape";
constexpr const char* kSliceAxisMember = "sample_slice_axis";

Vector moduliOf(const Vector& pairs) { return pairs.reshaped(2, pairs.size() / 2).colwise().norm(); }

void takeLayoutOfSlices(Signal& form, const Dataset& dataset, Progress& progress) {
  const Vector shape = dataset.pick(kImageShapeMember).dense(progress)->reshaped();
  const Vector axis = dataset.pick(kSliceAxisMember).dense(progress)->reshaped();
  if (shape.size() == 0 || !(shape.array() >= 1 && shape.array() == shape.array().floor()).all() ||
      shape.prod() != static_cast<double>(form.samples.size()) || axis.size() != 1 || !(axis[0] >= 0 && axis[0] <= 2))
    throw InputError("{}: the layout of the slices is damaged", dataset.path.string());
  form.shape.clear();
  for (const double side : shape) form.shape.push_back(static_cast<Index>(side));
  form.sliceAxis = static_cast<Index>(axis[0]);
}

}  // namespace

FourierSamples::FourierSamples(Data data, std::shared_ptr<const Operator> a, Signal zeroFilled,
                               std::optional<Signal> original)
    : Measurement(std::move(zeroFilled), std::move(original), BasisKind::Dct),
      data_(std::move(data)),
      a_(std::move(a)) {
  setKnownShare(static_cast<double>(a_->rows()) / 2 / static_cast<double>(data_.space.values.size()));
}

std::shared_ptr<FourierSamples> FourierSamples::of(Data data, Signal form, std::optional<Signal> original) {
  const Extent extent = data.space.extent;
  const Indices sampled = data.space.sampled();
  if (sampled.empty()) throw InputError("no point of k-space is sampled: all are zero or NaN");
  if (data.maps.size() != data.space.values.size() && (extent.channels > 1 || data.maps.size() > 0))
    throw InputError("the coil maps do not fit k-space");
  const auto a = std::make_shared<FourierOperator>(extent, sampled, data.maps, data.isReal ? 1 : 2, data.space.slices);
  const Vector x =
      a->adjointProduct(data.space.rowsAt(sampled)) /
      typicalSize(data.maps.size() > 0
                      ? Vector(data.maps.reshaped(data.space.pointCount(), extent.channels).rowwise().squaredNorm())
                      : Vector(),
                  1);
  form.extent = data.space.imageExtent();
  form.samples = data.isReal ? x : moduliOf(x);
  return std::make_shared<FourierSamples>(std::move(data), a, std::move(form), std::move(original));
}

std::shared_ptr<Measurement> FourierSamples::stored(const Dataset& dataset, Signal form, std::optional<Signal> original,
                                                    Progress& progress) {
  Data data{
      KSpace::stored(dataset.pick(kSpectrumMember), "k-space", progress), {}, dataset.find(kRealMember) != nullptr};
  if (const Array* maps = dataset.find(kMapsMember))
    data.maps = KSpace::stored(*maps, "the array of coil maps", progress).values;
  if (form.samples.size() != data.space.pointCount())
    throw InputError("{}: k-space and its image differ in size", dataset.path.string());
  if (original) original->extent = data.space.imageExtent();
  if (dataset.find(kImageShapeMember) != nullptr) takeLayoutOfSlices(form, dataset, progress);
  return of(std::move(data), std::move(form), std::move(original));
}

std::vector<Array> FourierSamples::arrays() const {
  std::vector<Array> members = Measurement::arrays();
  if (const Signal& form = measured(); data_.space.slices > 1) {
    members[0] = Signal{.extent = form.extent, .samples = form.samples}.toArray(members[0].name);
    const Indices shape = form.toArray({}).shape;
    members.push_back(
        Array::ofVector(kImageShapeMember, Eigen::VectorX<Index>::Map(shape.data(), std::ssize(shape)).cast<double>()));
    members.push_back(Array::ofScalar(kSliceAxisMember, static_cast<double>(form.sliceAxis)));
  }
  members.push_back(data_.space.toArray(kSpectrumMember));
  if (data_.maps.size() > 0)
    members.push_back(KSpace{data_.space.extent, data_.maps, data_.space.slices}.toArray(kMapsMember));
  if (data_.isReal) members.push_back(Array::ofScalar(kRealMember, 1));
  return members;
}

Domain FourierSamples::domain() const {
  const KSpace& space = data_.space;
  return {.extent = {space.extent.height, space.extent.width, space.slices},
          .unit = data_.isReal ? 1 : 2,
          .schedule = {.fall = 0.9, .momentum = 0.85, .epochsAtLambda = 10}};  // its steps are well conditioned
}

std::string FourierSamples::description() const {
  const Index coils = data_.space.extent.channels;
  return fmt::format("{} from {:.3g}% of k-space{}", measured().description(), 100 * knownShare(),
                     coils > 1 ? fmt::format(", in {} coils", coils) : "");
}

std::shared_ptr<const LinearSystem> FourierSamples::system(Progress& progress) const {
  return std::make_shared<LinearSystem>(a_, data_.space.rowsAt(data_.space.sampled()), progress);
}

std::shared_ptr<const Vector> FourierSamples::estimate(const LinearSystem& system, Progress& /*progress*/) const {
  return std::make_shared<const Vector>(system.correlation() * knownShare() /
                                        std::pow(typicalSize(system.columnNorms(), 1), 2));
}

// The original of a complex x has its moduli only, so x cannot be held against it.
Vector FourierSamples::unknownsOf(const Signal& signal) const { return data_.isReal ? signal.samples : Vector(); }

Vector FourierSamples::samplesOf(Vector x) const { return data_.isReal ? std::move(x) : moduliOf(x); }

Signal FourierSamples::signalOf(Vector x, bool /*noisy*/) const {
  Signal signal = measured();
  const Index unit = domain().unit;
  signal.samples = x(Eigen::seqN(0, x.size() / unit, unit));
  if (unit == 2) signal.imaginary = x(Eigen::seqN(1, x.size() / 2, 2));
  return signal;
}

double FourierSamples::noise() const {
  const Extent& extent = data_.space.extent;
  Indices points = data_.space.sampled();
  std::ranges::stable_sort(points, std::greater(), [&](Index point) {
    const Index column = point / extent.height % extent.width;
    return std::hypot(static_cast<double>(point % extent.height) / static_cast<double>(extent.height) - 0.5,
                      (static_cast<double>(column) + 0.5) / static_cast<double>(extent.width) - 0.5);
  });
  points.resize(1 + points.size() / 10);
  constexpr double kMedianOfPart = 0.477;  // of a complex normal number's real part, in size
  return typicalSize(data_.space.rowsAt(points), 0) / kMedianOfPart;
}

std::vector<HeldOut> FourierSamples::folds(Progress& progress) const {
  constexpr Index kParts = 10;
  const KSpace& space = data_.space;
  Indices points = space.sampled();
  Random(0).shuffle(points);
  // The strongest points hold the signal's outline, which no prior could guess.
  const Vector sizes = space.byCoil().rowwise().norm();
  const double strong = 5 * typicalSize(sizes, 0);
  std::vector<HeldOut> all;
  for (Index part = 0; part < std::clamp<Index>(2000 / std::ssize(points), 1, 4) && std::ssize(points) >= 2 * kParts;
       ++part) {
    std::array<Indices, 2> sets;
    for (Index i = 0; const Index point : points)
      sets[i++ % kParts == part && sizes[point] < strong ? 1 : 0].push_back(point);
    if (sets[1].empty()) continue;
    const auto only = [&](const Indices& set) {
      return FourierSamples::of({space.only(set), data_.maps, data_.isReal}, {}, std::nullopt);
    };
    all.push_back(heldOutData(only(sets[0]), *only(sets[1]), std::ssize(sets[1]), progress));
  }
  return all;
}

PriorTrial FourierSamples::priorTrial(Progress& progress) const {
  if (std::vector<HeldOut> own = measured().isImage() ? std::vector<HeldOut>() : folds(progress); !own.empty())
    return {{{"local"}, {"l1"}, {"tv"}, {"dct"}}, 0, std::move(own)};
  const Index coils = data_.space.extent.channels;
  const double level = noise() * typicalSize(data_.maps.reshaped(data_.maps.size() / coils, coils).rowwise().norm(), 1);
  return {{{"local", {.tilt = 0.1}, 0.4 * level, true},
           {"isotropic-tv", {}, 0.1 * level, true},
           {"tv", {}, 0.1 * level, true},
           {"db4", {}, 0.3 * level, true},
           {"haar", {}, 0.3 * level, true}},
          0.1 * noise()};
}

Matrix FourierSamples::spectrum(Index frame) const {
  const KSpace slice = data_.space.slice(frame);
  return slice.byCoil().rowwise().norm().reshaped(slice.extent.height, slice.extent.width);
}

KSpace kSpaceOf(const Signal& signal) {
  if (signal.extent.channels > 1 || !signal.samples.allFinite())
    throw InputError("k-space is taken of one channel without gaps, and this is {}", signal.description());
  Indices all(signal.extent.area());
  std::iota(all.begin(), all.end(), 0);
  const Vector rows = FourierOperator(signal.extent, all, {}, 1).product(signal.samples);
  KSpace space{signal.extent, ComplexVector(rows.size() / 2)};
  space.values.real() = rows.head(rows.size() / 2);
  space.values.imag() = rows.tail(rows.size() / 2);
  // An exact zero would count as not sampled.
  space.values = space.values.unaryExpr([](std::complex<double> value) { return value == 0.0 ? 1e-100 : value; });
  return space;
}

}  // namespace pdscope
