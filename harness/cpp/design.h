// The one interface to every Verilated design. shim.cpp implements it in the design's shared object.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>

namespace tvcosim {

struct Settings {
  int power_up;          // Verilator's randReset: 0 zeros, 1 ones, 2 random
  int seed;              // above 0
  uint64_t reset_steps;  // assertions are off until the first block after these
  int trace_fd;          // where VCD text goes
};

class Design {
 public:
  virtual ~Design() = default;
  // Runs a step for each input word, and stores the number of finished steps since power-up in `done` after each.
  // A traced step n is dumped at time 2n, with the clock low, and at 2n + 1.
  // Throws if the design stops, which is final.
  virtual void run(const uint64_t* inputs, uint64_t* outputs, size_t steps, bool trace, std::atomic<uint64_t>& done) = 0;
};

// The type of `tvcosim_create`, the shared object's only symbol.
using Create = Design*(const Settings&);

}  // namespace tvcosim
