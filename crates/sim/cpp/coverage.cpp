// Verilator's runtime for coverage, and the writing of its counts.
#include <fstream>
#include <string>

#include "design.h"
#include "model.h"
#include "verilated_cov.cpp"

namespace tvcosim {
namespace {

class Counters final : public Coverage {
 public:
  explicit Counters(VerilatedContext& context) : context_(context) {}

  // Keeps the counts of whole blocks, since an `initial` one never runs again. Those of branches and toggles go.
  void forget_power_up() override {
    context_.coveragep()->write(path_.c_str());
    std::ifstream counters(path_);
    for (std::string line; std::getline(counters, line);) {
      const auto has = [&](const char* text) { return line.find(text) != std::string::npos; };
      if (has("\002v_line/") && has("\001o\002block\001")) first_blocks_ += line + '\n';
    }
    context_.coveragep()->zero();
  }

  void write() override {
    context_.coveragep()->write(path_.c_str());
    std::ofstream(path_, std::ios::app) << first_blocks_;
  }

 private:
  VerilatedContext& context_;
  const std::string path_ = "/dev/fd/" + std::to_string(kTraceFd);
  std::string first_blocks_;
};

}  // namespace

Coverage* new_coverage(VerilatedContext& context) { return new Counters(context); }

}  // namespace tvcosim
