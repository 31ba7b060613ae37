#include <fmt/ranges.h>
#include <zip.h>

#include "core/arrays/dates.h"
#include "tests/core/formats/scratch.h"
#include "tests/support/test_classes.h"

using namespace pdscope;

class TestWorkbooks : public QObject {
  Q_OBJECT

  using Texts = std::vector<std::string>;

  Scratch scratch_;

  Dataset packed(const std::vector<std::pair<std::string, std::string>>& members, const TableOptions& options = {}) {
    zip_t* archive = zip_open(scratch_.path("book").c_str(), ZIP_CREATE | ZIP_TRUNCATE, nullptr);
    for (const auto& [name, xml] : members)
      zip_file_add(archive, name.c_str(), zip_source_buffer(archive, xml.data(), xml.size(), 0), 0);
    zip_close(archive);
    Progress progress;
    return readFile(scratch_.path("book"), progress, options);
  }

  // The styles are 1 for a date, 2 and 3 for durations, and 4 for a time of day. A hidden sheet comes first.
  Dataset xlsx(const Texts& rows, const std::string& settings = "", const TableOptions& options = {}) {
    return packed(
        {{"xl/workbook.xml",
          R"(<workbook><sheet name="Lookup" state="hidden" r:id="a"/><sheet name="Data" r:id="b"/>)" + settings +
              "</workbook>"},
         {"xl/_rels/workbook.xml.rels", R"(<r><Relationship Id="a" Target="a"/><Relationship Id="b" Target="b"/></r>)"},
         {"xl/styles.xml", R"(<s><numFmt numFmtId="164" formatCode="[h]:mm"/><cellXfs><xf/><xf numFmtId="14"/>)"
                           R"(<xf numFmtId="46"/><xf numFmtId="164"/><xf numFmtId="20"/></cellXfs></s>)"},
         {"xl/a", "<s><row>" + number(900) + number(901) + number(902) + "</row></s>"},
         {"xl/b", fmt::format("<s><row>{}</row></s>", fmt::join(rows, "</row><row>"))}},
        options);
  }
  static std::string number(double value, int style = 0) {
    return fmt::format(R"(<c s="{}"><v>{}</v></c>)", style, value);
  }
  static std::string text(std::string_view words) {
    return fmt::format(R"(<c t="inlineStr"><is><t>{}</t></is></c>)", words);
  }
  static std::string formula(std::string_view result) { return fmt::format("<c><f>A1</f><v>{}</v></c>", result); }

  // Each cell stands in a row of its own, beside a 1. A hidden sheet comes first.
  Dataset ods(const Texts& cells) {
    const auto sheet = [](std::string_view attributes, const Texts& given) {
      std::string xml = fmt::format("<table {}>", attributes);
      for (const std::string& cell : given)
        xml += fmt::format(
            R"(<table-row><table-cell {}</table-cell><table-cell value-type="float" value="1"/></table-row>)", cell);
      return xml + "</table>";
    };
    return packed({{"mimetype", ""},
                   {"content.xml", R"(<d><style name="h"><table-properties display="false"/></style>)" +
                                       sheet(R"(name="Lookup" style-name="h")", Texts(3, odsNumber(900))) +
                                       sheet(R"(name="Data")", cells) + "</d>"}});
  }
  static std::string odsNumber(double value) { return fmt::format(R"(value-type="float" value="{}">)", value); }

  static QString notesOf(const Dataset& book) {
    return QString::fromStdString(fmt::to_string(fmt::join(book.notes, "\n")));
  }
  static Texts firstTexts(const Dataset& book) { return *book.pick("").textColumns.at(0).cells; }

 private slots:
  void aNumberIsNeverGuessedAt() {
    const Texts rows{number(1.234) + text("2,5"), number(9.125) + number(7.5), number(12) + number(-999)};
    QCOMPARE(spell(xlsx(rows).pick("")), "1.234 2.5; 9.125 7.5; 12 -999");
    QCOMPARE(spell(xlsx(rows, "", {.missing = "-999", .decimal = DecimalMark::Comma}).pick("")),
             "1.234 2.5; 9.125 7.5; 12 nan");
    QCOMPARE(spell(ods({odsNumber(1.234), R"(value-type="string"><p>2,5</p>)"}).pick("")), "1.234 1; 2.5 1");
  }

  void datesKeepTheirOrigin() {
    const Texts rows{number(43830, 1) + number(1), number(43831.5, 1) + number(2), number(43889, 1) + number(3)};
    QCOMPARE(firstTexts(xlsx(rows, R"(<workbookPr date1904="1"/><x15:workbookPr chartTrackingRefBase="1"/>)")),
             (Texts{"2024-01-01", "2024-01-02 12:00:00", "2024-02-29"}));
    QCOMPARE(firstTexts(xlsx(rows))[0], "2019-12-31");
  }

  void durationsCountPastADay() {
    const Texts wanted{"-12:00:00", "24:00:00", "96:00:00", "126:00:00"};
    for (const int style : {2, 3, 4}) {
      Texts rows;
      for (const double days : {-0.5, 1.0, 4.0, 5.25}) rows.push_back(number(days, style) + number(7));
      QCOMPARE(firstTexts(xlsx(rows)), wanted);
    }
    Texts cells;
    for (const char* value : {"-PT12H00M00S", "P1D", "PT96H00M00S", "P5DT5H60M"})
      cells.push_back(fmt::format(R"(value-type="time" time-value="{}">)", value));
    QCOMPARE(firstTexts(ods(cells)), wanted);
    QCOMPARE(spell(timesOfDates(wanted).value_or(Vector())), "-0.5; 1; 4; 5.25");
    const Texts daily{"00:00:00", "24:00:00", "48:00:00", "72:00:00", "120:00:00", "144:00:00"};
    QCOMPARE(gridOfDates(daily).value_or(DateGrid{{}, Texts(5)}).texts[4], "96:00:00");
  }

  void aHiddenSheetIsNotTakenUnasked() { VERIFY_REFUSED(xlsx({text("a")}), "Lookup (hidden)"); }

  void anErrorIsMissing() {
    const Dataset book = xlsx({number(1) + R"(<c t="e"><f>1/0</f><v>#DIV/0!</v></c>)", number(2) + number(3)});
    QCOMPARE(spell(book.pick("")), "1 nan; 2 3");
    QVERIFY2(notesOf(book).contains("\"#DIV/0!\" in line 1, column 2"), qPrintable(notesOf(book)));
    QCOMPARE(spell(ods({odsNumber(5), R"(formula="of:=A9" value-type="float" value="0"><p>#N/A</p>)",
                        R"(o:value-type="string" string-value="" calcext:value-type="error"><p>Err:502</p>)"})
                       .pick("")),
             "5 1; nan 1; nan 1");
  }

  void aFormulaNeedsItsResult() {
    const std::string awaiting = R"(<calcPr fullCalcOnLoad="1"/>)";
    const auto rowsWith = [](std::string_view first, std::string_view second) {
      return Texts{text("a") + text("b"), number(1) + formula(first), number(2) + formula(second)};
    };
    VERIFY_REFUSED(xlsx(rowsWith("0", "0"), awaiting), "line 2, column 2 is a formula that was never calculated");
    VERIFY_REFUSED(xlsx(rowsWith("4", "")), "line 3, column 2 is a formula without a result");
    VERIFY_REFUSED(ods({odsNumber(5), R"(formula="of:=A1">)"}), "line 2, column 1 is a formula without a result");
    QVERIFY(notesOf(xlsx(rowsWith("0", "0"))).contains("every formula in column 2 gives 0"));
    QCOMPARE(spell(xlsx(rowsWith("0", "4"), awaiting).pick("")), "1 0; 2 4");
    QCOMPARE(spell(xlsx(rowsWith("0", "0"), awaiting, {.exclude = "b"}).pick("")), "1; 2");
  }

  void onlyWhatACellShowsIsItsText() {
    const Dataset book = xlsx({text("dose_x000D_\n(mg)") + text("a_x005F_x0041__xD83D__xDE00_"), number(1) + number(2),
                               number(3) + number(4)});
    QCOMPARE(book.pick("").columnNames, (Texts{"dose (mg)", "a_x0041_😀"}));
    QVERIFY2(notesOf(book).contains("\"Data\", of Lookup (hidden), Data"), qPrintable(notesOf(book)));
    QCOMPARE(spell(ods({odsNumber(5), "><custom-shape><p>2</p></custom-shape>",
                        R"(value-type="string"><p><span>3</span><frame><text-box><p>4</p></text-box></frame></p>)"})
                       .pick("")),
             "5 1; nan 1; 3 1");
  }
};

PDSCOPE_TEST(TestWorkbooks, QCoreApplication)
#include "test_workbooks.moc"
