#include <thread>

#include "core/formats/matlab/mat.h"
#include "tests/core/formats/scratch.h"
#include "tests/support/test_classes.h"

using namespace pdscope;
using namespace std::string_literals;

namespace {

/// MATLAB has no arrays of fewer than two axes.
std::vector<Array> asInMatlab(std::vector<Array> arrays) {
  for (Array& array : arrays) {
    if (array.holdsNumbers() && array.shape.size() < 2) array.shape.resize(2, 1);
  }
  return arrays;
}

std::string words(std::initializer_list<std::uint32_t> values) {
  return {reinterpret_cast<const char*>(values.begin()), 4 * values.size()};
}

std::string element(std::uint32_t type, const std::string& data) {
  return words({type, static_cast<std::uint32_t>(data.size())}) + data + std::string(-data.size() % 8, '\0');
}

/// A v5 array called x.
std::string variable(std::uint32_t kind, std::uint32_t rows, std::uint32_t cols, const std::string& content) {
  return element(14, element(6, words({kind, 1})) + element(5, words({rows, cols})) + element(1, "x") + content);
}

Dataset loadV5(const std::string& variables) {
  return load(Scratch().put("a.mat", std::string(124, ' ') + "\0\1IM"s + variables));
}

}  // namespace

class TestMatlabFiles : public QObject {
  Q_OBJECT

 private slots:
  void readsEachKindOfNumber() {
    for (const char* name : {"v4.mat", "v5.mat", "v7.mat"}) {
      const Dataset file = load(fixture(name));
      for (const char* real : {"A", "Z", "S"}) QCOMPARE(spell(file.pick(real)), kCounting);
      QCOMPARE(spell(-file.pick("Z").imaginary->array() + 0.0), kCounting);
      QCOMPARE(spell(*file.pick("W").imaginary), kCounting);
      for (const char* sparse : {"S", "W"}) QVERIFY(std::holds_alternative<Array::Sparse>(file.pick(sparse).content));
      QCOMPARE(std::get<std::string>(file.pick("word").content), "abc"s);
    }
  }

  void readsStructsAndListsTheRest() {
    for (const char* name : {"v5.mat", "v7.mat"}) {
      const Dataset file = load(fixture(name));
      QCOMPARE(file.arrays.size(), 19U);
      for (const char* real : {"small", "s.A", "s.S", "mixed.A"}) QCOMPARE(spell(file.pick(real)), kCounting);
      QCOMPARE(spell(file.pick("s.inner.x")), "7");
      QCOMPARE(spell(file.pick("flags")), "1 0");
      QCOMPARE(spell(file.pick("L")), "0 0 0; 1 1 1");
      QCOMPARE(file.pick("cube").shape, (Indices{2, 3, 2}));
      QCOMPARE(spell(file.pick("cube")), "0 2 4 1 3 5; 6 8 10 7 9 11");
      QCOMPARE(std::get<std::string>(file.pick("s.word").content), "größe"s);
      VERIFY_REFUSED(numbersOf(file.pick("cell")), "cell array");
      VERIFY_REFUSED(numbersOf(file.pick("lines")), "rows of text");
      VERIFY_REFUSED(numbersOf(file.pick("T")), "table object");
      VERIFY_REFUSED(numbersOf(file.pick("mixed.t")), "object");
    }
  }

  void readsHdf5PastItsObjects() {
    const Dataset file = load(fixture("v73.mat"));
    for (const char* real : {"A", "s.A"}) QCOMPARE(spell(file.pick(real)), kCounting);
    VERIFY_REFUSED(numbersOf(file.pick("cell")), "cell array");
    VERIFY_REFUSED(numbersOf(file.pick("f")), "function_handle");
    VERIFY_REFUSED(numbersOf(file.pick("many")), "array of structs");
    VERIFY_REFUSED(numbersOf(file.pick("s.text")), "string object");
  }

  void keepsVersion1Readable() {
    QCOMPARE(difference(load(fixture("version1.mat")).arrays, asInMatlab(oneOfEachKind())), "");
    std::string bytes = bytesOf(fixture("version1.mat"));
    bytes[bytes.find("archive 1") + 8] = '2';
    VERIFY_REFUSED(load(Scratch().put("a.mat", bytes)), "a newer pdscope");
  }

  void roundTripsInBothVersions() {
    const Scratch scratch;
    Progress progress;
    for (int seed = 0; seed < 40; ++seed) {
      Random random(seed);
      const Index rows = random.below(4);
      const Index cols = random.below(4);
      std::vector<Array> arrays = oneOfEachKind();
      arrays.push_back(Array::ofMatrix("dense", awkwardMatrix(rows, cols, random)));
      arrays.push_back(sparseArray("sparse", awkwardMatrix(rows, cols, random)));
      arrays.push_back(sparseArray("mixed", Matrix{{1, 0}, {0, 0}}));
      arrays.back().imaginary = std::make_shared<const Matrix>(Matrix{{0, 2}, {0, 0}});
      arrays.push_back(Array::ofText("text", std::array{"", "a", "σ😀"}[seed % 3]));
      writeMat(scratch.path("a.mat"), arrays, progress, seed % 2 == 0 ? kMostMat5Bytes : 40);
      Dataset read = load(scratch.path("a.mat"));
      QCOMPARE(read.format, seed % 2 == 0 ? "MATLAB v5"s : "MATLAB v7.3"s);
      for (auto* list : {&arrays, &read.arrays}) std::ranges::sort(*list, {}, &Array::name);
      QCOMPARE(difference(read.arrays, asInMatlab(arrays)), "");
    }
  }

  void readsLargeHdf5ArraysInSlabs() {
    const Scratch scratch;
    Progress progress;
    const Matrix values = Vector::LinSpaced(2'400'000, 0, 1).reshaped(800, 3000);
    writeMat(scratch.path("a.mat"), {Array::ofMatrix("A", values)}, progress, 0);
    QVERIFY(numbersOf(load(scratch.path("a.mat")).pick("A")) == values);
  }

  void makesNamesValid() {
    const Scratch scratch;
    std::vector<Array> arrays;
    for (const std::string& name : {"a b"s, "a.b"s, "1st"s, "end"s, "σ"s, std::string(70, 'n')}) {
      arrays.push_back(Array::ofScalar(name, 1));
    }
    save(scratch.path("a.mat"), arrays);
    std::string names;
    for (const Array& array : load(scratch.path("a.mat")).arrays) names += array.name + " ";
    QCOMPARE(names, "a_b a_b_2 x1st xend x_ " + std::string(63, 'n') + " ");
  }

  /// Only a cut between two variables leaves a valid file, and then what remains is intact.
  void noticesEveryCut() {
    const Scratch scratch;
    for (const char* name : {"v4.mat", "v5.mat", "v7.mat", "v73.mat"}) {
      const std::string bytes = bytesOf(fixture(name));
      std::size_t accepted = 0;
      for (std::size_t size = 20; size < bytes.size(); size += bytes.size() / 3000 * 20 + 1) {
        const QString refusal = refusalOf([&] { load(scratch.put("a.mat", bytes.substr(0, size))); });
        accepted += refusal.isEmpty() ? 1 : 0;
      }
      QVERIFY2(accepted <= (name == "v73.mat"s ? 0 : name == "v4.mat"s ? 4 : 18), name);
    }
    VERIFY_REFUSED(load(scratch.put("a.mat", bytesOf(fixture("v5.mat")).substr(0, 200))), "variable 1 at byte 128");
  }

  void verifiesChecksums() {
    std::string bytes = bytesOf(fixture("v7.mat"));
    bytes[135 + static_cast<unsigned char>(bytes[132])] ^= 1;
    VERIFY_REFUSED(load(Scratch().put("a.mat", bytes)), "variable A at byte 128: its compressed data is damaged");
  }

  void refusesFalseStructure() {
    const std::string one = element(2, "\1");
    QCOMPARE(spell(loadV5(variable(6, 1, 1, one)).pick("x")), "1");
    VERIFY_REFUSED(loadV5(variable(6, 100'000, 100'000, one)), "but it holds 1");
    VERIFY_REFUSED(loadV5(variable(6, 1, 1, element(8, "\1"))), "type of its numbers");
    VERIFY_REFUSED(loadV5(variable(1, 100'000, 100'000, "")), "fewer than");
    const auto sparse = [&](std::uint32_t row, std::uint32_t end) {
      return variable(5, 2, 1, element(5, words({row})) + element(5, words({0, end})) + one);
    };
    QCOMPARE(spell(loadV5(sparse(1, 1)).pick("x")), "0; 1");
    VERIFY_REFUSED(loadV5(sparse(2, 1)), "row 3 of 2");
    VERIFY_REFUSED(loadV5(sparse(1, 9)), "sparse columns");
    const std::string fromOctave = element(5, words({0})) + element(5, words({0, 1})) + one;
    VERIFY_REFUSED(numbersOf(loadV5(variable(0x209, 1, 1, fromOctave)).pick("x")), "Octave");
    std::string nested = variable(6, 1, 1, one);
    for (int depth = 0; depth < 100; ++depth) nested = variable(1, 1, 1, nested);
    VERIFY_REFUSED(loadV5(nested), "nested");
  }

  void takesTheLastOfOneName() {
    const Dataset file = loadV5(variable(6, 1, 1, element(2, "\1")) + variable(6, 1, 1, element(2, "\2")));
    QCOMPARE(spell(file.pick("")), "2");
    QCOMPARE(file.notes.size(), 1U);
  }

  void readsOnSeveralThreads() {
    std::atomic<int> read = 0;
    const auto work = [&] {
      for (int k = 0; k < 20; ++k) read += load(fixture(k % 2 == 0 ? "v73.mat" : "v7.mat")).find("A") ? 1 : 0;
    };
    std::thread other(work);
    work();
    other.join();
    QCOMPARE(read, 40);
  }
};

PDSCOPE_TEST(TestMatlabFiles, QCoreApplication)
#include "test_matlab_files.moc"
