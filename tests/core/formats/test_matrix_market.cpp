#include "core/formats/gzip_source.h"
#include "tests/core/formats/scratch.h"
#include "tests/support/test_classes.h"

using namespace pdscope;

namespace {

Dataset loadMarket(const std::string& afterBanner) {
  return load(Scratch().put("a.mtx", "%%MatrixMarket " + afterBanner));
}

QString numbersIn(const std::string& afterBanner) { return spell(loadMarket(afterBanner).pick("")); }

}  // namespace

class TestMatrixMarket : public QObject {
  Q_OBJECT

 private slots:
  void readsEachForm() {
    QCOMPARE(numbersIn("matrix array real general\n2 3\n0\n3\n1\n4\n2\n5\n"), kCounting);
    QCOMPARE(numbersIn("MATRIX Array Integer General\r\n%c\r\n\r\n 2\t3\r\n0 3 1\r\n\r\n% c\r\n4 2 +5"), kCounting);
    QCOMPARE(numbersIn("matrix array real symmetric\n2 2\n1\n2\n3\n"), "1 2; 2 3");
    QCOMPARE(numbersIn("matrix array real skew-symmetric\n2 2\n2\n"), "0 -2; 2 0");
    QCOMPARE(numbersIn("matrix coordinate real skew-symmetric\n2 2 1\n2 1 15D-1\n"), "0 -1.5; 1.5 0");
    QCOMPARE(numbersIn("matrix coordinate pattern symmetric\n2 2 2\n1 1\n1 2\n"), "1 1; 1 0");
    QCOMPARE(numbersIn("matrix coordinate real general\n1 2 0\n"), "0 0");
    QCOMPARE(numbersIn("vector coordinate real general\n3 1\n2\u00A07\n"), "0; 7; 0");
    QCOMPARE(loadMarket("vector array real general\n2\n1\n2\n").pick("").shape, Indices{2});
    for (const char* text : {"matrix array complex hermitian\n2 2\n1 0\n2 3\n4 0\n",
                             "matrix coordinate complex hermitian\n2 2 3\n1 1 1 0\n2 1 2 3\n2 2 4 0\n"}) {
      QCOMPARE(numbersIn(text), "1 2; 2 4");
      QCOMPARE(spell(*loadMarket(text).pick("").imaginary), "0 -3; 3 0");
    }
  }

  void notesWhatBendsTheFormat() {
    const Dataset repeated = loadMarket("matrix coordinate real general\n1 1 2\n1 1 2\n1 1 3\n");
    QCOMPARE(spell(repeated.pick("")), "5");
    QCOMPARE(repeated.notes.size(), 1U);
    QCOMPARE(loadMarket("matrix coordinate real skew-symmetric\n1 1 1\n1 1 2\n").notes.size(), 1U);
  }

  void refusesWithTheLine() {
    const std::string general = "matrix coordinate real general\n";
    VERIFY_REFUSED(load(Scratch().put("a.mtx", "2 2 1\n1 1 1\n")), "a.mtx: line 1: the banner is missing");
    VERIFY_REFUSED(loadMarket("matrix coordinate quaternion general\n"), "line 1: the banner has \"quaternion\"");
    VERIFY_REFUSED(loadMarket(general), "ends before");
    VERIFY_REFUSED(loadMarket(general + "2 2 2\n1 1 1\n"), "after 1 of 2");
    VERIFY_REFUSED(loadMarket(general + "2 2 1\n1 1 1\n2 2 2\n"), "line 4: there are more");
    VERIFY_REFUSED(loadMarket(general + "2 2 1\n0 1 1\n"), "line 3: the row is 0");
    VERIFY_REFUSED(loadMarket(general + "2 2 2\n1 1\n2 2 2\n"), "line 3: the value is missing");
    VERIFY_REFUSED(loadMarket(general + "2 2 1\n1 1 1,5\n"), "not a number");
    VERIFY_REFUSED(loadMarket(general + "2 2 1\n1 1 1e999\n"), "too large");
    VERIFY_REFUSED(loadMarket(general + "2 2 2000000000\n1 1 1\n"), "cut short");
    VERIFY_REFUSED(loadMarket("matrix array real general\n2000000000 2000000000\n1\n"), "cut short");
    VERIFY_REFUSED(loadMarket("matrix array real symmetric\n2 3\n"), "square");
    VERIFY_REFUSED(loadMarket("matrix coordinate real symmetric\n2 2 2\n1 2 1\n2 1 1\n"), "both sides");
  }

  void listsAComplexMatrixThatCannotBeHeld() {
    VERIFY_REFUSED(numbersIn("matrix coordinate complex general\n2000000000 100000 1\n1 1 1 1\n"), "is complex");
  }

  void roundTrips() {
    const Scratch scratch;
    for (int seed = 0; seed < 100; ++seed) {
      Random random(seed);
      const Index rows = random.below(4);
      const Index cols = random.below(4);
      const Matrix values = awkwardMatrix(rows, cols, random);
      Array array = seed % 2 == 0 ? Array::ofMatrix("a", values) : sparseArray("a", values);
      if (seed % 3 == 0) array.imaginary = std::make_shared<const Matrix>(Matrix::Identity(rows, cols));
      save(scratch.path("a.mtx"), {array});
      QCOMPARE(difference(load(scratch.path("a.mtx")).arrays, {array}), "");
    }
  }

  void readsThroughGzip() {
    for (const char* name : {"small.mtx", "small.mtx.gz", "small.csv.gz"}) {
      QCOMPARE(spell(load(fixture(name)).pick("small")), "1.5 0; -3 0");
    }
    std::string bytes = bytesOf(fixture("small.mtx.gz"));
    VERIFY_REFUSED(load(Scratch().put("a.gz", bytes.substr(0, bytes.size() - 1))), "cut short");
    bytes[bytes.size() - 8] ^= 1;
    VERIFY_REFUSED(load(Scratch().put("a.gz", bytes)), "damaged");
    Progress progress;
    VERIFY_REFUSED(measureGzip(fixture("small.mtx.gz"), true, progress, 20), "more than 20 bytes");
  }
};

PDSCOPE_TEST(TestMatrixMarket, QCoreApplication)
#include "test_matrix_market.moc"
