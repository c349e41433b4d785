// What `tvcosim mutate` needs of a design: the switches of the mutants that are built into it, and snapshots.
#pragma once

#include <cstdio>
#include <cstring>
#include <stdexcept>

#include "design.h"
#include "model.h"
#include "reset_probe.h"

// The RTL reads these. src/simulator/control.rs has their number, the plusarg and the requests.
bool tvcosim_on[1024];

namespace tvcosim {

class Mutants {
 public:
  explicit Mutants(const Settings& settings) {
    for (int index = 0; index < settings.argc; ++index) {
      unsigned number;
      if (std::sscanf(settings.argv[index], "+tvcosim+mutant=%u", &number) == 1) switch_on(number);
    }
  }

  // The input words are a request. Returns the number of output words.
  size_t control(Model& top, const Steps& steps, std::atomic<uint64_t>& done) {
    const uint64_t* words = steps.inputs;
    switch (words[0]) {
      case kSwitch:
        std::memset(tvcosim_on, 0, sizeof tvcosim_on);
        for (size_t index = 1; index < steps.count; ++index) switch_on(words[index]);
        break;
      case kSave: save(top, done, snapshots_[words[1] % kSlots]); break;
      case kRestore: done = restore(top, snapshots_[words[1] % kSlots]); break;
      case kTryReset: return try_reset(top, steps);
    }
    return 0;
  }

 private:
  enum Request { kSwitch, kSave, kRestore, kTryReset };
  static constexpr int kSlots = 128;

  struct Snapshot {
    char* state = nullptr;
    uint64_t done = 0;
  };

  static void switch_on(uint64_t number) {
    if (number < sizeof tvcosim_on) tvcosim_on[number] = true;
  }

  static void save(Model& top, uint64_t done, Snapshot& snapshot) {
    if (!snapshot.state) snapshot.state = new char[top.state_bytes];
    std::memcpy(snapshot.state, top.state, top.state_bytes);
    snapshot.done = done;
  }

  static uint64_t restore(Model& top, const Snapshot& snapshot) {
    std::memcpy(top.state, snapshot.state, top.state_bytes);
    return snapshot.done;
  }

  size_t try_reset(Model& top, const Steps& steps) {
    const bool asserts = Verilated::threadContextp()->assertOn();
    size_t count = 0;
    save(top, 0, before_reset_);
    try {
      const auto answer = ResetProbe(steps.inputs[1], steps.inputs[2], steps.inputs[3]).in_reset(top);
      for (const uint64_t word : {answer.still, answer.clocked, answer.moving}) steps.outputs[count++] = word;
    } catch (const std::runtime_error&) {
    }
    restore(top, before_reset_);
    Verilated::threadContextp()->assertOn(asserts);
    return count;
  }

  Snapshot snapshots_[kSlots], before_reset_;
};

}  // namespace tvcosim
