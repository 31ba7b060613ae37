#include <sys/file.h>
#include <zlib.h>

#include "core/arrays/dates.h"
#include "core/base/control_groups.h"
#include "core/base/memory.h"
#include "core/loading/problem_file.h"
#include "core/loading/signal_file.h"
#include "core/signals/mask.h"
#include "tests/core/formats/scratch.h"
#include "tests/support/test_classes.h"

using namespace pdscope;

/// Files as spreadsheets, instruments and other solvers save them.
class TestSavedFiles : public QObject {
  Q_OBJECT

  Scratch scratch_;
  Progress progress_;
  std::vector<std::string> notes_;

  Signal signalAt(const std::filesystem::path& path) {
    return readSignal({path, ""}, Signal::Layout::Guess, {}, notes_, progress_);
  }
  std::string rewritten(std::string_view table) {
    writeSignal(scratch_.path("out.csv"), signalAt(scratch_.put("in.csv", table)), {}, progress_);
    std::string text = bytesOf(scratch_.path("out.csv"));
    std::erase(text, '"');
    return text;
  }

 private slots:
  void aSheetIsReadAsItIsShown() {
    for (const std::string name : {"book.xlsx", "book.ods"}) {
      const Dataset book = load(fixture(name));
      const Array& trial = book.pick("");
      QCOMPARE(book.table->sheet, "Trial");
      QCOMPARE(spell(trial), "0.25 0.25 1 0.5; 2 2 0 4; nan 3 1 0");
      QCOMPARE(*trial.textColumns.at(0).cells, (std::vector<std::string>{"2024-02-28", "2024-02-29", "2024-03-01"}));
      QCOMPARE(trial.placeText(2, 0), "line 6, column 3 (a & b) of " + name);
      QCOMPARE(spell(load(fixture(name + ":Counting")).pick("")), kCounting);
      VERIFY_REFUSED(load(fixture(name + ":Other")), "Notes, Trial, Counting");
      const std::string bytes = bytesOf(fixture(name));
      VERIFY_REFUSED(load(scratch_.put(name, bytes.substr(0, bytes.size() / 2))), "cut short");
    }
  }

  void libsvmGivesASparseProblem() {
    const Dataset data = load(scratch_.put("data", "# made up\n+1 1:0.5 3:-2 # first\n-1\n2 qid:7 2:1e1\n"));
    QCOMPARE(spell(data.pick("A")) + " | " + spell(data.pick("b")), "0.5 0 -2; 0 0 0; 0 10 0 | 1; -1; 2");
    VERIFY_REFUSED(load(scratch_.put("data", "1 1:1\n1 3:1 2:1\n")), "line 2: the features must rise");
    VERIFY_REFUSED(load(scratch_.put("data", "1 1:1\n1 99999999999:1\n")), "limit");
    QCOMPARE(load(scratch_.put("data", "1.5 12:30\n2.5 12:31\n")).format, "text table");
  }

  // Each holds 100·row + column − 300, or that plus 300 + 1000·channel.
  void aTiffKeepsItsValues() {
    const Matrix plane = Matrix::NullaryExpr(
        20, 18, [](Index i, Index j) { return 100.0 * static_cast<double>(i) + static_cast<double>(j) - 300; });
    for (const char* name :
         {"signed_big_endian.tif", "float_tiles_bigtiff.tif", "turned.tif", "planar.tif", "stack.tif"}) {
      const Signal image = signalAt(fixture(name));
      QVERIFY2(image.extent.height == 20 && image.extent.isVolume == (name[1] == 't'), name);
      for (Index c = 0; c < image.extent.channels; ++c)
        QCOMPARE(spell(image.samples.segment(360 * c, 360).reshaped(20, 18)),
                 spell(plane.array() + (image.extent.channels > 1 ? 300 + 1000.0 * static_cast<double>(c) : 0)));
      writeSignal(scratch_.path("out.tif"), image, {}, progress_);
      const Signal again = signalAt(scratch_.path("out.tif"));
      QVERIFY2(again.samples == image.samples && again.extent == image.extent && again.bits == image.bits &&
                   again.medium == image.medium,
               name);
      const std::string bytes = bytesOf(fixture(name));
      VERIFY_REFUSED(signalAt(scratch_.put("cut.tif", bytes.substr(0, bytes.size() * 2 / 3))), "cut short");
    }
  }

  void channelsCanBeDeclaredSlices() {
    QVERIFY(readSignal({fixture("planar.tif"), ""}, Signal::Layout::Volume, {}, notes_, progress_).extent.isVolume);
  }

  void soundOfAnyFormatIsReadWholeOrRefused() {
    const Vector tone = (8000 * Vector::LinSpaced(40'000, 0, 4000).array().sin()).round() / 32768;
    for (const std::string name : {"a.flac", "a.aiff", "a.ogg"}) {
      writeSignal(scratch_.path(name), {{tone.size()}, tone, Signal::Medium::Sound, 16, 8000}, {}, progress_);
      QVERIFY((signalAt(scratch_.path(name)).samples - tone).norm() <= (name == "a.ogg" ? 0.1 * tone.norm() : 0));
      std::filesystem::resize_file(scratch_.path(name), std::filesystem::file_size(scratch_.path(name)) - 700);
      VERIFY_REFUSED(signalAt(scratch_.path(name)), QString::fromStdString(name));
    }
  }

  void masksAreTakenAsTheyWereDrawn() {
    const auto leftBy = [](const Vector& mask, bool marksMissing = false) {
      Signal image{{2, 2}, Vector::Ones(4)};
      applyMask(image, {{2, 2, mask.size() / 4}, mask, Signal::Medium::Picture, 8}, marksMissing);
      return spell(image.samples.transpose());
    };
    QCOMPARE(leftBy(Vector{{1, 0, 1, 1}}), "1 nan 1 1");
    QCOMPARE(leftBy(Vector{{255, 0, 200, 255}}), "1 nan nan 1");
    QCOMPARE(leftBy(Vector{{0, 255, 50, 0}}, true), "1 nan nan 1");
    for (const bool marksMissing : {false, true}) {
      QCOMPARE(leftBy(Vector{{255, 255, 255, 255, 255, 0, 255, 255, 255, 0, 255, 255}}, marksMissing), "1 nan 1 1");
      QCOMPARE(leftBy(Vector{{kNaN, 0, kNaN, kNaN}}, marksMissing), "1 nan 1 1");
    }
    VERIFY_REFUSED(leftBy(Vector::Zero(4)), "marks every sample");
  }

  void absentRowsAreGapsAndTextIsWrittenBack() {
    QCOMPARE(rewritten("t,v\n0.7,1\n0.6,1\n0.5,1\n0.4,1\n\n0.2,1\n0.1,1\n"),
             "t,v\n0.7,1\n0.6,1\n0.5,1\n0.4,1\n0.3,nan\n0.2,1\n0.1,1\n");
    QCOMPARE(rewritten("site,v,day,hour\nX,1,28.02.2024,21:00\nX,1,28.02.2024,22:00\nX,1,28.02.2024,23:00\nX,2,29.02."
                       "2024,01:00\nX,2,29.02.2024,02:00\nX,2,29.02.2024,03:00\n"),
             "site,v,day,hour\nX,1,28.02.2024,21:00\nX,1,28.02.2024,22:00\nX,1,28.02.2024,23:00\nX,nan,29.02.2024,00:"
             "00\nX,2,29.02.2024,01:00\nX,2,29.02.2024,02:00\nX,2,29.02.2024,03:00\n");
    QCOMPARE(rewritten("day,v\n20231229,1\n20231230,1\n20231231,1\n20240102,1\n20240103,1\n20240104,1\n"),
             "day,v\n20231229,1\n20231230,1\n20231231,1\n20240101,nan\n20240102,1\n20240103,1\n20240104,1\n");
    const auto fourth = [](const std::vector<std::string>& dates) {
      return gridOfDates(dates).value_or(DateGrid{{}, std::vector<std::string>(4)}).texts[3];
    };
    QCOMPARE(fourth({"Oct 2023", "Nov 2023", "Dec 2023", "Feb 2024", "Mar 2024", "Apr 2024"}), "Jan 2024");
    QCOMPARE(fourth({"11/30/23", "12/31/23", "1/31/24", "3/31/24", "4/30/24", "5/31/24"}), "2/29/24");
    QCOMPARE(
        fourth({"11:59:58.5 PM", "11:59:59.0 PM", "11:59:59.5 PM", "12:00:00.5 AM", "12:00:01.0 AM", "12:00:01.5 AM"}),
        "12:00:00.0 AM");
    // Working days.
    QCOMPARE(fourth({"2024-01-03", "2024-01-04", "2024-01-05", "2024-01-08", "2024-01-09", "2024-01-10", "2024-01-11"}),
             "");
  }

  void filesAreMatchedByName() {
    const auto problemWith = [&](std::string_view b) {
      return readProblem({.a = ArrayLocation{scratch_.put("A.csv", ",p,q\nr1,1,0\nr2,0,1\nr3,1,1\n"), ""},
                          .b = ArrayLocation{scratch_.put("b.csv", b), ""},
                          .weights = ArrayLocation{scratch_.put("w.csv", "q,p\n7,9\n"), ""}},
                         progress_);
    };
    const ProblemArrays problem = problemWith(",y\nr3,5\nr1,2\nr2,3\n");
    QCOMPARE(spell(problem.b) + " | " + spell(problem.weights.value_or(problem.b)), "2; 3; 5 | 9 7");
    VERIFY_REFUSED(problemWith(",y\nr4,5\nr1,2\nr2,3\n"), "\"r3\"");
    VERIFY_REFUSED(problemWith(",y\nr3,5\nr1,\nr2,3\n"), "line 3, column 2 (y) of b.csv");
    VERIFY_REFUSED(problemWith("0\n2.5\n3.5\n5.5\n"), "pandas");
  }

  void theSenseOfAProgramIsFoundWhereverItStands() {
    const std::string rest =
        "NAME t\nROWS\n N o\n L r\nCOLUMNS\n m 'MARKER' 'INTORG'\n x o 1 r 1\nRHS\n s r 10\nENDATA\n";
    for (const std::string start : {"OBJSENSE\n MAX\n", "*SENSE:Maximize\n"})
      QCOMPARE(load(scratch_.put("a.mps", start + rest)).text("sense"), "max");
    const Dataset plain = load(scratch_.put("a.mps", "*SENSE:Minimize\n" + rest));
    QVERIFY(plain.text("sense") == "min" && plain.notes.at(0).find("CPLEX") != std::string::npos);
  }

  // The end is damaged, so a refusal for another cause came before it.
  void aHopelessGzipFileIsRefusedByItsStart() {
    for (const auto& [filler, cause] : {std::pair('\0', "binary data"), {'\n', "no number"}, {'7', "one cell"}}) {
      const auto path = scratch_.path("a.csv.gz");
      gzFile file = gzopen(path.c_str(), "wb");
      const std::string bytes(1 << 23, filler);
      gzwrite(file, bytes.data(), bytes.size());
      gzclose(file);
      std::filesystem::resize_file(path, std::filesystem::file_size(path) - 100);
      VERIFY_REFUSED(load(path), cause);
    }
  }

  void theTightestControlGroupCounts() {
    const auto put = [&](const std::string& name, std::string_view text) {
      std::filesystem::create_directories(scratch_.path(name).parent_path());
      scratch_.put(name, text);
    };
    put("proc/self/cgroup", "0::/slurm/job/step\n");
    QCOMPARE(roomInControlGroups(scratch_.path(""), 10), kInfinity);
    put("sys/fs/cgroup/slurm/job/step/memory.max", "max\n");
    put("sys/fs/cgroup/slurm/job/memory.max", "1000\n");
    put("sys/fs/cgroup/slurm/job/memory.stat", "anon 300\nfile 600\n");
    QCOMPARE(roomInControlGroups(scratch_.path(""), 10), 700.0);
    put("proc/self/cgroup", "5:cpu,cpuacct:/\n4:memory:/docker/abc\n");
    put("sys/fs/cgroup/memory/memory.limit_in_bytes", "500\n");
    QCOMPARE(roomInControlGroups(scratch_.path(""), 10), 490.0);

    put("sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000\n");
    put("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "-1\n");
    QCOMPARE(coresInControlGroups(scratch_.path("")), kInfinity);
    put("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "250000\n");
    QCOMPARE(coresInControlGroups(scratch_.path("")), 2.5);
    put("proc/self/cgroup", "3:cpuset:/\n0::/slurm/job/step\n");
    put("sys/fs/cgroup/slurm/job/step/cpu.max", "max 100000\n");
    QCOMPARE(coresInControlGroups(scratch_.path("")), kInfinity);
    put("sys/fs/cgroup/slurm/job/cpu.max", "400000 100000\n");
    put("sys/fs/cgroup/slurm/cpu.max", "150000 50000\n");
    QCOMPARE(coresInControlGroups(scratch_.path("")), 3.0);
  }

  void aLockedFileIsNotDamaged() {
    const auto path = scratch_.put("v73.mat", bytesOf(fixture("v73.mat")));
    QFile writer(path);
    QVERIFY(writer.open(QFile::ReadWrite) && flock(writer.handle(), LOCK_EX) == 0);
    VERIFY_REFUSED(load(path), "locked");
  }
};

PDSCOPE_TEST(TestSavedFiles, QCoreApplication)
#include "test_saved_files.moc"
