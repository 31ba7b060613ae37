#include <clocale>

#include "tests/core/io/scratch.h"

using namespace pdscope;
using namespace std::string_view_literals;

namespace {

struct Form {
  const char* name;
  std::string_view text;
  const char* numbers;
  const char* note;
};

const char* const kUsual = "1.5 -2; 3 4";

const std::vector<Form> kForms{
    {"commas", "1.5,-2\n3,4", kUsual, "commas"},
    {"tabs and CRLF", "1.5\t-2\r\n3\t4\r\n", kUsual, "tabs"},
    {"spaces and CR", "  1.5   -2\r  3  4\r", kUsual, "spaces"},
    {"decimal commas", "1,5;-2\n3;4\n", kUsual, "decimal commas"},
    {"decimal commas and spaces", "1,5 -2,0\n3,0 4,0\n", kUsual, "decimal commas"},
    {"decimal commas in one column", "x\n1,5\n2,25\n", "1.5; 2.25", "decimal commas"},
    {"quoted decimal commas are no row names", "a,b\n\"1,5\",-2\n\"3,0\",4\n", kUsual, "decimal commas"},
    {"the same without a header", "\"1,5\",-2\n\"3,0\",4\n", kUsual, "decimal commas"},
    {"byte-order mark", "\uFEFF1.5,-2\n3,4\n", kUsual, "commas"},
    {"UTF-16",
     "\xFF\xFE"
     "1\0\n\0"
     "2\0"sv,
     "1; 2", "UTF-16LE"},
    {"code page", "\xB5m,b\n1.5,-2\n3,4\n", kUsual, "Windows-1252"},
    {"all quoted", "\"1.5\",\"-2\"\n\"3\",\"4\"\n", kUsual, "commas"},
    {"title", "Run of 3 May\n\na,b\n1.5,-2\n3,4\n", kUsual, "Line 1 was skipped"},
    {"comments", "# a b\n1.5 -2\n% more\n3 4\n", kUsual, "Comment lines: 2"},
    {"blank rows", "1.5,-2\n,\n\n3,4\n", kUsual, "Blank rows"},
    {"line break in a name", "\"a\nb\",c\n1.5,-2\n3,4\n", kUsual, "Line 1 names"},
    {"quoted numbers as header", "\"7\",\"5\"\n1.5,-2\n3,4\n", kUsual, "Line 1 names"},
    {"numbers as header", "id,400,410\na,1.5,-2\nb,3,4\n", kUsual, "Line 1 names"},
    {"numbers as a doubtful header", "nm,400,410\na,1.5,-2\n", "400 410; 1.5 -2", "like a header"},
    {"a row of no-break spaces", "1.5,-2\n\u00A0\n3,4\n", kUsual, "Blank rows"},
    {"R", "\"a\" \"b\"\n\"1\" 1.5 -2\n\"2\" 3 4\n", kUsual, "names the rows"},
    {"pandas", ",0,1\n0,1.5,-2\n1,3,4\n", kUsual, "names the rows"},
    {"trailing separators", "1.5;-2;\n3;4;\n", kUsual, "end a row"},
    {"spellings", "15D-1 \u22122\n+3 4e0\n", kUsual, "spaces"},
    {"full-width digits", "１．５,－２\n3,4\n", kUsual, "commas"},
    {"missing values", "1.5,NA\n,4\n", "1.5 nan; nan 4", "NaN: 2"},
    {"counting column", "1,5.5\n2,6\n3,7\n", "1 5.5; 2 6; 3 7", "kept as data"},
    {"columns of text", "a,day,b,kind\n1.5,2024-01-02,-2,\"x, y\"\n3,2024-01-03,4,z\n", kUsual,
     "left out: \"day\", \"kind\"."},
    {"text without a header", "1.5 up -2\n3 down 4\n", kUsual, "left out: column 2."},
    {"more text than numbers", "n c d x\nu v w 1.5\nu v w 3\n", "1.5; 3", "left out: \"c\", \"d\"."},
    {"text and decimal commas", "a;b;1,5\nc;d;2,5\n", "1.5; 2.5", "semicolons"},
    {"numbers within text", "run 1 a,x,y,1.5\nrun 2 b,x,y,3\n", "1.5; 3", "commas"},
    {"a rare remark", "a,b,remark\n1.5,-2,\n3,4,redo\n", kUsual, "left out: \"remark\"."},
    {"text but no number in the first row", "id,kind,x\na,up,\nb,down,2\n", "nan; 2", "Line 1 names"},
    {"a series that starts with gaps", "date,x\nmon,\ntue,\nwed,2\nthu,3\n", "nan; nan; 2; 3", "Line 1 names"},
    {"pandas' gaps at the start of one column", "x\n\"\"\n\"\"\n2\n3\n", "nan; nan; 2; 3", "Line 1 names"},
    {"empty lines around one column", "\n1.5\n3\n\n", "1.5; 3", "start or the end were ignored: 2"},
    {"R with a factor", "\"a\" \"b\" \"f\"\n\"7\" 1.5 -2 \"u\"\n\"9\" 3 4 \"v\"\n", kUsual, "left out: \"f\"."},
    {"total", "a,1,2\nb,3,4\nTotal,4,6\n", "1 2; 3 4; 4 6", "looks like a total"},
};

}  // namespace

class TestTables : public QObject {
  Q_OBJECT

 private slots:
  void reads_data() {
    QTest::addColumn<int>("index");
    for (int index = 0; index < std::ssize(kForms); ++index) QTest::newRow(kForms[index].name) << index;
  }

  void reads() {
    QFETCH(int, index);
    const Form& form = kForms[index];
    const Scratch scratch;
    Dataset table;
    VERIFY_REFUSED(table = load(scratch.put("a.csv", form.text)), "(accepted)");
    QCOMPARE(spell(table.pick("")), form.numbers);
    QString notes;
    for (const std::string& note : table.notes) notes += QString::fromStdString(note);
    QVERIFY2(notes.contains(form.note), qPrintable(notes));
  }

  void refuses_data() {
    QTest::addColumn<QString>("text");
    QTest::addColumn<QString>("cause");
    const auto add = [](const char* name, const QString& text, const QString& cause) {
      QTest::newRow(name) << text << cause;
    };
    add("empty", "", "empty");
    add("header only", "a,b\n", "no row of numbers");
    add("no cells under a header", "1a 2b\n\"\"\n", "no numbers");
    add("ragged", "1,2,3\n4,5\n6,7,8\n", "line 2 has 2 cells");
    add("word", "1,2\n3,x\n4,5\n", "line 2, column 2");
    add("one number or two", "1,5\n2,5\n", "decimal comma");
    add("thousands", "1,234\t5\n2,345\t6\n", "thousands");
    add("thousands are not text", "a;b\n1;1.234,5\n2;2.345,6\n", "thousands");
    add("both marks", "1,5;2.5\n3;4\n", "one decimal mark");
    add("overflow", "1\n1e999\n", "too large");
    add("open quote", "\"a,b\n1,2\n", "never closed");
    // Each of these once passed for a header, which lost a row of data.
    add("error cell first", "#DIV/0!,2,3\n4,5,6\n7,8,9\n", "line 1, column 1");
    add("error cell in one column", "#REF!\n2\n3\n", "line 1, column 1");
    add("word first", "about 1.5,2.5,3\n4,5,6\n7,8,9\n", "line 1, column 1");
    add("word beside a row name", "id,a,b\nu,x,2\nv,5,6\nw,8,9\n", "line 2, column 2");
    add("word under a header", "a,b,c\nx,2,3\n4,5,6\n7,8,9\n", "line 2, column 1");
  }

  void refuses() {
    QFETCH(QString, text);
    QFETCH(QString, cause);
    const Scratch scratch;
    const auto path = scratch.put("a.csv", text.toStdString());
    VERIFY_REFUSED(load(path), cause);
    VERIFY_REFUSED(load(path), "a.csv");
  }

  void findsTheFirstFaultOfALongTable() {
    const Scratch scratch;
    std::string text;
    for (int line = 1; line <= 50000; ++line) text += line % 20000 == 0 ? "0.5,x,up\n" : "0.5,2,up\n";
    VERIFY_REFUSED(load(scratch.put("a.csv", text)), "line 20000, column 2");
    std::ranges::replace(text, 'x', '3');
    QCOMPARE(numbersOf(load(scratch.put("a.csv", text)).pick("")).sum(), 125002.0);
  }

  void guardsHeadersAgainstFormulas() {
    const Scratch scratch;
    save(scratch.path("a.csv"), {Array::ofScalar("=A1", 1), Array::ofScalar("@b", -2)});
    QCOMPARE(bytesOf(scratch.path("a.csv")), std::string("\"'=A1\",\"'@b\"\n1,-2\n"));
  }

  void refusesWhatATableCannotHold() {
    const Scratch scratch;
    Array complex = Array::ofScalar("z", 1);
    complex.imaginary = std::get<Array::Dense>(complex.content);
    VERIFY_REFUSED(save(scratch.path("a.csv"), {complex}), "complex");
    VERIFY_REFUSED(save(scratch.path("a.csv"), {Array::ofScalar("a", 1), Array::ofVector("b", Vector::Ones(2))}),
                   "2 rows");
  }

  void ignoresTheLocale() {
    struct DecimalComma : std::numpunct<char> {
      char do_decimal_point() const override { return ','; }
    };
    const Scratch scratch;
    const std::locale before = std::locale::global(std::locale(std::locale::classic(), new DecimalComma));
    std::setlocale(LC_NUMERIC, "de_DE.UTF-8");  // where it is installed
    save(scratch.path("a.csv"), {Array::ofScalar("a", 1234.5)});
    const QString read = spell(load(scratch.path("a.csv")).pick(""));
    std::locale::global(before);
    QCOMPARE(bytesOf(scratch.path("a.csv")), std::string("1234.5\n"));
    QCOMPARE(read, "1234.5");
  }

  void roundTrips() {
    const std::vector<std::string> names{"x",    "1",  "2.5", "a b", "a,b", "a;b",  "a\"b",
                                         "=1+2", "-x", "#n",  "µ",   "NA",  "a\nb", "a\tb"};
    const Scratch scratch;
    for (int seed = 0; seed < 1000; ++seed) {
      Random random(seed);
      const Index rows = 1 + random.below(4);
      const Index cols = 1 + random.below(4);
      Array table = Array::ofMatrix("a", awkwardMatrix(rows, cols, random));
      for (Index j = 0; seed % 3 > 0 && j < cols; ++j)
        table.columnNames.push_back(names[random.below(std::ssize(names))]);
      const auto path = scratch.path(seed % 2 == 0 ? "a.csv" : "a.tsv");
      save(path, {table});
      Array read;
      const QString outcome = refusalOf([&] { read = load(path).pick(""); });
      QVERIFY2(outcome == "(accepted)" && spell(read) == spell(table) && read.columnNames == table.columnNames,
               qPrintable(outcome + bytesOf(path).c_str()));
    }
  }

  void jumbledTextIsReadOrRefused() {
    const std::vector<std::string> pieces{"1",  "0",  "2.5", ",", ",", ";",  "\t",    " ",
                                          "\n", "\n", "\"",  "a", "#", "NA", "\u00A0"};
    const Scratch scratch;
    for (int seed = 0; seed < 5000; ++seed) {
      Random random(seed);
      std::string text;
      for (Index left = random.below(20); left > 0; --left) text += pieces[random.below(std::ssize(pieces))];
      Array read;
      if (refusalOf([&] { read = load(scratch.put("a.csv", text)).pick(""); }) != "(accepted)") continue;
      QVERIFY2(read.rows() > 0 && read.cols() > 0, text.c_str());
      QVERIFY2(read.columnNames.empty() || std::ssize(read.columnNames) == read.cols(), text.c_str());
    }
  }
};

QTEST_GUILESS_MAIN(TestTables)
#include "test_tables.moc"
