#include "core/priors/gap_marks.h"

#include "core/base/parallel.h"

namespace pdscope {
namespace {

// For each row or column of the picture, those of the padded copy that show it. Its own comes first.
std::vector<Indices> copiesOfLines(Index length, Index margin) {
  std::vector<Indices> copies(length);
  for (Index line = 0; line < length; ++line) copies[line] = {line + margin};
  for (Index step = 1; step <= margin; ++step) {
    for (const Index line : {-step, length - 1 + step}) copies[mirrored(line, length)].push_back(line + margin);
  }
  return copies;
}

}  // namespace

GapMarks::GapMarks(const Indices& gaps, Extent picture, Extent padded, Index margin)
    : padded_(padded), bits_(decltype(bits_)::Zero(padded.height / kBits + 3, padded.width)) {
  const std::vector<Indices> rows = copiesOfLines(picture.height, margin);
  const std::vector<Indices> columns = copiesOfLines(picture.width, margin);
  places_.reserve(gaps.size());
  for (const Index gap : gaps) {
    const Indices& down = rows[gap % picture.height];
    const Indices& across = columns[gap / picture.height % picture.width];
    const Index plane = gap / picture.area() * padded.area();
    places_.push_back(plane + across[0] * padded.height + down[0]);
    bits_(down[0] / kBits, across[0]) |= Word{1} << down[0] % kBits;
    for (const Index column : across) {
      for (const Index row : down) {
        if (const Index image = plane + column * padded.height + row; image != places_.back())
          mirrorImages_.emplace_back(image, places_.back());
      }
    }
  }

  // A narrow picture is cut across, so that it has enough bands to share out.
  const Index bottom = margin + picture.height;
  const Index right = margin + picture.width;
  const bool isNarrow = picture.height > 2 * picture.width;
  const Index width = (isNarrow ? 4 : 2) * margin;
  for (Index first = 0; first < (isNarrow ? bottom : right); first += width)
    bands_.push_back(isNarrow ? Band{first, std::min(first + width, bottom), 0, right}
                              : Band{0, bottom, first, std::min(first + width, right)});
}

// A window reaches into the next band at most, so the even bands go first, and then the odd ones.
void GapMarks::forBands(const std::function<void(const Band&)>& visit) const {
  for (const Index parity : {0, 1})
    parallelFor((std::ssize(bands_) + 1 - parity) / 2, 1, [&](Index i, Index) { visit(bands_[2 * i + parity]); });
}

void GapMarks::forWindows(const Band& band, Index side, Index row, Index column,
                          const std::function<void(Index, Index)>& visit) const {
  const auto firstFrom = [side](Index corner, Index edge) {
    return corner + (std::max(edge, corner) - corner + side - 1) / side * side;
  };
  const Index top = firstFrom(row, band.top);
  const Index firstWord = top / kBits;
  Eigen::Array<Word, Eigen::Dynamic, 1> strip(std::max<Index>(band.bottom / kBits - firstWord, 0) + 2);
  for (Index left = firstFrom(column, band.left); left < band.right && top < band.bottom; left += side) {
    strip.setZero();
    for (Index j = left; j < left + side; ++j) {
      const Word* words = &bits_(firstWord, j);
      for (Index word = 0; word < strip.size(); ++word) strip[word] |= words[word];
    }
    const auto holdsGap = [&](Index first) {
      const auto bit = static_cast<std::size_t>(first - firstWord * kBits);
      const Word* words = strip.data() + bit / kBits;
      return ((words[0] | std::uint64_t{words[1]} << kBits) >> bit % kBits & ((std::uint64_t{1} << side) - 1)) != 0;
    };
    for (Index first = top, end = top; first < band.bottom; first = end += side) {
      while (end < band.bottom && holdsGap(end)) end += side;
      if (end > first) visit(left * padded_.height + first, (end - first) / side);
    }
  }
}

}  // namespace pdscope
