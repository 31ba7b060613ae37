#include <tiffio.h>

#include "core/formats/tiff/tiff.h"
#include "tests/core/formats/scratch.h"
#include "tests/support/test_classes.h"

using namespace pdscope;

class TestTiffStacks : public QObject {
  Q_OBJECT

  // Of 16 bits, with one value everywhere.
  struct Page {
    int side = 4;
    std::uint16_t value = 0;
    const char* description = nullptr;
    bool isReduced = false;
    bool holdsNext = false;  // as its SubIFD
  };

  QString notes_;

  Signal readBack(const std::vector<Page>& pages) {
    const Scratch scratch;
    TIFF* file = TIFFOpen(scratch.path("a.tif").c_str(), "w");
    for (const Page& page : pages) {
      TIFFSetField(file, TIFFTAG_IMAGEWIDTH, page.side);
      TIFFSetField(file, TIFFTAG_IMAGELENGTH, page.side);
      TIFFSetField(file, TIFFTAG_BITSPERSAMPLE, 16);
      TIFFSetField(file, TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISBLACK);
      if (page.description != nullptr) TIFFSetField(file, TIFFTAG_IMAGEDESCRIPTION, page.description);
      if (page.isReduced) TIFFSetField(file, TIFFTAG_SUBFILETYPE, FILETYPE_REDUCEDIMAGE);
      if (std::uint64_t offset = 0; page.holdsNext) TIFFSetField(file, TIFFTAG_SUBIFD, 1, &offset);
      std::vector<std::uint16_t> line(page.side, page.value);
      for (int row = 0; row < page.side; ++row) TIFFWriteScanline(file, line.data(), row, 0);
      TIFFWriteDirectory(file);
    }
    TIFFClose(file);
    Progress progress;
    std::vector<std::string> notes;
    Signal image = readTiff(scratch.path("a.tif"), notes, progress);
    notes_.clear();
    for (const std::string& note : notes) notes_ += QString::fromStdString(note);
    return image;
  }

 private slots:
  void channelsAreNoSlices() {
    for (const char* description :
         {"ImageJ=1.53t\nimages=4\nchannels=2\nslices=2\n", "ImageJ=1.53t\nimages=4\nchannels=4\n",
          R"(<OME><Pixels SizeC="2" SizeT="1" SizeZ="2"/></OME>)", R"({"shape": [2, 2, 4, 4]})"}) {
      const Signal stack = readBack({{4, 1, description}, {4, 2}, {4, 3}, {4, 4}});
      QVERIFY2(
          stack.extent == (Extent{4, 4, 4, false}) && stack.hasStatedChannels && notes_.contains("no single volume"),
          description);
      QCOMPARE(spell(stack.samples.reshaped(16, 4).row(0)), "1 2 3 4");
    }
    for (const char* description : {"ImageJ=1.53t\nimages=2\nslices=2\n", R"({"shape": [2, 4, 4]})"})
      QVERIFY2(readBack({{4, 1, description}, {4, 2}}).extent.isVolume, description);
  }

  void aThumbnailIsNotTheImage() {
    for (const Page& thumbnail :
         {Page{2, 1}, Page{2, 1, nullptr, true}, Page{2, 1, nullptr, true, true}, Page{2, 1, nullptr, false, true}}) {
      const Signal image = readBack({thumbnail, {8, 7}});
      QVERIFY(image.extent == (Extent{8, 8}) && image.samples[0] == 7);
    }
    const Page level{2, 9, nullptr, true};
    const Signal pyramid = readBack({{4, 1, nullptr, false, true}, level, {4, 2, nullptr, false, true}, level});
    QCOMPARE(spell(pyramid.samples.reshaped(16, 2).row(0)), "1 2");
  }

  void pagesThatAreNotListedAreMissed() {
    VERIFY_REFUSED(readBack({{4, 1, R"({"shape": [6, 4, 4], "truncated": true})"}}), "first of its 6 pages");
    VERIFY_REFUSED(readBack({{4, 1, "ImageJ=1.53t\nimages=6\n"}}), "first of its 6 pages");
    readBack({{4, 1, "ImageJ=1.53t\nimages=6\n"}, {4, 2}});
    QVERIFY2(notes_.contains("6 pages, but it has 2"), qPrintable(notes_));
  }

  void signedSamplesOfImageJKeepTheirSign() {
    const Signal image = readBack({{4, 32268, "ImageJ=1.53t\ncf=0\nc0=-32768.0\nc1=1.0\nvunit=Gray Value\n"}});
    QVERIFY(image.samples[0] == -500 && image.medium == Signal::Medium::Numbers && image.bits == 16);
    QCOMPARE(readBack({{4, 5, "ImageJ=1.53t\ncf=0\nc0=2.0\nc1=3.0\n"}}).samples[0], 5.0);
    QVERIFY(notes_.contains("calibration"));
  }
};

PDSCOPE_TEST(TestTiffStacks, QCoreApplication)
#include "test_tiff_stacks.moc"
