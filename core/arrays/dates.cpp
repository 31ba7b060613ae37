#include "core/arrays/dates.h"

#include <fmt/format.h>

#include <array>
#include <charconv>
#include <chrono>

#include "core/base/text.h"

namespace pdscope {
namespace {

constexpr double kSecondsADay = 86'400;
constexpr auto kMonths =
    std::to_array<std::string_view>({"January", "February", "March", "April", "May", "June", "July", "August",
                                     "September", "October", "November", "December"});

// A number or a month's name within a date.
struct DatePart {
  int value = 0;
  std::size_t start = 0;
  std::size_t size = 0;
  bool isName = false;
};

// The places of the year, the month and the day among the parts.
using DateOrder = std::array<std::size_t, 3>;
constexpr std::array kDateOrders{DateOrder{0, 1, 2}, DateOrder{2, 0, 1}, DateOrder{2, 1, 0}};

class WrittenDate {
 public:
  static std::optional<WrittenDate> of(std::string_view text) {
    WrittenDate date(text);
    return date.read() ? std::optional(date) : std::nullopt;
  }

  bool hasDay() const { return !calendar_.empty(); }

  // A time of day alone lies on the first day of 1970.
  std::optional<std::chrono::year_month_day> dayIn(DateOrder order) const {
    using namespace std::chrono;
    if (calendar_.empty()) return year_month_day(sys_days());
    order = fitted(order);
    const DatePart& y = calendar_[order[0]];
    const DatePart& m = calendar_[order[1]];
    const DatePart d = order[2] < calendar_.size() ? calendar_[order[2]] : DatePart{1};
    const bool isShortYear = y.size == 2 && order[0] > 0 && (calendar_.size() == 3 || m.isName);
    if (y.isName || d.isName || (y.size != 4 && !isShortYear) || m.value > 12 || d.value > 31) return std::nullopt;
    const int century = y.value < 69 ? 2000 : 1900;
    const year_month_day date{year(y.value + (isShortYear ? century : 0)), month(static_cast<unsigned>(m.value)),
                              day(static_cast<unsigned>(d.value))};
    return date.ok() ? std::optional(date) : std::nullopt;
  }

  double secondsOfDay() const {
    if (clock_.empty()) return 0;
    const int hour = halfDay_ ? clock_[0].value % 12 + (isAfternoon() ? 12 : 0) : clock_[0].value;
    return (isNegative_ ? -1 : 1) *
           (3600.0 * hour + 60.0 * clock_[1].value + (clock_.size() > 2 ? clock_[2].value : 0) +
            (clock_.size() > 3 ? clock_[3].value / fractionUnit() : 0));
  }
  double zoneSeconds() const { return zoneSeconds_; }

  // Another moment, spelled as this one is. `pads` gives a day and a month two digits.
  std::string spell(std::chrono::year_month_day date, double seconds, DateOrder order, bool pads) const {
    using namespace std::chrono;
    const auto unit = static_cast<Index>(fractionUnit());
    Index ticks = std::llround(seconds * fractionUnit());
    const auto wholeDays = static_cast<Index>(std::floor(static_cast<double>(ticks) / (kSecondsADay * fractionUnit())));
    ticks -= wholeDays * 86'400 * unit;
    date = sys_days(date) + days(wholeDays);
    const Index hour = ticks / unit / 3600;
    std::string text(text_);
    if (halfDay_) text[*halfDay_] = (text[*halfDay_] < 'a' ? "AP" : "ap")[hour / 12];
    const std::array<Index, 4> clock{halfDay_ ? (hour + 11) % 12 + 1 : hour, ticks / unit / 60 % 60, ticks / unit % 60,
                                     ticks % unit};
    for (std::size_t k = clock_.size(); k-- > 0;)
      text.replace(clock_[k].start, clock_[k].size, fmt::format("{:0{}}", clock[k], clock_[k].size));
    order = fitted(order);
    for (std::size_t k = calendar_.size(); k-- > 0;) {
      const DatePart& part = calendar_[k];
      const unsigned ofYear = k == order[1] ? static_cast<unsigned>(date.month()) : static_cast<unsigned>(date.day());
      std::string spelled = fmt::format("{:0{}}", ofYear, pads ? 2 : 1);
      if (k == order[0])
        spelled = fmt::format("{:0{}}", static_cast<int>(date.year()) % (part.size == 2 ? 100 : 10'000), part.size);
      if (part.isName) spelled = kMonths[ofYear - 1].substr(0, part.size == 3 ? 3 : std::string_view::npos);
      text.replace(part.start, part.size, spelled);
    }
    return text;
  }

  // Likewise for a duration, whose hours go past 24.
  std::string spellDuration(double seconds) const {
    const auto unit = static_cast<Index>(fractionUnit());
    const Index ticks = std::llround(std::abs(seconds) * fractionUnit());
    std::string text = fmt::format("{}{:0{}}:{:02}", seconds < 0 && ticks > 0 ? "-" : "", ticks / unit / 3600,
                                   clock_[0].size == 1 ? 1 : 2, ticks / unit / 60 % 60);
    if (clock_.size() > 2) text += fmt::format(":{:02}", ticks / unit % 60);
    if (clock_.size() > 3) text += fmt::format("{}{:0{}}", text_[clock_[3].start - 1], ticks % unit, clock_[3].size);
    return text;
  }

  bool isPadded() const {
    return std::ranges::none_of(calendar_, [](const DatePart& part) { return part.size == 1; });
  }

 private:
  explicit WrittenDate(std::string_view text) : text_(text) {}

  // Two parts are a year and a month.
  DateOrder fitted(DateOrder order) const {
    if (calendar_.size() != 2) return order;
    return order[0] == 0 ? DateOrder{0, 1, 2} : DateOrder{1, 0, 2};
  }
  bool isAfternoon() const { return halfDay_ && (text_[*halfDay_] == 'P' || text_[*halfDay_] == 'p'); }
  double fractionUnit() const { return clock_.size() > 3 ? std::pow(10.0, static_cast<double>(clock_[3].size)) : 1; }
  char next() const { return at_ < text_.size() ? text_[at_] : '\0'; }
  bool nextIsAmong(std::string_view marks) const {
    return at_ < text_.size() && marks.find(text_[at_]) != std::string_view::npos;
  }
  void skip(std::string_view marks) {
    while (nextIsAmong(marks)) ++at_;
  }

  std::optional<DatePart> takePart() {
    DatePart part{.start = at_};
    skip("0123456789");
    part.size = at_ - part.start;
    if (part.size > 9) return std::nullopt;
    std::from_chars(text_.data() + part.start, text_.data() + at_, part.value);
    if (part.size > 0) return part;
    for (const std::string_view name : kMonths) {
      ++part.value;
      for (const std::size_t size : {name.size(), std::size_t{3}}) {
        if (lowerCase(text_.substr(at_, size)) != lowerCase(name.substr(0, size))) continue;
        at_ += size;
        return DatePart{part.value, part.start, size, true};
      }
    }
    return std::nullopt;
  }

  bool read() {
    std::string joints;
    isNegative_ = next() == '-';
    at_ = isNegative_ ? 1 : 0;
    while (at_ < text_.size()) {
      const std::optional<DatePart> part = takePart();
      if (!part) return false;
      if (next() == ':') return !part->isName && isCalendar(joints) && readClock(*part);
      if (calendar_.size() == 3 || isNegative_) return false;
      calendar_.push_back(*part);
      joints += next();
      skip("-/., \tT");
    }
    return !calendar_.empty() && isCalendar(joints);
  }

  // Bare numbers are parted by one mark, or 1.5 20 would be a date.
  bool isCalendar(const std::string& joints) const {
    if (calendar_.size() < 2) return calendar_.empty();
    if (std::ranges::any_of(calendar_, &DatePart::isName)) return true;
    return calendar_.size() == 2 ? joints[0] == '-' || joints[0] == '/'
                                 : joints[0] == joints[1] && (joints[0] == '-' || joints[0] == '/' || joints[0] == '.');
  }

  bool readClock(const DatePart& hour) {
    clock_ = {hour};
    while (clock_.size() < 3 ? next() == ':' : clock_.size() == 3 && nextIsAmong(".,")) {
      ++at_;
      const std::optional<DatePart> part = takePart();
      if (!part || part->isName || (clock_.size() < 3 && (part->size != 2 || part->value > 60))) return false;
      clock_.push_back(*part);
    }
    skip(" ");
    const std::string rest = lowerCase(text_.substr(at_));
    if (rest == "am" || rest == "pm") halfDay_ = at_;
    if (hour.size > 2 || isNegative_) return calendar_.empty() && clock_.size() > 2 && rest.empty();
    return halfDay_ || rest.empty() || rest == "z" || rest == "utc" || rest == "gmt" || readZone();
  }

  // Such as +01:00 or -0500.
  bool readZone() {
    if (!nextIsAmong("+-")) return false;
    const double sign = text_[at_++] == '-' ? -1 : 1;
    const DatePart first = takePart().value_or(DatePart());
    skip(":");
    const int minutes = first.size == 4 ? first.value % 100 : takePart().value_or(DatePart()).value;
    const int hours = first.size == 4 ? first.value / 100 : first.value;
    zoneSeconds_ = sign * (3600.0 * hours + 60.0 * minutes);
    return first.size > 0 && at_ == text_.size();
  }

  std::string_view text_;
  std::size_t at_ = 0;
  std::vector<DatePart> calendar_;
  std::vector<DatePart> clock_;         // hours, minutes, seconds and their fraction
  std::optional<std::size_t> halfDay_;  // where AM or PM stands
  double zoneSeconds_ = 0;
  bool isNegative_ = false;  // a duration before the start
};

// Times of day start again at midnight, although some clocks first count to 24:59.
bool areDurations(const std::vector<WrittenDate>& dates) {
  const auto isPastAnyDay = [](const WrittenDate& date) {
    return date.secondsOfDay() < 0 || date.secondsOfDay() >= kSecondsADay + 3600;
  };
  return std::ranges::none_of(dates, &WrittenDate::hasDay) &&
         (std::ranges::any_of(dates, isPastAnyDay) || dates.back().secondsOfDay() > kSecondsADay);
}

double daysSince1970(std::chrono::year_month_day day, const WrittenDate& clock) {
  return static_cast<double>(std::chrono::sys_days(day).time_since_epoch().count()) +
         (clock.secondsOfDay() - clock.zoneSeconds()) / kSecondsADay;
}

struct DateColumn {
  DateOrder order;
  std::vector<std::chrono::year_month_day> days;
  Vector times;  // rising
  double direction;
};

std::optional<DateColumn> columnInOrder(const std::vector<WrittenDate>& dates, DateOrder order) {
  DateColumn column{order, {}, Vector(dates.size()), 1};
  double midnights = 0;
  const bool wraps = !areDurations(dates);
  for (std::size_t i = 0; i < dates.size(); ++i) {
    const std::optional<std::chrono::year_month_day> day = dates[i].dayIn(order);
    if (!day) return std::nullopt;
    if (wraps && i > 0 && !dates[i].hasDay() &&
        dates[i].secondsOfDay() < dates[i - 1].secondsOfDay() - kSecondsADay / 2)
      ++midnights;
    column.days.push_back(*day);
    column.times[static_cast<Index>(i)] = daysSince1970(*day, dates[i]) + midnights;
  }
  Vector& times = column.times;
  if (times[1] < times[0]) times *= column.direction = -1;
  return (times.tail(times.size() - 1).array() > times.head(times.size() - 1).array()).all()
             ? std::optional(std::move(column))
             : std::nullopt;
}

std::optional<DateColumn> columnOfDates(std::span<const std::string> texts, std::vector<WrittenDate>& dates) {
  if (texts.size() < 3) return std::nullopt;
  for (const std::string& text : texts) {
    std::optional<WrittenDate> date = WrittenDate::of(text);
    if (!date) return std::nullopt;
    dates.push_back(std::move(*date));
  }
  std::optional<DateColumn> evenest;
  for (const DateOrder& order : kDateOrders) {
    std::optional<DateColumn> column = columnInOrder(dates, order);
    if (column && (!evenest || unevennessOf(column->times) < unevennessOf(evenest->times))) evenest = std::move(column);
  }
  return evenest;
}

bool endsItsMonth(std::chrono::year_month_day day) { return day == day.year() / day.month() / std::chrono::last; }

bool areWorkingDays(const DateColumn& column) {
  const auto isWeekend = [](std::chrono::year_month_day day) { return std::chrono::weekday(day).iso_encoding() > 5; };
  const Index count = column.times.size();
  const double shortest = (column.times.tail(count - 1) - column.times.head(count - 1)).minCoeff();
  return shortest < 2 && column.times[count - 1] - column.times[0] > 7 && std::ranges::none_of(column.days, isWeekend);
}

// The count of months, where each date is the same day of another month.
std::optional<Vector> monthsOf(const DateColumn& column) {
  const bool atEnds = std::ranges::all_of(column.days, endsItsMonth);
  Vector months(column.times.size());
  for (Index i = 0; i < months.size(); ++i) {
    const std::chrono::year_month_day& day = column.days[i];
    months[i] = column.direction * (12.0 * static_cast<int>(day.year()) + static_cast<unsigned>(day.month()));
    if ((!atEnds && day.day() != column.days[0].day()) || (i > 0 && months[i] == months[i - 1])) return std::nullopt;
  }
  return months;
}

}  // namespace

bool isDate(std::string_view text) {
  const std::optional<WrittenDate> date = WrittenDate::of(text);
  return date && std::ranges::any_of(kDateOrders, [&](DateOrder order) { return date->dayIn(order).has_value(); });
}

std::optional<Vector> timesOfDates(std::span<const std::string> texts) {
  std::vector<WrittenDate> dates;
  std::optional<DateColumn> column = columnOfDates(texts, dates);
  return column ? std::optional(std::move(column->times)) : std::nullopt;
}

std::optional<Vector> timesOfUnsortedDates(std::span<const std::string> texts) {
  std::vector<WrittenDate> dates;
  columnOfDates(texts, dates);
  if (dates.size() < std::max<std::size_t>(texts.size(), 3) || !std::ranges::all_of(dates, &WrittenDate::hasDay))
    return std::nullopt;
  std::optional<Vector> evenest;
  double leastUnevenness = kInfinity;
  for (const DateOrder& order : kDateOrders) {
    const Vector times = Vector::NullaryExpr(std::ssize(dates), [&](Index i) {
      const std::optional<std::chrono::year_month_day> day = dates[i].dayIn(order);
      return day ? daysSince1970(*day, dates[i]) : kNaN;
    });
    if (times.hasNaN()) continue;
    Vector sorted = times;
    std::sort(sorted.begin(), sorted.end());
    if (!(unevennessOf(sorted) < leastUnevenness)) continue;
    leastUnevenness = unevennessOf(sorted);
    evenest = times;
  }
  return evenest;
}

bool isHeadingOfTimes(std::string_view heading) {
  static constexpr std::array kHeadings{"date",    "datetime", "timestamp", "time", "t",     "year",
                                        "quarter", "month",    "week",      "day",  "period"};
  return std::ranges::count(kHeadings, lowerCase(heading)) > 0;
}

double unevennessOf(const Vector& times) {
  const Vector steps = times.tail(times.size() - 1) - times.head(times.size() - 1);
  return steps.maxCoeff() / steps.minCoeff();
}

std::optional<Indices> placesOnGrid(const Vector& times) {
  constexpr Index kFewestTimes = 6;
  constexpr double kRoundingOfAStep = 0.05;
  constexpr double kMostPlacesATime = 5;
  if (times.size() < kFewestTimes || !times.allFinite()) return std::nullopt;
  const Vector steps = times.tail(times.size() - 1) - times.head(times.size() - 1);
  const auto isShort = steps.array() < 1.5 * steps.minCoeff();
  const auto shortCount = static_cast<double>(isShort.count());
  // Among steps of many lengths, the shortest divides the others only by chance, unless there are many of them.
  if (shortCount < std::min(0.5 * static_cast<double>(steps.size()), 8.0)) return std::nullopt;
  const double step = isShort.select(steps, 0).sum() / shortCount;
  if (!(steps.sum() <= kMostPlacesATime * step * static_cast<double>(times.size()))) return std::nullopt;
  Indices places{0};
  for (const double length : steps) {
    if (std::abs(length / step - std::round(length / step)) > kRoundingOfAStep) return std::nullopt;
    places.push_back(places.back() + std::llround(length / step));
  }
  return places;
}

std::optional<DateGrid> gridOfDates(std::span<const std::string> texts) {
  std::vector<WrittenDate> dates;
  const std::optional<DateColumn> column = columnOfDates(texts, dates);
  if (!column || areWorkingDays(*column)) return std::nullopt;
  const std::optional<Vector> months = monthsOf(*column);
  const Vector& times = months ? *months : column->times;
  const std::optional<Indices> places = placesOnGrid(times);
  if (!places) return std::nullopt;
  const bool pads = std::ranges::all_of(dates, &WrittenDate::isPadded);
  const bool atEnds = std::ranges::all_of(column->days, endsItsMonth);
  const bool isElapsed = areDurations(dates);
  DateGrid grid{*places, {texts[0]}};
  for (Index i = 0; i + 1 < times.size(); ++i) {
    const Index count = grid.places[i + 1] - grid.places[i];
    for (Index k = 1; k < count; ++k) {
      const double ahead =
          column->direction * (times[i + 1] - times[i]) * static_cast<double>(k) / static_cast<double>(count);
      std::chrono::year_month_day day = column->days[i];
      if (months) day += std::chrono::months(std::lround(ahead));
      if (months && (atEnds || !day.ok())) day = day.year() / day.month() / std::chrono::last;
      const double seconds = dates[i].secondsOfDay() + (months ? 0 : ahead * kSecondsADay);
      grid.texts.push_back(isElapsed ? dates[i].spellDuration(seconds)
                                     : dates[i].spell(day, seconds, column->order, pads));
    }
    grid.texts.push_back(texts[i + 1]);
  }
  return grid;
}

}  // namespace pdscope
