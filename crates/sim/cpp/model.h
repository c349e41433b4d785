// What shim.cpp, which is compiled once, needs of the code that is compiled with each design.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>

#include "verilated.h"
#include "verilated_vcd_c.h"

namespace tvcosim {

// Output bits at which a stretch of steps ends: those that are `high`, and those that are `low`.
struct Levels {
  uint64_t high, low;
  bool shown_by(uint64_t outputs) const { return (outputs & high) | (~outputs & low); }
};

// The counters of a build for coverage.
struct Coverage {
  virtual void forget_power_up() = 0;
  virtual void write() = 0;
};

// A design inside the wrapper that sim/wrapper.rs writes.
struct Model {
  // Verilator's own evaluation, with all its bookkeeping.
  virtual void eval() = 0;
  // Runs steps without that bookkeeping, after at least one `eval`. Ends after a step whose outputs show one of `ends`.
  // Returns how many it ran, and adds each to `done`.
  virtual size_t run(const uint64_t* inputs, uint64_t* outputs, size_t count, Levels ends, std::atomic<uint64_t>& done) = 0;
  // Returns false if it was not built for tracing.
  virtual bool trace(VerilatedVcdC& vcd) = 0;
  virtual void final() = 0;

  CData* tick;
  QData* inputs;
  const QData* outputs;
  // All its variables, unless it has strings, queues or classes.
  void* state;
  size_t state_bytes;
  Coverage* coverage = nullptr;
};

// In model.cpp and coverage.cpp. What they make lasts as long as the process.
Model* new_model(VerilatedContext& context);
Coverage* new_coverage(VerilatedContext& context);

// In shim.cpp, for sim/build/power_up.rs. The next bits of the variable that `name` stands for in the instance `scope`.
IData power_up_I(const char* scope, uint64_t name, int bits);
QData power_up_Q(const char* scope, uint64_t name, int bits);
WDataOutP power_up_W(const char* scope, uint64_t name, int bits, WDataOutP words);
// The one level of all wires that are clocks or resets. Newer Verilators give more arguments.
IData power_up_wire(int bits, ...);

// Stands in for the `VlTriggerVec` of Verilator 5.006, which keeps a byte for each trigger and loops over them.
template <size_t Count>
class Triggers {
 public:
  struct Bit {
    uint64_t& word;
    size_t place;
    void operator=(bool level) { word = (word & ~(uint64_t{1} << place)) | uint64_t{level} << place; }
    operator bool() const { return word >> place & 1; }
  };

  Bit at(size_t index) { return {words_[index / 64], index % 64}; }
  void clear() { *this = {}; }
  bool any() const {
    uint64_t all = 0;
    for (size_t word = 0; word < kWords; ++word) all |= words_[word];
    return all;
  }
  void set(const Triggers& other) {
    for (size_t word = 0; word < kWords; ++word) words_[word] |= other.words_[word];
  }
  void andNot(const Triggers& a, const Triggers& b) {
    for (size_t word = 0; word < kWords; ++word) words_[word] = a.words_[word] & ~b.words_[word];
  }

 private:
  static constexpr size_t kWords = Count / 64 + 1;
  uint64_t words_[kWords] = {};
};

}  // namespace tvcosim

// Verilator extends a sign with a mask and a negation, and compares in 64 bits. Two shifts do the same in half the
// instructions. The signatures are those of every version up to this one.
#if VERILATOR_VERSION_INTEGER <= 5052000
#define TVCOSIM_SIGNED(bits, x) (static_cast<int32_t>(static_cast<IData>(x) << (32 - (bits))) >> (32 - (bits)))
#define VL_EXTENDS_II(wide, bits, x) static_cast<IData>(TVCOSIM_SIGNED(bits, x))
#define VL_MULS_III(bits, a, b) (VL_EXTENDS_II(32, bits, a) * VL_EXTENDS_II(32, bits, b))
#define VL_GTS_III(bits, a, b) IData{TVCOSIM_SIGNED(bits, a) > TVCOSIM_SIGNED(bits, b)}
#define VL_GTES_III(bits, a, b) IData{TVCOSIM_SIGNED(bits, a) >= TVCOSIM_SIGNED(bits, b)}
#define VL_LTS_III(bits, a, b) IData{TVCOSIM_SIGNED(bits, a) < TVCOSIM_SIGNED(bits, b)}
#define VL_LTES_III(bits, a, b) IData{TVCOSIM_SIGNED(bits, a) <= TVCOSIM_SIGNED(bits, b)}
#endif
