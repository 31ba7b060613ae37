#include <csignal>
#include <sndfile.hh>
#include <sys/resource.h>

#include "core/formats/sound/sound.h"
#include "core/loading/signal_file.h"
#include "tests/core/formats/scratch.h"
#include "tests/support/test_classes.h"

using namespace pdscope;

class TestSoundFiles : public QObject {
  Q_OBJECT

  Scratch scratch_;
  Progress progress_;
  std::vector<std::string> notes_;

  static Signal noise(Index frames, Index channels = 1) {
    Random random(1);
    return {{frames, 1, channels},
            Vector::NullaryExpr(frames * channels, [&] { return static_cast<double>(random.below(8192)) / 32768; }),
            Signal::Medium::Sound,
            16,
            44'100};
  }

  // As libsndfile writes it.
  std::string encoded(int format, const Vector& samples, const std::string& comment = "") {
    {
      SndfileHandle file(scratch_.path("made").c_str(), SFM_WRITE, format, 1, 44'100);
      if (!comment.empty()) file.setString(SF_STR_COMMENT, comment.c_str());
      if (!comment.empty()) file.setString(SF_STR_TITLE, comment.c_str());
      file.writef(samples.data(), samples.size());
    }
    return bytesOf(scratch_.path("made"));
  }

  Signal decoded(std::string_view bytes) {
    notes_.clear();
    return readSound(scratch_.put("sound", bytes), notes_);
  }

 private slots:
  void aMinuteOfOggIsWritten() {
    constexpr Index kFrames = 60 * 44'100;
    const Signal tone{
        {kFrames}, 0.3 * Vector::LinSpaced(kFrames, 0, 1e5).array().sin(), Signal::Medium::Sound, 16, 44'100};
    writeSound(scratch_.path("long.ogg"), tone);
    QCOMPARE(SndfileHandle(scratch_.path("long.ogg").c_str()).frames(), kFrames);
  }

  // Encoders and buffers write their last bytes as the file is closed.
  void aFailureInTheLastBytesLeavesTheOldFile() {
    std::signal(SIGXFSZ, SIG_IGN);
    rlimit usual{};
    getrlimit(RLIMIT_FSIZE, &usual);
    for (const std::string extension :
         {"ogg", "flac", "wav", "aiff", "tif", "npy", "npz", "mat", "mtx", "csv", "cfl"}) {
      const Scratch scratch;
      const auto path = scratch.path("a." + extension);
      Signal signal = noise(6000);
      if (extension == "tif") signal = {{60, 100}, signal.samples};
      writeSignal(path, signal, {}, progress_);
      const std::uintmax_t size = std::filesystem::file_size(path);
      const Index files = scratch.fileCount();
      for (const std::uintmax_t room : {size - 1, size - 200, size / 2, std::uintmax_t{10}}) {
        scratch.put("a." + extension, "old");
        const rlimit tight{room, usual.rlim_max};
        setrlimit(RLIMIT_FSIZE, &tight);
        const QString message = refusalOf([&] { writeSignal(path, signal, {}, progress_); });
        setrlimit(RLIMIT_FSIZE, &usual);
        QVERIFY2(message.contains("File too large"), qPrintable(message + ' ' + extension.c_str()));
        QCOMPARE(bytesOf(path), std::string("old"));
        QCOMPARE(scratch.fileCount(), files);
      }
    }
  }

  void aFormatNamesItsLimit() {
    VERIFY_REFUSED(requireSignalFormat("a.flac", noise(10, 9)), "FLAC holds at most 8 channels");
    writeSound(scratch_.path("a.flac"), noise(5000, 8));
    QVERIFY(readSound(scratch_.path("a.flac"), notes_).samples == noise(5000, 8).samples);
  }

  void aCutIsSeenInEveryContainerAndBehindLongTags() {
    for (const int format :
         std::initializer_list<int>{SF_FORMAT_WAV, SF_FORMAT_WAV | SF_ENDIAN_BIG, SF_FORMAT_RF64, SF_FORMAT_W64,
                                    SF_FORMAT_AIFF, SF_FORMAT_CAF, SF_FORMAT_AU, SF_FORMAT_FLAC}) {
      const std::string bytes = encoded(format | SF_FORMAT_PCM_16, noise(5000).samples, std::string(1500, 'a'));
      QCOMPARE(decoded(bytes).extent.height, 5000);
      QVERIFY(notes_.empty());
      VERIFY_REFUSED(decoded(bytes.substr(0, bytes.size() - 50)), "cut short");
    }
  }

  void aLengthThatIsNotStatedIsFoundByReading() {
    std::string flac = encoded(SF_FORMAT_FLAC | SF_FORMAT_PCM_16, noise(9000).samples);
    const Vector wanted = decoded(flac).samples;
    flac.replace(22, 4, 4, '\0');
    QCOMPARE(spell(decoded(flac).samples), spell(wanted));
    VERIFY_REFUSED(decoded(flac.substr(0, flac.size() - 500)), "cut short");
    std::string wav = encoded(SF_FORMAT_WAV | SF_FORMAT_PCM_16, noise(9000).samples);
    QCOMPARE(decoded(wav.replace(40, 4, 4, '\xFF')).extent.height, 9000);
  }

  void whatLiesPastTheStatedEndIsNamed() {
    const std::string wav = encoded(SF_FORMAT_WAV | SF_FORMAT_PCM_16, noise(900).samples);
    QCOMPARE(decoded(wav + std::string(2000, '\1')).extent.height, 900);
    QVERIFY(notes_.at(0).find("2000 bytes") != std::string::npos);
    const int ogg = SF_FORMAT_OGG | SF_FORMAT_VORBIS;
    decoded(encoded(ogg, noise(9000).samples) + encoded(ogg, noise(9000).samples));
    QVERIFY(notes_.at(0).find("2 streams") != std::string::npos);
  }

  // A loud start has long frames, from which the length would be guessed too short.
  void anMp3IsReadToItsEnd() {
    Vector samples = Vector::Zero(60'000);
    samples.head(6000) = noise(6000).samples;
    const std::string tagged = encoded(SF_FORMAT_MPEG | SF_FORMAT_MPEG_LAYER_III, samples);
    QCOMPARE(decoded(tagged).extent.height, 60'000);
    QCOMPARE(decoded(tagged + std::string(3000, 'a')).extent.height, 60'000);
    VERIFY_REFUSED(decoded(tagged.substr(0, tagged.size() * 3 / 4)), "cut short");
    const Index bare = decoded(tagged.substr(tagged.find(tagged.substr(0, 2), 100))).extent.height;
    QVERIFY2(bare >= 60'000 && bare < 64'000, qPrintable(QString::number(bare)));
  }

  void aLosslessEncodingKeepsItsDepth() {
    QCOMPARE(decoded(encoded(SF_FORMAT_CAF | SF_FORMAT_ALAC_24, noise(900).samples)).bits, 24);
    QCOMPARE(decoded(encoded(SF_FORMAT_AIFF | SF_FORMAT_PCM_S8, noise(900).samples)).bits, 8);
  }
};

PDSCOPE_TEST(TestSoundFiles, QCoreApplication)
#include "test_sound_files.moc"
