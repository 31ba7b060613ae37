#include <QProcess>

#include "tests/core/formats/scratch.h"
#include "tests/support/test_classes.h"

using namespace pdscope;

namespace {

std::string npyBytes(std::string_view type, std::string_view shape, std::string_view data) {
  const std::string header = fmt::format("{{'descr': '{}', 'fortran_order': False, 'shape': ({})}}\n", type, shape);
  return "\x93NUMPY" + std::string{1, 0, static_cast<char>(header.size()), 0} + header + std::string(data);
}

}  // namespace

class TestNumpyFiles : public QObject {
  Q_OBJECT

 private slots:
  void readsEveryTypeAndOrder() {
    const Dataset types = load(fixture("types.npz"));
    QCOMPARE(std::ssize(types.arrays), 30);
    for (const Array& array : types.arrays) {
      const bool extended = array.name[0] == 'g' || array.name[0] == 'G';
      if (extended && std::numeric_limits<long double>::digits != 64) continue;  // the file has x86's layout
      QCOMPARE(spell(array), kCounting);
      QCOMPARE(array.imaginary != nullptr, array.name[0] == 'c' || array.name[0] == 'G');
      if (array.imaginary) QVERIFY(*array.imaginary == -numbersOf(array));
    }
  }

  void readsEveryContainer() {
    for (const char* name :
         {"format1.npy", "format2.npy", "format3.npy", "zip64.npz", "coo.npz", "csr.npz", "csc.npz"}) {
      QCOMPARE(spell(load(fixture(name)).pick("")), kCounting);
    }
    QCOMPARE(std::get<Array::Sparse>(load(fixture("coo.npz")).pick("").content)->nonZeros(), 5);
    VERIFY_REFUSED(numbersOf(load(fixture("dia.npz")).pick("")), "tocsc");
  }

  void readsPastWhatIsNotNumbers() {
    const Dataset mixed = load(fixture("mixed.npz"));
    QCOMPARE(spell(mixed.pick("flags")), "1; 0");
    QCOMPARE(spell(numbersOf(mixed.pick("cube")).topRows(1)), "0 4 8 1 5 9 2 6 10 3 7 11");
    QCOMPARE(std::get<std::string>(mixed.pick("text").content), std::string("größe"));
    VERIFY_REFUSED(numbersOf(mixed.pick("objects")), "pickled");
    VERIFY_REFUSED(numbersOf(mixed.pick("records")), "records");
    VERIFY_REFUSED(mixed.pick(""), "cube (2×3×4)");
    VERIFY_REFUSED(mixed.pick("A"), "no array called A");
  }

  void invalidTextIsNotReadAsEmpty() {
    const Scratch scratch;
    VERIFY_REFUSED(numbersOf(load(scratch.put("a.npy", npyBytes("<U1", "", "\xFF\xFF\xFF\xFF"))).pick("")), "Unicode");
  }

  void readsRowOrderInSeveralBands() {
    const Scratch scratch;
    for (const auto& [rows, cols] : {std::pair{70, 5001}, {50001, 3}}) {
      std::string data(rows * cols, 0);
      for (std::size_t k = 0; k < data.size(); ++k) data[k] = static_cast<char>(k % 251);
      const auto path = scratch.put("a.npy", npyBytes("|u1", fmt::format("{}, {}", rows, cols), data));
      const Matrix read = numbersOf(load(path).pick(""));
      for (Index k = 0; k < read.size(); k += 7) QCOMPARE(read(k / cols, k % cols), static_cast<double>(k % 251));
    }
  }

  void refusesFalseSizes() {
    const Scratch scratch;
    VERIFY_REFUSED(load(scratch.put("a.npy", npyBytes("<f8", "1000000, 1000000", "12345678"))), "only 8 follow");
    VERIFY_REFUSED(load(scratch.put("a.npy", npyBytes("<f8", "4294967296, 4294967296", ""))), "impossible shape");
    VERIFY_REFUSED(load(scratch.put("a.npy", npyBytes("<f8", "-1,", ""))), "damaged");
    VERIFY_REFUSED(load(scratch.put("a.npy", npyBytes("<U999999999999", "", ""))), "cut short");
  }

  void refusesInconsistentSparseMembers() {
    const Scratch scratch;
    const auto loadCsc = [&](const Vector& indices, const Vector& starts) {
      save(scratch.path("a.npz"), {Array::ofText("format", "csc"), Array::ofVector("shape", Vector{{2, 2}}),
                                   Array::ofVector("data", Vector{{7, 8}}), Array::ofVector("indices", indices),
                                   Array::ofVector("indptr", starts)});
      load(scratch.path("a.npz"));
    };
    VERIFY_REFUSED(loadCsc(Vector{{0, 2}}, Vector{{0, 1, 2}}), "indices holds 2");
    VERIFY_REFUSED(loadCsc(Vector{{0, 1}}, Vector{{0, 1, 1}}), "indptr must run from 0 to 2");
  }

  void damageIsNamedAndNeverChangesNumbers() {
    const Scratch scratch;
    for (const char* name : {"format1.npy", "zip64.npz", "csr.npz"}) {
      const std::string whole = bytesOf(fixture(name));
      for (std::size_t at = 0; at < whole.size(); ++at) {
        VERIFY_REFUSED(load(scratch.put(name, whole.substr(0, at))), name);
        std::string damaged = whole;
        damaged[at] ^= 0x11;
        Dataset read;
        const QString message = refusalOf([&] { read = load(scratch.put(name, damaged)); });
        QVERIFY2(!read.arrays.empty() || message.contains(name), qPrintable(message));
        // Only an archive has a checksum.
        if (read.format == "NumPy archive" && read.arrays.size() == 1) QCOMPARE(spell(read.arrays[0]), kCounting);
      }
    }
  }

  void readsVersionOneAndRefusesNewer() {
    QCOMPARE(difference(load(fixture("version1.npz")).arrays, oneOfEachKind()), "");
    const Scratch scratch;
    save(scratch.path("a.npz"), oneOfEachKind());
    std::string bytes = bytesOf(scratch.path("a.npz"));
    QVERIFY(bytes.ends_with("pdscope archive 1"));
    bytes.back() = '2';
    VERIFY_REFUSED(load(scratch.put("a.npz", bytes)), "a newer pdscope");
  }

  void keepsArraysNamedLikeSparseParts() {
    const Scratch scratch;
    const std::vector arrays{sparseArray("S", Matrix::Ones(2, 2)), Array::ofScalar("S_row", 1)};
    save(scratch.path("a.npz"), arrays);
    QCOMPARE(difference(load(scratch.path("a.npz")).arrays, arrays), "");
    VERIFY_REFUSED(save(scratch.path("a.npz"), {arrays[0], Array::ofScalar("S_data", 1)}), "two arrays");
  }

  void roundTrips() {
    const Scratch scratch;
    for (int seed = 0; seed < 60; ++seed) {
      Random random(seed);
      const Index rows = random.below(6);
      const Index cols = random.below(6);
      Array dense = Array::ofMatrix("a", awkwardMatrix(rows, cols, random));
      if (seed % 2 == 0) dense.imaginary = std::make_shared<const Matrix>(awkwardMatrix(rows, cols, random));
      save(scratch.path("a.npy"), {dense});
      QCOMPARE(difference(load(scratch.path("a.npy")).arrays, {dense}), "");

      std::vector arrays{sparseArray("größe", awkwardMatrix(rows, cols, random))};
      if (seed % 3 > 0) arrays.insert(arrays.end(), {dense, Array::ofText("text", std::string(rows, 'x'))});
      save(scratch.path("a.npz"), arrays);
      QCOMPARE(difference(load(scratch.path("a.npz")).arrays, arrays), "");
    }
  }

  void numpyReadsWhatWeWrite() {
    const QString python = "/usr/bin/python3";
    QVERIFY2(QProcess::execute(python, {"-c", "import scipy"}) == 0, "this test needs SciPy for /usr/bin/python3");
    const Scratch scratch;
    const auto arrays = oneOfEachKind();
    save(scratch.path("all.npz"), arrays);
    save(scratch.path("A.npy"), {arrays[0]});
    save(scratch.path("A.csv"), {arrays[0]});
    save(scratch.path("S.npz"), {arrays[4]});
    const QString script =
        "import os, sys, numpy as np, scipy.sparse as sp\n"
        "os.chdir(sys.argv[1])\n"
        "z, A = np.load('all.npz'), np.arange(6).reshape(2, 3)\n"
        "S = sp.csc_matrix((z['S_data'], z['S_indices'], z['S_indptr']), z['S_shape'])\n"
        "for read in z['A'], z['Z'].real, -z['Z'].imag, S.toarray(), sp.load_npz('S.npz').toarray(), "
        "np.load('A.npy'), np.loadtxt('A.csv', delimiter=','): assert np.array_equal(read, A)\n"
        "assert z['b'].tolist() == [0.1, -2] and z['lambda'].shape == () and z['D_dct_rows'].tolist() == [1, 5]\n"
        "assert z['note'].item().decode() == 'gr\\xf6\\xdfe'\n";
    QCOMPARE(QProcess::execute(python, {"-c", script, scratch.path("").c_str()}), 0);
  }
};

PDSCOPE_TEST(TestNumpyFiles, QCoreApplication)
#include "test_numpy_files.moc"
