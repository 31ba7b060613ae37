#include <clocale>

#include "core/formats/table/table.h"
#include "tests/core/formats/scratch.h"
#include "tests/support/test_classes.h"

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
    {"counting column", "1,5.5\n2,6\n3,7\n", "1 5.5; 2 6; 3 7", "commas"},
    {"columns of text", "a,day,b,kind\n1.5,2024-01-02,-2,\"x, y\"\n3,2024-01-03,4,z\n", kUsual,
     "numbers: \"day\" (dates or times), \"kind\"."},
    {"text without a header", "1.5 up -2\n3 down 4\n", kUsual, "numbers: column 2."},
    {"more text than numbers", "n c d x\nu v w 1.5\nu v w 3\n", "1.5; 3", "\"d\" (categories)."},
    {"text and decimal commas", "a;b;1,5\nc;d;2,5\n", "1.5; 2.5", "semicolons"},
    {"numbers within text", "run 1 a,x,y,1.5\nrun 2 b,x,y,3\n", "1.5; 3", "commas"},
    {"a rare remark", "a,b,remark\n1.5,-2,\n3,4,redo\n", kUsual, "numbers: \"remark\"."},
    {"text but no number in the first row", "id,kind,x\na,up,\nb,down,2\n", "nan; 2", "Line 1 names"},
    {"a series that starts with gaps", "date,x\nmon,\ntue,\nwed,2\nthu,3\n", "nan; nan; 2; 3", "Line 1 names"},
    {"pandas' gaps at the start of one column", "x\n\"\"\n\"\"\n2\n3\n", "nan; nan; 2; 3", "Line 1 names"},
    {"empty lines around one column", "\n1.5\n3\n\n", "1.5; 3", "start or the end were ignored: 2"},
    {"R with a factor", "\"a\" \"b\" \"f\"\n\"7\" 1.5 -2 \"u\"\n\"9\" 3 4 \"v\"\n", kUsual, "numbers: \"f\"."},
    {"total", "a,1,2\nb,3,4\nTotal,4,6\n", "1 2; 3 4", "Line 3 was skipped as a footer"},
    {"a total without a name", "1,2,1\n3,4,1\n5,6,1\n9,12,3\n", "1 2 1; 3 4 1; 5 6 1; 9 12 3", "--take-rows 3"},
    {"subtotals", "n,a,b\nN,1.5,-2\nN Total,1.5,-2\nv total,3,4\nGrand Total,4.5,2\n", kUsual,
     "Subtotals were skipped: 1"},
    {"statistics below names", "n,a,b\nu,1.5,-2\nv,3,4\nMean,2,1\nSD,1,4\nSEM,1,3\n", kUsual, "Lines 4 to 6"},
    {"three rows of header", "T5,X\nt,a,b\nTS,RN,Volts\n,,Avg\n12:00,1.5,-2\n12:01,3,4\n", kUsual, "Line 2 names"},
    {"years as header", "land,2020,2021\nu,1.5,-2\nv,3,4\n", kUsual, "Line 1 names"},
    {"a column for remarks", "a\tb\tComment\n1.5\t-2\tredo\n3\t4\n5\t6\n", "1.5 -2; 3 4; 5 6", "Line 1 names"},
    {"a header as comment under prose", "T is mean, in C, daily\n# a,b\n\n1.5,-2\n3,4\n", kUsual, "Line 2 names"},
    {"a person called Max", "Ann,1.5,-2\nMax,3,4\n", kUsual, "names the rows"},
    {"a table of statistics", ",a,b\nmean,1.5,-2\nsd,3,4\n", kUsual, "names the rows"},
    {"settings", "Model,X1\nGain,20\nt,v\n1.5,-2\n3,4\n", kUsual, "Lines 1 to 2 were skipped"},
    {"settings without a header", "Rate,1000\nGain,20\n12:00:01,1.5\n12:00:02,3\n", "1.5; 3",
     "Lines 1 to 2 were skipped"},
    {"padded settings above named rows", "Gain,20,\nname,a,b\nu,1.5,-2\nv,3,4\n", kUsual, "Line 2 names"},
    {"settings beside the data", "Gain,20,,1,5.5\n,,,2,6\n,,,3,7\n", "1 5.5; 2 6; 3 7", "beside the data"},
    {"settings among the units", "X,CH1,Start,Step,\nSequence,Volt,0,1e-6\n1.5,-2,\n3,4,\n", kUsual, "row of units"},
    {"units", "dose,price\nmg/L,$\n1.5,-2\n3,4\n", kUsual, "starting with \"dose\""},
    {"names that are units too", "Model,X1\nEnergy,Counts\n1.5,-2\n3,4\n", kUsual, "Line 2 names"},
    {"the same above units", "Model,X1\nEnergy,Counts\nkeV,-\n1.5,-2\n3,4\n", kUsual, "Line 2 names"},
    {"a section under the header", "a,b\nMorning,\n1.5,-2\n3,4\n", kUsual, "Line 1 names"},
    {"numbers above units", "400,410\nmV,kg\n1.5,-2\n3,4\n", kUsual, "Line 1 names"},
    {"a setting of two values above a comment", "Range,400,700\n# a,b\n1.5,-2\n3,4\n", kUsual, "Line 2 names"},
    {"a quoted row name without values", "\"1\",\n\"2\",1.5\n\"3\",3\n", "nan; 1.5; 3", "names the rows"},
    {"dates as header", "2024-01-01,2024-01-02\n1.5,-2\n3,4\n", kUsual, "Line 1 names"},
    {"years under a padded title", "Births,by land,,\nland,2019,2020,2021\nu,1.5,-2,1\nv,3,4,1\n", "1.5 -2 1; 3 4 1",
     "Line 2 names"},
    {"a gap in a sorted first row", "A,B,C\n,2,3\n4,5,6\n", "nan 2 3; 4 5 6", "Line 1 names"},
    {"a remark in the first row", "u,1,2,redo\nv,3,4,\nw,5,6,\n", "1 2; 3 4; 5 6", "names the rows"},
    {"closing line", "1.5,-2\n3,4\n\nEnd of data\n", kUsual, "footer"},
    {"statistics below dates", "2024-01-01,1.5\n2024-01-02,3\nMax,3\nCount,2\n", "1.5; 3", "Lines 3 to 4 were"},
    {"repeated header", "a,b\n1.5,-2\na,b\n3,4\n", kUsual, "repeated"},
    {"margin", "Title,,,\n,,a,b\n,,1.5,-2\n,,3,4\n", kUsual, "at the left"},
    {"two levels of an index", ",,a,b\n0,0,1.5,-2\n0,1,3,4\n", kUsual, "column 2"},
    {"two levels of names", ",X,X\n,a,b\nobs,,\n0,1.5,-2\n1,3,4\n", kUsual, "Line 2 names"},
    {"a row named like a comment", "id,a,b\n#1,1.5,-2\nS2,3,4\n", kUsual, "names the rows"},
    {"identifiers with a letter", "sample,a\n1,1.5\n2b,3\n3,4\n", "1.5; 3; 4", "names the rows"},
    {"amounts", "a,b\n150%,($2.00)\n300%,$4\n", kUsual, "12% as 0.12"},
    {"units in cells, and in the header", "1 nm,2 nm\n1.5 mg,-2\n3 mg,4\n", kUsual, "(mg)"},
    {"truth values", "a,b\nTrue,2\nFALSE,3\n", "1 2; 0 3", "true as 1"},
    {"thousands with points", "a;b\n1;1.234,5\n2;2.345\n", "1 1234.5; 2 2345", "groups the thousands"},
    {"thousands with commas", "a,b\n0.5,\"1,234\"\n2,980\n", "0.5 1234; 2 980", "groups the thousands"},
    {"thousands with spaces", "a;b\n1;1 234,5\n2;2 345\n", "1 1234.5; 2 2345", "decimal commas"},
    {"a mark for missing", "1\n2\n-999\n4\n3\n2\n1\n", "1; 2; -999; 4; 3; 2; 1", "--missing=-999"},
    {"pandas' header over one column", "0\n1.5\n2.5\n", "0; 1.5; 2.5", "--skip-rows 1"},
    {"wavelengths", "900,902,904\n1.5,0.2,0.7\n", "900 902 904; 1.5 0.2 0.7", "like a header"},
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
    QCOMPARE(refusalOf([&] { table = load(scratch.put("a.csv", form.text)); }), "");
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
    add("no cells under a header", "1a 2b\n\"\"\n", "no row of numbers");
    add("ragged", "1,2,3\n4,5\n6,7,8\n", "line 2 has 2 cells");
    add("word", "1,2\n3,x\n4,5\n", "line 2, column 2");
    add("one number or two", "1,5\n2,5\n", "decimal comma");
    add("thousands", "1,234\t5\n2,345\t6\n", "thousands");
    add("thousands or decimals", "a;b\n1;1.234\n2;980\n", "--decimal");
    add("word in the first dated row", "day,v\n2024-01-01,about 2\n2024-01-02,3\n2024-01-03,4\n", "line 2, column 2");
    add("word in the last row", "1,2,3\n4,5,6\n7,8,9\n1,x,3\n", "line 4, column 2");
    add("last row cut short", "1,2,3\n4,5,6\n7,8\n", "line 3 has 2 cells");
    add("one percentage among numbers", "1,2,3\n4,5%,6\n7,8,9\n", "line 2, column 2");
    add("both marks", "1,5;2.5\n3;4\n", "one decimal mark");
    add("overflow", "1\n1e999\n", "too large");
    add("open quote", "\"a,b\n1,2\n", "never closed");
    // Each of these once passed for a header, which lost a row of data.
    add("error cell first", "#DIV/0!,2,3\n4,5,6\n7,8,9\n", "line 1, column 1");
    add("error cell in one column", "#REF!\n2\n3\n", "line 1, column 1");
    add("word first", "about 1.5,2.5,3\n4,5,6\n7,8,9\n", "line 1, column 1");
    add("word beside a row name", "id,a,b\nu,x,2\nv,5,6\nw,8,9\n", "line 2, column 2");
    add("remark in one column", "signal\nabout -1.5\n2.5\n3\n", "line 2, column 1");
    add("limit in one column", "signal\n<0.05\n2.5\n3\n", "line 2, column 1");
    add("errors beside a row name", "id,a,b\nu,#REF!,#REF!\nv,5,6\nw,8,9\n", "line 2, column 2");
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

  void readsAndWritesComplexCells() {
    const Scratch scratch;
    const Array read = load(scratch.put("z.csv", "1e-1-2E+1i, (3+0j),-4i\n5,6 + 7im,8\n")).pick("");
    QCOMPARE(spell(read) + " | " + spell(*read.imaginary), "0.1 3 0; 5 6 8 | -20 0 -4; 0 7 0");
    save(scratch.path("z.csv"), {read});
    QCOMPARE(difference(load(scratch.path("z.csv")).arrays, {read}), "");
  }

  void optionsOverrideTheGuesses() {
    const Scratch scratch;
    const auto path = scratch.put("a.csv", "\"open\n7;7;7\nt;u;v\n1;1.328;?\n2;980;-999\n3;5;6\n4;x;6\n");
    TableOptions options{.skipRows = 2,
                         .takeRows = 3,
                         .columns = "v,1-2",
                         .exclude = "t",
                         .missing = "?,-999",
                         .decimal = DecimalMark::Comma};
    Progress progress;
    const Dataset table = readFile(path, progress, options);
    QCOMPARE(spell(table.pick("")), "nan 1328; nan 980; 6 5");
    QCOMPARE(table.pick("").placeText(1, 0), "line 5, column 3 (v) of a.csv");
    options.exclude = "w";
    VERIFY_REFUSED(checkOptionsApplied(options, {&table, 1}), "t, u, v");
  }

  void columnsHaveTypes() {
    const Scratch scratch;
    const Array table =
        load(scratch.put("a.csv",
                         "t,patient_id,date,ok,sex,when,v\n9,7,20240131,true,F,1 Jan 2024,1\n8,3,20240201,false,M,2 "
                         "Jan 2024,1\n5,4,20240202,true,F,3 Jan 2024,1\n1,9,20240203,true,M,4 Jan 2024,1\n"))
            .pick("");
    using enum ColumnType;
    QCOMPARE(table.places->types, (std::vector{Axis, Identifier, Date, Truth, Number}));
    QVERIFY(table.textColumns.size() == 2 && table.textColumns[0].type == Category &&
            table.textColumns[1].type == Date);
    QCOMPARE(load(scratch.put("a.csv", "Date,pay\n45301,45301\n45302,45302\n")).pick("").places->types,
             (std::vector{Date, Number}));
  }

  // Whatever stands around it, the block of data gives the same numbers.
  void findsTheBlockAmongAnyDress() {
    const std::vector<std::string> above{"", "Run 7 of 3 May\n", "Model,X1\nGain,20\n\n", "Points,64\n",
                                         "# made by hand\n"};
    const std::vector<std::string> below{"", "End of data\n", "\nMax,13\nMin,7\n",
                                         "\nExported on 2024-01-01 by the logger\n"};
    const Scratch scratch;
    for (int seed = 0; seed < 400; ++seed) {
      Random random(seed);
      const Matrix values =
          Matrix::NullaryExpr(4 + random.below(20), 2 + random.below(3), [&] { return random.normal(); });
      const Index labels = random.below(3);
      const auto lineOf = [&](const std::string& label, auto cell) {
        std::string line = labels > 0 ? label + ',' : "";
        for (Index j = 0; j < values.cols(); ++j)
          line += fmt::format("{}{}", cell(j), j + 1 < values.cols() ? ',' : '\n');
        return line;
      };
      std::string text =
          above[random.below(std::ssize(above))] + lineOf("key", [](Index j) { return fmt::format("c{}", j); });
      if (random.below(2) == 0) text += lineOf("-", [](Index /*j*/) { return "mV"; });
      for (Index i = 0; i < values.rows(); ++i)
        text += lineOf(labels == 1 ? fmt::format("r{}", i) : fmt::format("2024-03-{:02}", i + 1),
                       [&](Index j) { return values(i, j); });
      text += below[random.below(std::ssize(below))];
      Array read;
      const QString outcome = refusalOf([&] { read = load(scratch.put("a.csv", text)).pick(""); });
      QVERIFY2(outcome.isEmpty() && spell(read) == spell(values) && read.columnNames.at(0) == "c0",
               qPrintable(outcome + '\n' + text.c_str()));
    }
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
      QVERIFY2(outcome.isEmpty() && spell(read) == spell(table) && read.columnNames == table.columnNames,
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
      if (!refusalOf([&] { read = load(scratch.put("a.csv", text)).pick(""); }).isEmpty()) continue;
      QVERIFY2(read.rows() > 0 && read.cols() > 0, text.c_str());
      QVERIFY2(read.columnNames.empty() || std::ssize(read.columnNames) == read.cols(), text.c_str());
    }
  }
};

PDSCOPE_TEST(TestTables, QCoreApplication)
#include "test_tables.moc"
