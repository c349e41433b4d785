// The one interface to every Verilated design. shim.cpp implements it in the design's shared object.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>

namespace tvcosim {

// Descriptors of the design's process. VCD text and coverage counts go to the first, and runtime.cpp writes the second.
constexpr int kTraceFd = 4, kOpenedFd = 5;

struct Settings {
  int power_up;          // Verilator's randReset: 0 zeros, 1 ones, 2 random
  int seed;              // above 0
  uint64_t reset_steps;  // assertions are off from after the initial blocks until the first block after these
  bool replay;           // whether the files that the design writes are thrown away
  int argc;              // the plusargs, after a program's name
  const char** argv;
};

// From this step of a block on, the clock with this input bit has its next edge at this time, and then one each period.
struct Schedule {
  uint64_t step, bit, time_fs;
  double period_fs;
};

struct Steps {
  const uint64_t* inputs;
  uint64_t* outputs;
  size_t count;
  uint64_t watch;  // the block ends early after a step that changes one of these output bits
  bool trace;      // step n is dumped with the stamp 2n, with the clock low, and with 2n + 1
  const Schedule* schedules;
  size_t schedule_count;
};

class Design {
 public:
  virtual ~Design() = default;
  // Returns how many steps it ran, and stores the number of finished steps since power-up in `done` after each.
  // Throws if the design stops, which is final.
  virtual size_t run(const Steps& steps, std::atomic<uint64_t>& done) = 0;
  // Serves a request of mutants.h.
  virtual size_t control(const Steps& request, std::atomic<uint64_t>& done) = 0;
  // Runs the final blocks, and writes the coverage counts if the build has any. The last block must still be in memory.
  virtual void finish() = 0;
};

// In runtime.cpp. From now on, what the design writes goes to temporary files.
void divert_writes();

// The type of `tvcosim_create`, the shared object's only symbol.
using Create = Design*(const Settings&);

}  // namespace tvcosim
