// Replays a folder of test vectors into a netlist of cells, with two states and no delays, from a random power-up.
// simulation.py writes the netlist, as numbers on the standard input. Only gates whose inputs changed are evaluated.
// The netlist is data, because compiling so many gates into code would take longer than the replay does.
// Prints "PASS STEPS", or "FAIL STEP OUTPUTS EXPECTED CARE" with the last three in hex.
#include <array>
#include <cstdint>
#include <fstream>
#include <iostream>
#include <map>
#include <random>
#include <vector>

namespace {

using Net = uint32_t;  // 0 and 1 are the constants
using Bus = std::vector<Net>;

struct Gate {
  std::array<Net, 4> inputs;
  Net output;
  uint32_t table;  // bit k is the output when the inputs are k
};

// A flip-flop's set and reset hold off its clock. They act through a gate whose output, Q, is also its input.
struct FlipFlop {
  Net d, q, reset_n, set_n;
};

struct Ram {
  Net write_clock, write, read_clock;
  Bus write_address, data, read_address, q;
  std::vector<std::vector<uint8_t>> words;
};

struct Clock {
  uint8_t level = 0;
  std::array<std::vector<FlipFlop>, 2> flip_flops;  // by the level after their edge
};

uint64_t number() {
  uint64_t value = 0;
  std::cin >> value;
  return value;
}

Bus bus() {
  Bus nets(number());
  for (Net& net : nets) net = number();
  return nets;
}

class Circuit {
 public:
  Circuit() : values_(number()), readers_(values_.size()), gates_(number()), stale_(gates_.size() / 64 + 1) {
    std::mt19937 random(number());
    for (Net net = 1; net < values_.size(); net++) values_[net] = net == 1 || (random() & 1);
    // Each gate comes after those that drive it.
    for (uint32_t index = 0; index < gates_.size(); index++) {
      Gate& gate = gates_[index];
      for (Net& input : gate.inputs) readers_[input = number()].push_back(index);
      gate.output = number();
      gate.table = number();
      stale_[index / 64] |= uint64_t{1} << index % 64;
    }
    for (auto count = number(); count > 0; count--) {
      const Bus pins = bus();  // the clock, the level after its edge, and then a FlipFlop
      clocks_[pins[0]].flip_flops[pins[1]].push_back({pins[2], pins[3], pins[4], pins[5]});
    }
    rams_.resize(number());
    for (Ram& ram : rams_) {
      ram = {bus()[0], bus()[0], bus()[0], bus(), bus(), bus(), bus(), {}};
      ram.words.resize(size_t{1} << ram.read_address.size(), std::vector<uint8_t>(ram.q.size()));
      for (auto& word : ram.words)
        for (auto& bit : word) bit = random() & 1;
      clocks_[ram.write_clock], clocks_[ram.read_clock];
    }
  }

  uint64_t read(const Bus& nets) const {
    uint64_t word = 0;
    for (size_t bit = 0; bit < nets.size(); bit++) word |= uint64_t{values_[nets[bit]]} << bit;
    return word;
  }

  // Changes the inputs, and runs until nothing moves.
  void drive(const Bus& nets, uint64_t word) {
    for (size_t bit = 0; bit < nets.size(); bit++) set(nets[bit], word >> bit & 1);
    do settle();
    while (take_edges());
  }

 private:
  void set(Net net, uint8_t value) {
    if (values_[net] == value) return;
    values_[net] = value;
    for (uint32_t gate : readers_[net]) stale_[gate / 64] |= uint64_t{1} << gate % 64;
  }

  void settle() {
    for (size_t group = 0; group < stale_.size(); group++) {
      while (stale_[group] != 0) {
        const Gate& gate = gates_[64 * group + __builtin_ctzll(stale_[group])];
        stale_[group] &= stale_[group] - 1;
        unsigned row = 0;
        for (unsigned k = 0; k < 4; k++) row |= values_[gate.inputs[k]] << k;
        set(gate.output, gate.table >> row & 1);
      }
    }
  }

  // Samples on every clock that has moved, and only then changes the outputs. Returns whether any changed.
  bool take_edges() {
    const auto rose = [&](Net net) { return values_[net] && !clocks_[net].level; };
    changing_.clear();
    for (Ram& ram : rams_) {
      if (rose(ram.read_clock)) {
        const auto& word = ram.words[read(ram.read_address)];
        for (size_t bit = 0; bit < word.size(); bit++)
          if (word[bit] != values_[ram.q[bit]]) changing_.push_back(ram.q[bit]);
      }
      if (rose(ram.write_clock) && values_[ram.write]) {
        auto& word = ram.words[read(ram.write_address)];
        for (size_t bit = 0; bit < word.size(); bit++) word[bit] = values_[ram.data[bit]];
      }
    }
    for (auto& [net, clock] : clocks_) {
      if (clock.level == values_[net]) continue;
      clock.level = values_[net];
      for (const auto& [d, q, reset_n, set_n] : clock.flip_flops[clock.level])
        if (values_[d] != values_[q] && values_[reset_n] && values_[set_n]) changing_.push_back(q);
    }
    for (Net net : changing_) set(net, !values_[net]);
    return !changing_.empty();
  }

  std::vector<uint8_t> values_;
  std::vector<std::vector<uint32_t>> readers_;
  std::vector<Gate> gates_;
  std::vector<uint64_t> stale_;  // a bit for each gate that must be evaluated
  std::map<Net, Clock> clocks_;
  std::vector<Ram> rams_;
  std::vector<Net> changing_;
};

}  // namespace

int main() {
  Circuit circuit;
  const Bus inputs = bus(), outputs = bus();
  const Bus early_bits = bus();  // for each input, the bit of the stimulus that it shows at the falling edge
  const uint64_t clocks = number();
  std::ifstream stimuli("stimulus.hex"), expectations("expected.hex"), masks("masks.hex");
  uint64_t step = 0, stimulus = 0, expected = 0, pins = 0, care = 0, mask_step = 0, mask = 0;
  for (; stimuli >> std::hex >> stimulus && expectations >> std::hex >> expected; step++) {
    while (masks && mask_step == step) {
      care = mask;
      masks >> std::hex >> mask_step >> mask;
    }
    uint64_t early = 0;
    for (size_t bit = 0; bit < early_bits.size(); bit++) early |= (stimulus >> early_bits[bit] & 1) << bit;
    // As in replay.v: the inputs change, the clocks fall, double-rate pins change again, and this step's clocks rise.
    circuit.drive(inputs, (early & ~clocks) | (pins & clocks));
    circuit.drive(inputs, early & ~clocks);
    circuit.drive(inputs, stimulus & ~clocks);
    circuit.drive(inputs, pins = stimulus);
    if ((circuit.read(outputs) ^ expected) & care) {
      std::cout << "FAIL " << step << std::hex << ' ' << circuit.read(outputs) << ' ' << expected << ' ' << care << '\n';
      return 0;
    }
  }
  std::cout << "PASS " << (care != 0 ? step : 0) << '\n';
}
