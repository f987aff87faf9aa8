#include "paretosum/describe.hpp"

#include "cli/commands.hpp"
#include "cli/output.hpp"
#include "cli/shared_options.hpp"
#include "report/description.hpp"

namespace paretosum::cli {
namespace {

class DescribeCommand final : public Command {
 public:
  [[nodiscard]] Help help() const override {
    return {"describe", "Print a law's support, knots, moments, atoms and mixture weights",
            "paretosum describe --model censored --n 10 --alpha 0.9 --tau 10 --digits 6\n"
            "paretosum describe --model unbounded --n 100 --alpha 2 --format json"};
  }

  void declare(Options& options) override {
    law_.declare(options);
    add_digits(options, request_.digits);
    add_inputs(options, inputs_);
    options.add("--list", "COUNT", "The most knots, atoms or weights to list").count(listed_, 2, 100'000);
    add_format(options, format_, {"text", "json"});
    work_.declare(options);
  }

  Exit run() override {
    const Law law = law_.law(inputs_);
    request_.stop = work_.start();
    const Description description = describe(law, request_, listed_);
    print(format_ == "json" ? report::description_json(law, description, request_.digits)
                            : report::description_text(law, description));
    return Exit::done;
  }

 private:
  LawOptions law_;
  Request request_;
  Inputs inputs_ = Inputs::exact;
  std::uint64_t listed_ = 21;
  std::string format_;
  WorkOptions work_;
};

}  // namespace

std::unique_ptr<Command> describe_command() { return std::make_unique<DescribeCommand>(); }

}  // namespace paretosum::cli
