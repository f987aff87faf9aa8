#include "table/make/calculator.hpp"

#include <fmt/core.h>

#include "batch/auto_points.hpp"
#include "batch/decimal.hpp"
#include "batch/golden_row.hpp"
#include "batch/row_map.hpp"
#include "table/format/certifiers.hpp"

namespace paretosum::table {
namespace {

using namespace batch;

/// `value,binary64,remainder,method,certificate`
std::string journal_entry(std::string_view value_cells, const Answer& answer, const Request& request) {
  std::string entry =
      fmt::format("{},{},{},", value_cells, request.remainder ? shortest_decimal(answer.remainder) : "",
                  name(request.method));
  for (const Certifier& by : certifiers) entry.append(answer.certificate.*by.member ? 1 : 0, by.letter);
  return entry;
}

/// Completes `answer`, unless the entry was checked less thoroughly than `request` asks.
bool take_entry(std::string_view entry, const Request& request, Answer& answer) {
  const auto [value, binary64, remainder, method] =
      std::array{take_cell(entry), take_cell(entry), take_cell(entry), take_cell(entry)};
  const bool is_enough =
      method == name(request.method) || method == name(Method::both) || request.method == Method::automatic;
  if (!is_enough || (request.remainder && remainder.empty())) return false;
  answer.line.append(",").append(value).append(",").append(binary64);
  if (request.remainder) answer.remainder = read_double(remainder);
  for (const Certifier& by : certifiers)
    answer.certificate.*by.member = entry.find(by.letter) != std::string_view::npos;
  return true;
}

}  // namespace

io::Case Job::whole() const {
  io::Case made = row;
  if (!points) return made;
  made.x_text = points->text(index);
  made.x = parse_input(made.x_text, made.inputs);
  return made;
}

std::string case_text(const io::Case& row, int format) {
  std::string text;
  append_case(text, *row.law_text, row.quantity, row.x_text, row.inputs, format);
  return text;
}

void Calculator::compute_rows(const JobSource& jobs, bool carry_on,
                              const std::function<void(const Answer&)>& take) {
  compute(jobs, request_, carry_on ? Purpose::row_or_failure : Purpose::row, take);
}

std::vector<Number> Calculator::compute_probes(const JobSource& jobs) {
  std::vector<Number> values;
  compute(jobs, {.digits = probe_digits, .method = cheapest_allowed(request_.method), .stop = request_.stop},
          Purpose::probe, [&](const Answer& probed) {
            const std::string_view to_value = std::string_view(probed.line).substr(0, probed.line.rfind(','));
            values.push_back(parse_number(to_value.substr(to_value.rfind(',') + 1)));
          });
  return values;
}

void Calculator::compute(const JobSource& jobs, const Request& request, Purpose purpose,
                         const std::function<void(const Answer&)>& take) {
  map_rows<Job, Answer>({.read = jobs,
                         .law = [](const Job& job) -> const Law& { return *job.row.law; },
                         .work =
                             [&](const Job& job, const Evaluator& evaluator) {
                               request.stop.check();
                               return answer(job.whole(), job.share, evaluator, request, purpose);
                             },
                         .write = [&](Job& /*job*/, Answer& result) { take(result); }},
                        cache_, {.threads = threads_, .window = window_for_digits(request.digits)});
}

Answer Calculator::answer(const io::Case& row, double share, const Evaluator& evaluator,
                          const Request& request, Purpose purpose) {
  const std::uint64_t rows = purpose == Purpose::probe ? 0 : 1;
  Answer result{.line = case_text(row, format_)};
  result.is_made_exact = !result.line.ends_with(name(row.inputs));
  const std::size_t case_size = result.line.size();
  // In the law's own format, so that kept rows still count when a mended source changes the table's.
  const int own_format = row.law_text->format();
  const std::string key = journal_ == nullptr
                              ? ""
                              : fmt::format("{},{}", request.digits,
                                            own_format == format_ ? result.line : case_text(row, own_format));
  if (const auto entry = journal_ != nullptr ? journal_->recall(key) : std::nullopt;
      entry && take_entry(*entry, request, result)) {
    recalled_ += rows;
    progress_.advance(rows, share, true);
    return result;
  }
  try {
    const Value value = evaluator.evaluate(row.quantity, row.x, request);
    append_value(result.line, value);
    result.remainder = value.remainder;
    result.certificate = value.enclosure.certificate;
    // Format 1 has no name for it, and there it only comes on top of the step check.
    if (own_format == 1) result.certificate.total_check = false;
  } catch (const Stopped&) {
    throw;
  } catch (const NotCertified& error) {
    result.failure = fmt::format("{}: {}{}: {}", to_string(row.place),
                                 rows == 0 ? "to choose the points, " : "", result.line, error.what());
    if (purpose != Purpose::row_or_failure) throw NotCertified(result.failure);
    return result;
  } catch (const PastLimit& error) {
    throw PastLimit(to_string(row.place) + ": " + error.what());
  } catch (const InputError& error) {
    io::fail_at(row.place, error.what());
  }
  if (journal_ != nullptr) {
    journal_->record(key,
                     journal_entry(std::string_view(result.line).substr(case_size + 1), result, request));
  }
  progress_.advance(rows, share);
  return result;
}

}  // namespace paretosum::table
