#include <csignal>
#include <sys/resource.h>

#include "core/formats/atomic_file.h"
#include "tests/core/formats/scratch.h"
#include "tests/support/test_classes.h"

using namespace pdscope;
namespace fs = std::filesystem;

class TestFiles : public QObject {
  Q_OBJECT

 private slots:
  void splitsFileAndName() {
    const Scratch scratch;
    const std::string odd = scratch.put("12:30.npz", "");
    QCOMPARE(ArrayLocation::parse("a.npz:A"), (ArrayLocation{"a.npz", "A"}));
    QCOMPARE(ArrayLocation::parse(odd), (ArrayLocation{odd, ""}));
    QCOMPARE(ArrayLocation::parse(odd + ":a:b"), (ArrayLocation{odd, "a:b"}));
  }

  void namesWhatItCannotRead() {
    const Scratch scratch;
    VERIFY_REFUSED(load(scratch.put("a.mat", "MATLAB 5.0 MAT-file")), "cut short");
    VERIFY_REFUSED(load(scratch.put("a.mat", "# Created by Octave 7\n# name: A\n# rows: 1\n1\n")), "save -v7");
    VERIFY_REFUSED(load(scratch.put("a.mtx.bz2", "BZh91AY")), "compressed");
    VERIFY_REFUSED(load(scratch.path("none.csv")), "none.csv");
    VERIFY_REFUSED(load(scratch.path("")), "folder");
  }

  void namesWhatItCannotWrite() {
    const Scratch scratch;
    const Array one = Array::ofScalar("a", 1);
    VERIFY_REFUSED(save(scratch.path("a.xlsx"), {one}), "must end in");
    VERIFY_REFUSED(save(scratch.path("a.npy"), {one, one}), "holds one array");
    VERIFY_REFUSED(save(scratch.path("none/a.npz"), {one}), "does not exist");
    QCOMPARE(scratch.fileCount(), 0);
  }

  void replacingKeepsLinksAndPermissions() {
    const Scratch scratch;
    const auto target = scratch.put("a.npz", "old");
    const auto mode = fs::perms::owner_read | fs::perms::owner_write;
    fs::permissions(target, mode);
    fs::create_symlink("a.npz", scratch.path("link.npz"));
    save(scratch.path("link.npz"), {Array::ofScalar("a", 1)});
    QCOMPARE(spell(load(target).pick("")), "1");
    writeAtomically(scratch.path("link.npz"), "new");
    QCOMPARE(bytesOf(target), std::string("new"));
    QVERIFY(fs::status(target).permissions() == mode);
    QCOMPARE(scratch.fileCount(), 2);
  }

  void cancellingLeavesTheOldFile() {
    for (const char* name : {"a.npy", "a.npz", "a.csv", "a.mat", "a.mtx"}) {
      const Scratch scratch;
      const auto path = scratch.path(name);
      save(path, {Array::ofScalar("a", 1)});
      Progress progress;
      progress.cancel();
      QVERIFY_THROWS_EXCEPTION(Interrupted, writeFile(path, {Array::ofScalar("a", 2)}, progress));
      QVERIFY_THROWS_EXCEPTION(Interrupted, readFile(path, progress));
      QCOMPARE(spell(load(path).pick("")), "1");
      QCOMPARE(scratch.fileCount(), 1);
    }
  }

  void largeFilesReachTheDiskInSteps() {
    const Scratch scratch;
    Progress progress;
    writeFile(scratch.path("a.npz"), {Array::ofMatrix("a", Matrix::Zero(1200, 1000))}, progress);
    QCOMPARE(progress.stage(), "Saving to disk");
    QVERIFY(progress.fraction() > 0);
  }

  void aFullDiskLeavesTheOldFile() {
    std::signal(SIGXFSZ, SIG_IGN);
    rlimit usual{};
    getrlimit(RLIMIT_FSIZE, &usual);
    const rlimit tight{1000, usual.rlim_max};
    for (const char* name : {"a.npy", "a.npz", "a.csv", "a.mat", "a.mtx"}) {
      const Scratch scratch;
      const auto path = scratch.put(name, "old");
      setrlimit(RLIMIT_FSIZE, &tight);
      const QString message = refusalOf([&] { save(path, {Array::ofMatrix("a", Matrix::Ones(100, 100))}); });
      setrlimit(RLIMIT_FSIZE, &usual);
      QVERIFY2(message.contains(name), qPrintable(message));
      QCOMPARE(bytesOf(path), std::string("old"));
      QCOMPARE(scratch.fileCount(), 1);
    }
  }
};

PDSCOPE_TEST(TestFiles, QCoreApplication)
#include "test_files.moc"
