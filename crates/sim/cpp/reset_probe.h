// Finds what the pins would do if reset were asserted now, with the clocks still. That is tried in a copy of the process,
// so the run is not disturbed, and only when an output bit is at a level that it has not had before.
#pragma once

#include <dlfcn.h>
#include <fcntl.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <cinttypes>
#include <cstdio>
#include <string>

#include "design.h"
#include "model.h"

namespace tvcosim {

class ResetProbe {
 public:
  // harness/src/run/reset.rs asks for it with a plusarg, and reads the file that this names.
  explicit ResetProbe(const Settings& settings) {
    for (int index = 0; index < settings.argc && !settings.replay; ++index) {
      const char* argument = settings.argv[index];
      int length = 0;
      std::sscanf(argument, "+tvcosim+reset=%" SCNx64 ",%" SCNx64 ",%" SCNx64 ",%n", &reset_, &clocks_, &levels_, &length);
      if (length) path_ = argument + length;
    }
  }

  ResetProbe(uint64_t reset, uint64_t clocks, uint64_t levels) : reset_(reset), clocks_(clocks), levels_(levels) {}

  // The levels that call for a trial.
  Levels untried() const { return path_.empty() ? Levels{} : Levels{~seen_high_, ~seen_low_}; }

  void after_step(Model& top, uint64_t step) {
    const uint64_t pins = *top.outputs;
    if (!untried().shown_by(pins)) return;
    seen_high_ |= pins;
    seen_low_ |= ~pins;
    Answer answer{};
    const bool answered = ask_a_copy(top, answer);
    // runtime.cpp would take `open` for the design's own.
    const int file = ::syscall(SYS_openat, AT_FDCWD, path_.c_str(), O_WRONLY | O_APPEND);
    if (answered) {
      dprintf(file, "%" PRIu64 " %" PRIu64 " %" PRIu64 " %" PRIu64 "\n", step, answer.still, answer.clocked, answer.moving);
    } else {
      dprintf(file, "%" PRIu64 "\n", step);
      path_.clear();
    }
    ::close(file);
  }

 private:
  friend class Mutants;

  // Chosen: enough clocks for a reset to pass through a synchroniser and a pipeline.
  static constexpr int kClocks = 64;
  static constexpr int kDescriptors = 64, kSeconds = 3;

  struct Answer {
    uint64_t still, clocked;
    uint64_t moving;  // the bits that go on changing in reset, and so have no reset value
  };

  bool ask_a_copy(Model& top, Answer& answer) const {
    int ends[2];
    if (::pipe(ends)) return false;
    // A plain call would count as the design's, after which nobody knows what it has read.
    const pid_t copy = reinterpret_cast<pid_t (*)()>(::dlsym(RTLD_DEFAULT, "fork"))();
    if (copy == 0) {
      // What the design prints, reads or writes here must not reach the run's files.
      for (int descriptor = 0; descriptor < kDescriptors; ++descriptor) {
        if (descriptor != ends[1]) ::close(descriptor);
      }
      divert_writes();
      ::alarm(kSeconds);
      try {
        answer = in_reset(top);
        ::_exit(::write(ends[1], &answer, sizeof answer) < 0);
      } catch (...) {
        ::_exit(1);
      }
    }
    ::close(ends[1]);
    while (copy > 0 && ::waitpid(copy, nullptr, 0) < 0 && errno == EINTR) continue;
    const bool answered = ::read(ends[0], &answer, sizeof answer) == sizeof answer;
    ::close(ends[0]);
    return answered;
  }

  Answer in_reset(Model& top) const {
    Verilated::threadContextp()->assertOn(false);
    *top.inputs &= ~reset_;
    top.eval();
    Answer answer{*top.outputs, 0, 0};
    *top.inputs = (*top.inputs & ~levels_) | clocks_;
    for (int clock = 0; clock < kClocks; ++clock) {
      *top.tick = 0;
      top.eval();
      *top.tick = 1;
      top.eval();
      if (clock >= kClocks / 2) answer.moving |= answer.clocked ^ *top.outputs;
      answer.clocked = *top.outputs;
    }
    return answer;
  }

  std::string path_;
  uint64_t reset_ = 0, clocks_ = 0, levels_ = 0;  // bits of the input word
  uint64_t seen_high_ = 0, seen_low_ = 0;
};

}  // namespace tvcosim
