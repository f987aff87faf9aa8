#include "gate/summary/tally.hpp"

#include "gate/summary/leaders.hpp"

namespace paretosum::gate {
namespace {

constexpr std::size_t most_examples = 5;
constexpr std::size_t most_known_failures = 100;

int bin_of(Magnitude size) {
  constexpr double fine_decades = 40;
  constexpr double bins_per_fine_decade = 250;
  constexpr double decades = 1000;
  if (std::isnan(size.log10)) return std::numeric_limits<int>::max();
  if (std::isinf(size.log10)) return (size.is_zero() ? -1 : 1) * (std::numeric_limits<int>::max() - 1);
  const double fine = std::clamp(size.log10, -fine_decades, fine_decades);
  return static_cast<int>(
      std::floor(fine * bins_per_fine_decade + std::clamp(size.log10 - fine, -decades, decades)));
}

}  // namespace

void Histogram::add(Magnitude size) {
  Bin& bin = bins_[bin_of(size)];
  bin.largest = std::max(bin.largest, size);
  ++bin.count;
  ++count_;
}

Magnitude Histogram::largest() const { return bins_.empty() ? Magnitude{} : bins_.rbegin()->second.largest; }

Magnitude Histogram::median() const {
  std::uint64_t seen = 0;
  for (const auto& [index, bin] : bins_) {
    seen += bin.count;
    if (2 * seen > count_) return bin.largest;
  }
  return {};
}

void Tally::add(const Finding& finding) {
  report_.counts.add(finding.status);
  if (last_law_ != finding.where.law && (!last_law_ || *last_law_ != *finding.where.law) &&
      ++report_.law_count <= Report::most_laws)
    report_.laws.push_back(finding.where);
  last_law_ = finding.where.law;
  if (finding.status == Status::fail && finding.is_zero_by_one_ulp()) ++report_.zeros_by_one_ulp;
  if (finding.status == Status::fail) ++report_.faults.at(static_cast<std::size_t>(finding.fault));
  offer(report_.worst, finding, most_worst_, is_worse);
  if (finding.status == Status::known && !finding.errors.relative.is_finite()) {
    ++report_.known_failure_count;
    offer(report_.known_failures, finding, most_known_failures, is_worse);
  }

  const std::size_t place = finding.region ? static_cast<std::size_t>(*finding.region) : region_names.size();
  Group& group = groups_[{finding.where.quantity, place}];
  group.summary.quantity = finding.where.quantity;
  group.summary.region = finding.region;
  group.summary.counts.add(finding.status);
  if (finding.status != Status::pass) offer(group.summary.examples, finding, most_examples, is_worse);
  if (!finding.region) return;
  group.ulps.add(finding.errors.ulps);
  group.relative.add(finding.errors.relative);
  group.absolute.add(finding.errors.absolute);
  std::optional<Finding>& largest = report_.largest_relative;
  if (!largest || largest->errors.relative < finding.errors.relative) largest = finding;
}

void Tally::finish() {
  for (auto& [key, group] : groups_) {
    group.summary.worst = {group.ulps.largest(), group.relative.largest(), group.absolute.largest()};
    group.summary.median = {group.ulps.median(), group.relative.median(), group.absolute.median()};
    report_.groups.push_back(std::move(group.summary));
  }
}

}  // namespace paretosum::gate
