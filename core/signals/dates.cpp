#include "core/signals/dates.h"

#include <array>
#include <charconv>
#include <chrono>

namespace pdscope {
namespace {

// The first six whole numbers of a text, and what follows the point of the sixth.
struct Fields {
  std::array<int, 6> numbers = {0, 0, 1, 0, 0, 0};
  double fraction = 0;
  int count = 0;
};

std::optional<Fields> fieldsOf(std::string_view text) {
  Fields fields;
  const char* end = text.data() + text.size();
  for (const char* at = text.data(); at != end && fields.count < 6; ++at) {
    if (*at < '0' || *at > '9') return std::nullopt;
    at = std::from_chars(at, end, fields.numbers[fields.count++]).ptr;
    if (at != end && *at == '.' && fields.count == 6) std::from_chars(at, end, fields.fraction);
    // The zone is left aside.
    if (at == end || (fields.count > 4 && *at != ':')) break;
    if (std::string_view("-/.: T").find(*at) == std::string_view::npos) return std::nullopt;
  }
  if (text.ends_with("AM") || text.ends_with("PM"))
    fields.numbers[3] = fields.numbers[3] % 12 + (text.ends_with("PM") ? 12 : 0);
  return fields.count >= 2 ? std::optional(fields) : std::nullopt;
}

// `order` gives the places of the year, the month and the day.
std::optional<Vector> timesInOrder(const std::vector<Fields>& dates, std::array<int, 3> order) {
  using namespace std::chrono;
  Vector times(dates.size());
  for (Index i = 0; const auto& [numbers, fraction, count] : dates) {
    const int y = numbers[order[0]];
    const int m = numbers[order[1]];
    const int d = numbers[order[2]];
    const year_month_day date{year(y), month(static_cast<unsigned>(m)), day(static_cast<unsigned>(d))};
    if (y < 1000 || y > 9999 || m > 12 || d > 31 || !date.ok()) return std::nullopt;
    times[i++] = static_cast<double>(sys_days(date).time_since_epoch().count()) +
                 (numbers[3] + (numbers[4] + (numbers[5] + fraction) / 60) / 60) / 24;
  }
  if (times[1] < times[0]) times = -times;
  return (times.tail(times.size() - 1).array() > times.head(times.size() - 1).array()).all() ? std::optional(times)
                                                                                             : std::nullopt;
}

}  // namespace

std::optional<Vector> timesOfDates(std::span<const std::string> texts) {
  if (texts.size() < 3) return std::nullopt;
  std::vector<Fields> dates;
  for (const std::string& text : texts) {
    const std::optional<Fields> fields = fieldsOf(text);
    if (!fields) return std::nullopt;
    dates.push_back(*fields);
  }
  std::optional<Vector> evenest;
  for (const std::array<int, 3>& order : {std::array{0, 1, 2}, {2, 0, 1}, {2, 1, 0}}) {
    std::optional<Vector> times = timesInOrder(dates, order);
    if (times && (!evenest || unevennessOf(*times) < unevennessOf(*evenest))) evenest = std::move(times);
  }
  return evenest;
}

double unevennessOf(const Vector& times) {
  const Vector steps = times.tail(times.size() - 1) - times.head(times.size() - 1);
  return steps.maxCoeff() / steps.minCoeff();
}

}  // namespace pdscope
