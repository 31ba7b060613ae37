#include "ui/plots/colors.h"

#include <array>

namespace pdscope {

QColor runColor(int index) {
  // Okabe and Ito's set. Their blue is lightened for dark themes; their yellow and black, which vanish on one
  // background or the other, give way to a violet and an olive. The last four are for a race with every rival.
  static constexpr std::array<QRgb, kRunColors> cycle{0x1380c4, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9,
                                                      0x8464d8, 0x999933, 0xa0622d, 0xd62f6a, 0x35b8b0, 0x5f7d8c};
  return QColor::fromRgb(cycle[(index % kRunColors + kRunColors) % kRunColors]);
}

}  // namespace pdscope
