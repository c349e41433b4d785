// Runs a Verilated design. It is the same for every design, and is compiled at run time with Verilator's runtime.
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <memory>
#include <stdexcept>
#include <string>
#include <system_error>
#include <utility>

#include "design.h"
#include "model.h"
#include "mutants.h"
#include "reset_probe.h"
#include "timeline.h"

namespace {

[[noreturn]] void stop(const std::string& what, const char* file, int line) {
  const bool placed = file && *file;
  throw std::runtime_error(placed ? what + " at " + file + ":" + std::to_string(line) : what);
}

class TraceFile final : public VerilatedVcdFile {
 public:
  bool open(const std::string&) override { return true; }
  void close() override {}
  ssize_t write(const char* text, ssize_t length) override {
    const ssize_t written = ::write(tvcosim::kTraceFd, text, length);
    if (written < 0 && errno != EINTR) throw std::system_error(errno, std::generic_category(), "cannot write a trace");
    return written;
  }
};

// What variables hold at power-up. Random bits depend only on the seed and the variable's name, and so are the same in
// every build of a design.
class PowerUp {
 public:
  explicit PowerUp(const tvcosim::Settings& settings) : kind_(settings.power_up), seed_(settings.seed) {}

  // The words of a memory come in a row, under one name.
  uint64_t next(const char* scope, uint64_t name, int bits) {
    if (scope != scope_ || name != name_) {
      scope_ = scope;
      name_ = name;
      state_ = mixed(mixed(seed_) ^ name);
      for (; *scope; ++scope) state_ = mixed(state_ ^ static_cast<unsigned char>(*scope));
    }
    state_ += 0x9e3779b97f4a7c15;
    return or_fixed(mixed(state_), bits);
  }

  uint64_t wire(int bits) const { return or_fixed(-(mixed(seed_) & 1), bits); }

 private:
  uint64_t or_fixed(uint64_t random, int bits) const {
    return (kind_ == 0 ? 0 : kind_ == 1 ? ~uint64_t{0} : random) & VL_MASK_Q(bits);
  }

  // SplitMix64's.
  static uint64_t mixed(uint64_t bits) {
    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;
    return bits ^ bits >> 31;
  }

  const int kind_;
  const uint64_t seed_;
  const char* scope_ = nullptr;
  uint64_t name_ = 0, state_ = 0;
};

class VerilatedDesign;
// A process runs one design.
VerilatedDesign* the_design;

class VerilatedDesign final : public tvcosim::Design {
 public:
  explicit VerilatedDesign(const tvcosim::Settings& settings)
      : power_up(settings), settings_(settings), reset_probe_(settings) {
    the_design = this;
    if (settings.replay) tvcosim::divert_writes();
    Verilated::threadContextp(&context_);
    context_.threads(1);
    context_.randReset(settings.power_up);
    context_.randSeed(settings.seed);
    context_.commandArgs(settings.argc, settings.argv);
    context_.traceEverOn(true);
    top_ = tvcosim::new_model(context_);
    for (int exponent = -15; exponent < context_.timeprecision(); ++exponent) precision_fs_ *= 10;
  }

  size_t run(const tvcosim::Steps& steps, std::atomic<uint64_t>& done) override {
    if (!steps.count) return 0;
    timeline_.begin(steps);
    done_ = &done;
    first_step_ = done;
    release_assertions();
    if (steps.trace && !vcd_) open_trace();
    const bool trace = steps.trace && vcd_;
    const uint64_t before = *top_->outputs;
    const tvcosim::Levels changed{steps.watch & ~before, steps.watch & before};
    size_t index = 0;
    do {
      // Verilator's own evaluation runs the initial blocks, and frees the objects of classes that are no longer used.
      if (index == 0 || trace) {
        step(steps.inputs[index], trace);
        steps.outputs[index] = *top_->outputs;
        done.store(first_step_ + ++index, std::memory_order_release);
      } else {
        const tvcosim::Levels untried = reset_probe_.untried();
        const tvcosim::Levels ends{changed.high | untried.high, changed.low | untried.low};
        index += top_->run(steps.inputs + index, steps.outputs + index, steps.count - index, ends, done);
      }
      // The random state would reach lines and toggle bits that no scenario does.
      if (done == 1 && top_->coverage) top_->coverage->forget_power_up();
      if (done > settings_.reset_steps) reset_probe_.after_step(*top_, done - 1);
    } while (index < steps.count && !changed.shown_by(*top_->outputs));
    return index;
  }

  size_t control(const tvcosim::Steps& request, std::atomic<uint64_t>& done) override {
    return mutants_.control(*top_, request, done);
  }

  void finish() override {
    if (!done_) return;
    finishing = true;
    release_assertions();
    top_->final();
    if (top_->coverage) top_->coverage->write();
  }

  // In units of the design's time precision.
  uint64_t time() {
    if (!done_) return 0;
    const size_t index = done_->load(std::memory_order_relaxed) - first_step_ - finishing;
    return (timeline_.time_fs(index, *top_->tick) + precision_fs_ / 2) / precision_fs_;
  }

  // Until reset has acted, the random state would trip any assertion but those of the initial blocks.
  void hold_assertions() {
    assertions_held_ = context_.assertOn();
    context_.assertOn(false);
  }

  uint64_t steps_done() const { return done_ ? done_->load() : 0; }

  PowerUp power_up;
  bool finishing = false;

 private:
  void release_assertions() {
    if (*done_ >= settings_.reset_steps && std::exchange(assertions_held_, false)) context_.assertOn(true);
  }

  void open_trace() {
    auto vcd = std::make_unique<VerilatedVcdC>(&file_);
    if (!top_->trace(*vcd)) return;
    vcd_ = std::move(vcd);
    vcd_->open("trace");
    vcd_->flush();
  }

  void step(uint64_t inputs, bool trace) {
    *top_->inputs = inputs;
    for (const CData tick : {0, 1}) {
      *top_->tick = tick;
      top_->eval();
      if (trace) vcd_->dump(2 * *done_ + tick);
    }
    if (trace) vcd_->flush();  // the next step may never end
  }

  tvcosim::Settings settings_;
  tvcosim::ResetProbe reset_probe_;
  tvcosim::Mutants mutants_{settings_};
  VerilatedContext context_;
  TraceFile file_;
  tvcosim::Model* top_;
  std::unique_ptr<VerilatedVcdC> vcd_;
  tvcosim::Timeline timeline_;
  const std::atomic<uint64_t>* done_ = nullptr;
  uint64_t first_step_ = 0, precision_fs_ = 1;
  bool assertions_held_ = false;
};

}  // namespace

IData tvcosim::power_up_I(const char* scope, uint64_t name, int bits) { return power_up_Q(scope, name, bits); }
QData tvcosim::power_up_Q(const char* scope, uint64_t name, int bits) { return the_design->power_up.next(scope, name, bits); }
IData tvcosim::power_up_wire(int bits, ...) { return the_design->power_up.wire(bits); }
WDataOutP tvcosim::power_up_W(const char* scope, uint64_t name, int bits, WDataOutP words) {
  for (int word = 0; 32 * word < bits; ++word) words[word] = power_up_I(scope, name, std::min(32, bits - 32 * word));
  return words;
}

// Verilator asks here for $time and $realtime.
uint64_t vl_time_stamp64() { return the_design->time(); }

// sim/build.rs adds this call to Verilator's code.
void tvcosim_after_initial_blocks() { the_design->hold_assertions(); }

// The monitor of engine/src/crossings/ calls this, and harness/src/run/crossings.rs puts it into words.
void tvcosim_crossing_broken(IData number, QData before, QData after) {
  std::string text = "breaks the rule of crossing";
  for (const QData value : {QData{number}, before, after, QData{the_design->steps_done()}}) text += " " + std::to_string(value);
  stop(text, nullptr, 0);
}

// Verilator's own versions of these abort, or exit with status 0, or carry on with a memory that was not loaded.
void vl_finish(const char* file, int line, const char*) {
  if (!the_design->finishing) stop("called $finish", file, line);
}
void vl_stop(const char* file, int line, const char*) {
  stop("called $fatal, $error or $stop, or failed an assertion", file, line);
}
void vl_fatal(const char* file, int line, const char*, const char* message) {
  if (std::strstr(message, "converge")) stop("never settles: it has a combinational loop that oscillates", nullptr, 0);
  stop(std::string("failed (") + message + ")", file, line);
}
void vl_warn(const char* file, int line, const char*, const char* message) {
  if (std::strstr(message, "not found")) stop(std::string("failed (") + message + ")", file, line);
  std::printf("%%Warning: %s:%d: %s\n", file ? file : "", line, message);
}

extern "C" __attribute__((visibility("default"))) tvcosim::Design* tvcosim_create(const tvcosim::Settings& settings) {
  return new VerilatedDesign(settings);
}
