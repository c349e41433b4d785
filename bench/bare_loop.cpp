// The baseline of scripts/bench: Verilated RTL and a stimulus in memory, and nothing else.
// Reads stimulus.bin and prints the seconds that the loop took. Fails if the outputs do not add up to expected.bin's.
// Built with --trace, it also writes Verilator's own VCD of every signal to full.vcd.
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <numeric>
#include <vector>

#include "Vtop.h"
#if VM_TRACE
#include "verilated_vcd_c.h"
#endif

static std::vector<uint64_t> words(const char* path) {
  std::vector<uint64_t> words(std::filesystem::file_size(path) / sizeof(uint64_t));
  std::ifstream(path, std::ios::binary).read(reinterpret_cast<char*>(words.data()), words.size() * sizeof(uint64_t));
  return words;
}

int main() {
  constexpr size_t kResetSteps = 16;
  const std::vector<uint64_t> stimulus = words("stimulus.bin"), expected = words("expected.bin");
  VerilatedContext context;
  context.threads(1);
  context.traceEverOn(VM_TRACE);
  Vtop top(&context);
#if VM_TRACE
  VerilatedVcdC vcd;
  top.trace(&vcd, 99);
  vcd.open("full.vcd");
  const auto dump = [&](uint64_t time) { vcd.dump(time); };
#else
  const auto dump = [](uint64_t) {};
#endif
  uint64_t sum = 0;
  const auto began = std::chrono::steady_clock::now();
  for (size_t step = 0; step < stimulus.size(); ++step) {
    top.inputs = stimulus[step];
    top.tick = 0;
    top.eval();
    dump(2 * step);
    top.tick = 1;
    top.eval();
    dump(2 * step + 1);
    if (step >= kResetSteps) sum += top.outputs;
  }
  const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - began;
  std::printf("%f\n", seconds.count());
  return sum != std::accumulate(expected.begin() + kResetSteps, expected.end(), uint64_t{0});
}
