#include "core/arrays/column_types.h"
#include "core/formats/bart/cfl.h"
#include "core/formats/table/table.h"
#include "core/formats/table/table_cells.h"
#include "core/loading/signal_file.h"
#include "core/validation/prior_choice.h"

namespace pdscope {
namespace {

class SignalFiles final : public SignalReader {
 public:
  SignalFiles(const SignalSource& source, const PictureCodec& pictures, Progress& ofWork)
      : SignalReader(ofWork), source_(source), pictures_(pictures) {}

  Signal signalAt(const ArrayLocation& location, Signal::Layout layout) override {
    // The options for tables describe the instrument's export, and not a kernel or a mask.
    const bool isExport = location == source_.signal || location == source_.truth;
    Signal signal =
        readSignal(location, layout, pictures_, notes, progress, isExport ? source_.table : TableOptions(), &tables_);
    // A table's reader has taken its own marks for gaps.
    if (location == source_.signal && !std::exchange(hasReadSignal_, true) && tables_.empty())
      takeMarksForMissing(signal);
    return signal;
  }

  Array arrayAt(const ArrayLocation& location) override {
    // A scan's four arrays come from one large file.
    if (formatOf(location) == Format::DataExchange) {
      if (scan_.path != location.path) scan_ = readFile(location.path, progress);
      return scan_.pick(location.name);
    }
    const Dataset dataset =
        readFile(location.path, progress, location == source_.mask ? TableOptions() : source_.table);
    if (dataset.table) tables_.push_back(dataset);
    for (const std::string& note : dataset.notes) notes.push_back(location.path.filename().string() + ": " + note);
    return dataset.pick(location.name);
  }

  Format formatOf(const ArrayLocation& location) const override {
    const std::string extension = lowerCase(location.path.extension().string());
    if (extension == ".h5" || extension == ".hdf5" || extension == ".hdf") return Format::DataExchange;
    return isMediaFile(location.path) ? Format::Media : isCflName(location.path) ? Format::Bart : Format::Array;
  }

  const std::vector<Dataset>& tables() const { return tables_; }

 private:
  void takeMarksForMissing(Signal& signal) {
    Vector& samples = signal.samples;
    for (const std::string& item : itemsOf(source_.table.missing)) {
      const double mark = Cell{item}.number().value_or(kNaN);
      if (std::isnan(mark))
        throw InputError("--missing must be a number for {}, which is no table", source_.signal.text());
      const double asStored =
          signal.bits == -32 && std::abs(mark) < std::numeric_limits<float>::max() ? static_cast<float>(mark) : mark;
      samples = (samples.array() == asStored).select(kNaN, samples);
    }
    if (const std::optional<double> mark =
            signal.medium == Signal::Medium::Numbers ? likelyMarkForMissing(samples) : std::nullopt)
      notes.push_back(fmt::format("{0:g} was kept as data; if it marks a missing value, use --missing={0}.", *mark));
  }

  const SignalSource& source_;
  const PictureCodec& pictures_;
  std::vector<Dataset> tables_;
  Dataset scan_;
  bool hasReadSignal_ = false;
};

}  // namespace

ProblemArrays loadSignal(const SignalSource& source, const PictureCodec& pictures, Progress& progress,
                         double secondsToChoose) {
  SignalFiles files(source, pictures, progress);
  const std::shared_ptr<const Measurement> measurement = readMeasurement(source, files);
  TableOptions forTables = source.table;
  if (!source.fourier && !source.example) forTables.missing.clear();
  if (std::optional<std::string> note = checkOptionsApplied(forTables, files.tables()))
    files.notes.push_back(std::move(*note));
  return problemOfSignal(source, measurement, std::move(files.notes), secondsToChoose, progress);
}

}  // namespace pdscope
