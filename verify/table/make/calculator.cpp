#include "table/make/calculator.hpp"

#include <fmt/core.h>

#include "batch/auto_points.hpp"
#include "batch/decimal.hpp"
#include "batch/row_map.hpp"
#include "batch/wording.hpp"
#include "table/format/golden_row.hpp"

namespace paretosum::table {
namespace {

/// `value,binary64,remainder,method,certificate`
std::string journal_entry(std::string_view value_cells, const Answer& answer, const Request& request) {
  const Certificate& by = answer.certificate;
  return fmt::format("{},{},{},{}{}{}{}", value_cells,
                     request.remainder ? shortest_decimal(answer.remainder) : "", name(request.method),
                     by.inversion ? "i" : "", by.convolution ? "c" : "", by.step_check ? "s" : "",
                     by.closed_form ? "f" : "");
}

/// Completes `answer`, unless the entry was checked less thoroughly than `request` asks.
bool take_entry(std::string_view entry, const Request& request, Answer& answer) {
  const auto [value, binary64, remainder, method, by] = cells_of<5>(entry);
  const bool is_enough =
      method == name(request.method) || method == name(Method::both) || request.method == Method::automatic;
  if (!is_enough || (request.remainder && remainder.empty())) return false;
  answer.line.append(",").append(value).append(",").append(binary64);
  if (request.remainder) answer.remainder = read_double(remainder);
  const auto has = [letters = by](char letter) { return letters.find(letter) != std::string_view::npos; };
  answer.certificate = {has('i'), has('c'), has('s'), has('f')};
  return true;
}

}  // namespace

io::Case Job::with_point() const {
  io::Case whole = row;
  whole.x_text = points->text(index);
  whole.x = parse_input(whole.x_text, whole.inputs);
  return whole;
}

void Calculator::compute_rows(const JobSource& jobs, bool carry_on,
                              const std::function<void(const Answer&)>& take) {
  compute(jobs, request_, carry_on ? Purpose::row_or_failure : Purpose::row, take);
}

std::vector<Number> Calculator::compute_probes(const JobSource& jobs) {
  std::vector<Number> values;
  compute(jobs, {.digits = probe_digits, .method = cheapest_allowed(request_.method), .stop = request_.stop},
          Purpose::probe,
          [&](const Answer& probed) { values.push_back(parse_number(cells_of<10>(probed.line).back())); });
  return values;
}

void Calculator::compute(const JobSource& jobs, const Request& request, Purpose purpose,
                         const std::function<void(const Answer&)>& take) {
  map_rows<Job, Answer>({.read = jobs,
                         .law = [](const Job& job) -> const Law& { return *job.row.law; },
                         .work =
                             [&](const Job& job, const Evaluator& evaluator) {
                               request.stop.check();
                               if (!job.points)
                                 return answer(job.row, job.share, evaluator, request, purpose);
                               return answer(job.with_point(), job.share, evaluator, request, purpose);
                             },
                         .write = [&](Job& /*job*/, Answer& result) { take(result); }},
                        cache_, {.threads = threads_, .window = window_for_digits(request.digits)});
}

Answer Calculator::answer(const io::Case& row, double share, const Evaluator& evaluator,
                          const Request& request, Purpose purpose) {
  const std::uint64_t rows = purpose == Purpose::probe ? 0 : 1;
  Answer result;
  result.line.reserve(100 + request.digits);
  append_case(result.line, row);
  const std::size_t case_size = result.line.size();
  const std::string key = journal_ != nullptr ? fmt::format("{},{}", request.digits, result.line) : "";
  if (const auto entry = journal_ != nullptr ? journal_->recall(key) : std::nullopt;
      entry && take_entry(*entry, request, result)) {
    recalled_ += rows;
    progress_.advance(rows, share, true);
    return result;
  }
  try {
    const Value value = evaluator.evaluate(row.quantity, row.x, request);
    append_value(result.line += ',', value);
    result.remainder = value.remainder;
    result.certificate = value.enclosure.certificate;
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
