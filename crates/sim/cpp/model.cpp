// Compiled with each design, after Verilator's code. sim/build/schedule.rs says which of the macros are set.

#define TVCOSIM_INLINE __attribute__((always_inline))

namespace tvcosim {
namespace {

// Chosen: a design that needs more passes than this is left to Verilator, which knows when to give up.
constexpr int kPasses = 32;

#ifdef TVCOSIM_WATCHED
// Stands in for Verilator's edge detectors while it lives. What they trigger depends only on the levels that they watch,
// now and before, so each pair of those is put to them once.
class Edges {
 public:
  TVCOSIM_INLINE explicit Edges(Vtop___024root* root) : root_(root) { take_over(); }
  TVCOSIM_INLINE ~Edges() { hand_back(root_, before_); }

  // Whether any clocked logic is due. If so, it is marked for `eval_nba`.
  TVCOSIM_INLINE bool trigger() {
    Vtop___024root* const vlSelf = root_;
    Vtop__Syms* const vlSymsp = root_->vlSymsp;
    uint32_t now = 0;
#define TVCOSIM_LEVEL(place, before, level) now = 2 * now + (level);
    TVCOSIM_WATCHED(TVCOSIM_LEVEL)
    if (now == before_) return false;
    const uint64_t change = uint64_t{before_} << 32 | now;
    Known& known = known_[change * 0x9e3779b97f4a7c15 >> 54];
    if (VL_UNLIKELY(known.change != change)) ask(root_, before_, known = {change});
    before_ = now;
    root_->__VnbaTriggered = known.triggered;
    return known.triggered.any();
  }

  // Around Verilator's own evaluation.
  TVCOSIM_INLINE void evaluate_without(Vtop& top) {
    hand_back(root_, before_);
    top.eval();
    take_over();
  }

 private:
  struct Known {
    uint64_t change;  // never 0, as the levels differ
    decltype(Vtop___024root::__VactTriggered) triggered;
  };

  TVCOSIM_INLINE void take_over() {
    before_ = 0;
#define TVCOSIM_TAKE(place, before, level) before_ |= uint32_t{root_->before} << place;
    TVCOSIM_WATCHED(TVCOSIM_TAKE)
  }

  static void hand_back(Vtop___024root* root, uint32_t levels) {
#define TVCOSIM_GIVE(place, before, level) root->before = levels >> place & 1;
    TVCOSIM_WATCHED(TVCOSIM_GIVE)
  }

  __attribute__((noinline)) static void ask(Vtop___024root* root, uint32_t before, Known& known) {
    hand_back(root, before);
    Vtop___024root___eval_triggers__act(root);
    known.triggered = root->__VactTriggered;
  }

  static inline Known known_[1024];
  Vtop___024root* const root_;
  uint32_t before_;
};

#if TVCOSIM_HAS_INPUT_LOGIC
TVCOSIM_INLINE inline void input_logic(Vtop___024root* root) {
  root->__VicoTriggered.at(0) = true;
  Vtop___024root___eval_ico(root);
}
#endif
#else
struct Edges {
  explicit Edges(Vtop___024root*) {}
};
#endif

// One evaluation. It runs the same logic in the same order as `top.eval()`.
TVCOSIM_INLINE inline void evaluate(Vtop& top, Vtop___024root* root, Edges& edges) {
#ifdef TVCOSIM_WATCHED
#if TVCOSIM_HAS_INPUT_LOGIC
  input_logic(root);
#endif
  for (int pass = 0; edges.trigger(); ++pass) {
    Vtop___024root___eval_nba(root);
    if (VL_UNLIKELY(pass == kPasses)) return edges.evaluate_without(top);
  }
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
    Edges edges(root);
    for (size_t index = 0; index < count; ++index) {
      root->inputs = inputs[index];
      root->tick = 0;
      evaluate(top_, root, edges);
      root->tick = 1;
      evaluate(top_, root, edges);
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
