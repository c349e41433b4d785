// Compiled with each design, after Verilator's code. sim/build/schedule.rs says which of the macros are set.

namespace tvcosim {
namespace {

// Chosen: a design that needs more passes than this is left to Verilator, which knows when to give up.
constexpr int kPasses = 32;

// One evaluation. It runs the same logic in the same order as `top.eval()`.
__attribute__((always_inline)) inline void evaluate(Vtop& top, Vtop___024root* root) {
#if TVCOSIM_BY_TRIGGERS
#if TVCOSIM_HAS_INPUT_LOGIC
  root->__VicoTriggered.at(0) = true;
  Vtop___024root___eval_ico(root);
#endif
  for (int pass = 0; pass < kPasses; ++pass) {
    root->__VactTriggered.clear();
    Vtop___024root___eval_triggers__act(root);
    if (!root->__VactTriggered.any()) return;
    root->__VnbaTriggered = root->__VactTriggered;
    Vtop___024root___eval_nba(root);
  }
  top.eval();
#elif TVCOSIM_BY_REGIONS
  Vtop___024root___eval_sample(root);
  int pass = 0;
  while (Vtop___024root___eval_ico(root, pass == 0) && ++pass < kPasses) continue;
  // After a region that has done something, the first is next.
  for (; pass < kPasses; ++pass) {
    if (Vtop___024root___eval_act(root) || Vtop___024root___eval_inact(root) || Vtop___024root___eval_nba(root)) continue;
    if (Vtop___024root___eval_obs(root) || Vtop___024root___eval_react(root)) continue;
    return Vtop___024root___eval_postponed(root);
  }
  top.eval();
#elif TVCOSIM_AS_A_WHOLE
  Vtop___024root___eval(root);
#else
  top.eval();
#endif
}

class Top final : public Model {
 public:
  explicit Top(VerilatedContext& context) : top_(&context) {
    tick = &top_.tick;
    inputs = &top_.inputs;
    outputs = &top_.outputs;
    state = top_.rootp->vlSymsp;
    state_bytes = sizeof *top_.rootp->vlSymsp;
#if VM_COVERAGE
    coverage = new_coverage(context);
#endif
  }

  void eval() override { top_.eval(); }

  size_t run(const uint64_t* inputs, uint64_t* outputs, size_t count, Levels ends, std::atomic<uint64_t>& done) override {
    Vtop___024root* const root = top_.rootp;
    const uint64_t first = done.load(std::memory_order_relaxed);
    for (size_t index = 0; index < count; ++index) {
      root->inputs = inputs[index];
      root->tick = 0;
      evaluate(top_, root);
      root->tick = 1;
      evaluate(top_, root);
      outputs[index] = root->outputs;
      done.store(first + index + 1, std::memory_order_release);
      if (ends.shown_by(root->outputs)) return index + 1;
    }
    return count;
  }

  bool trace(VerilatedVcdC& vcd) override {
#if VM_TRACE
    top_.trace(&vcd, 99);
    return true;
#else
    return false;
#endif
  }

  void final() override { top_.final(); }

 private:
  Vtop top_;
};

}  // namespace

Model* new_model(VerilatedContext& context) { return new Top(context); }

}  // namespace tvcosim
