// The baseline of scripts/bench: Verilated RTL and a stimulus in memory, and nothing else.
// Prints the seconds that the loop took, and the sum of the output words after reset.
#include <chrono>
#include <cinttypes>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <vector>

#include "Vtop.h"

int main(int, char** arguments) {
  constexpr size_t kResetSteps = 16;
  std::vector<uint64_t> stimulus(std::filesystem::file_size(arguments[1]) / sizeof(uint64_t));
  std::ifstream(arguments[1], std::ios::binary).read(reinterpret_cast<char*>(stimulus.data()), stimulus.size() * sizeof(uint64_t));

  VerilatedContext context;
  context.threads(1);
  Vtop top(&context);
  uint64_t sum = 0;
  const auto began = std::chrono::steady_clock::now();
  for (size_t step = 0; step < stimulus.size(); ++step) {
    top.inputs = stimulus[step];
    top.tick = 0;
    top.eval();
    top.tick = 1;
    top.eval();
    if (step >= kResetSteps) sum += top.outputs;
  }
  const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - began;
  std::printf("%f %" PRIu64 "\n", seconds.count(), sum);
}
