//! Waveform dumps, read back with parsers that we did not write.

use std::collections::BTreeMap;
use std::path::Path;

use crate::for_each_chip;
use crate::support::{Sandbox, each, text};

/// A VCD or FST file.
pub struct Dump {
    waveform: wellen::simple::Waveform,
    signals: BTreeMap<String, wellen::SignalRef>,
    /// The time of each step's edge, as an index.
    edges: BTreeMap<u64, u32>,
}

impl Dump {
    pub fn read(path: &Path) -> Self {
        let mut waveform = wellen::simple::read(path).unwrap();
        let tree = waveform.hierarchy();
        let signals: BTreeMap<_, _> =
            tree.all_vars().map(|var| (tree[var].full_name(tree), tree[var].signal_ref())).collect();
        waveform.load_signals(&signals.values().copied().collect::<Vec<_>>());
        assert!(waveform.time_table().is_sorted());
        let steps = waveform.get_signal(signals["bench.step"]).unwrap().iter_changes();
        let edges = steps.filter_map(|(time, value)| Some((number(&value.to_bit_string()?)?, time))).collect();
        Self { waveform, signals, edges }
    }

    pub fn signals(&self) -> impl Iterator<Item = &String> {
        self.signals.keys()
    }

    pub fn steps(&self) -> impl Iterator<Item = u64> {
        self.edges.keys().copied()
    }

    /// A signal just after a step's edge.
    #[track_caller]
    pub fn at(&self, step: u64, name: &str) -> u64 {
        let signal = self.waveform.get_signal(*self.signals.get(name).expect(name)).unwrap();
        let offset = signal.get_offset(self.edges[&step]).expect(name);
        number(&signal.get_value_at(&offset, offset.elements - 1).to_bit_string().unwrap()).unwrap()
    }

    fn picoseconds(&self, step: u64) -> u64 {
        self.waveform.time_table()[self.edges[&step] as usize]
    }
}

fn number(bits: &str) -> Option<u64> {
    u64::from_str_radix(bits, 2).ok()
}

for_each_chip!(every_stage_of_the_model_equals_its_rtl_signal);
fn every_stage_of_the_model_equals_its_rtl_signal(chip: &str) {
    let sandbox = Sandbox::new();
    let run = format!("run --chip {chip} --input noise --frames 1");
    let plain = sandbox.json(&format!("{run} --model-only"));
    // In the picture of the first field.
    let start = (3 * plain["first_captured_step"].as_u64().unwrap() + plain["steps"].as_u64().unwrap()) / 4;
    let traced = sandbox.json(&format!("{run} --waves w.vcd --window {start}..{}", start + 5000));
    assert_eq!(traced["digest"], plain["digest"], "tracing changes how steps are cut into blocks, and nothing else");

    let dump = Dump::read(&sandbox.path("w.vcd"));
    assert_eq!(dump.steps().collect::<Vec<_>>(), (start..start + 5000).collect::<Vec<_>>());
    let tables = sandbox.json(&format!("list {chip}"));
    assert!(each(&tables["stages"]).count() > 5);
    for stage in each(&tables["stages"]) {
        let (model, rtl) =
            (format!("model.stages.{}", text(&stage["name"])), format!("rtl.{chip}.{}", text(&stage["rtl"])));
        dump.steps().for_each(|step| assert_eq!(dump.at(step, &model), dump.at(step, &rtl), "{rtl} at {step}"));
    }
}

#[test]
fn vcd_and_fst_hold_the_same_values_in_real_time() {
    let sandbox = Sandbox::new();
    let [vcd, fst] = ["w.vcd", "W.FST"].map(|name| {
        sandbox.json(&format!("run --input noise --frames 1 --waves {name} --window ..2701"));
        Dump::read(&sandbox.path(name))
    });
    assert!(vcd.signals().eq(fst.signals()));
    for name in ["inputs.sda", "inputs.pd", "model.cvbs1", "rtl.cvbs1", "rtl.vp5313.u_timing.h_q", "bench.line"] {
        (0..2701).for_each(|step| assert_eq!(vcd.at(step, name), fst.at(step, name), "{name} at {step}"));
    }
    // 2700 clocks of 27 MHz.
    assert_eq!([&vcd, &fst].map(|dump| dump.picoseconds(2700) - dump.picoseconds(0)), [100_000_000; 2]);
}

#[test]
fn an_event_starts_at_its_field_and_line() {
    let sandbox = Sandbox::new();
    sandbox.write("s.toml", "mode = 'pal'\n[[at]]\nfield = 4\nline = 20\npins = { ttxdata = 1 }");
    let first = sandbox.json("run s.toml --model-only")["first_captured_step"].as_u64().unwrap();
    // Line 20 of field 4 is line 333 of the second frame.
    let due = first + (625 + 332) * 1728;
    sandbox.json(&format!("run s.toml --model-only --waves w.vcd --window {}..{}", due - 1, due + 9));
    let dump = Dump::read(&sandbox.path("w.vcd"));
    assert_eq!([due - 1, due].map(|step| dump.at(step, "inputs.ttxdata")), [0, 1]);
    assert_eq!(["field", "line", "clock"].map(|name| dump.at(due, &format!("bench.{name}"))), [4, 333, 0]);
    // 0H is the middle of the falling sync edge, between blanking at 120 and the tip at 0.
    assert!(dump.at(due - 1, "model.cvbs1") > 60 && dump.at(due + 1, "model.cvbs1") < 60);
    assert!(!dump.signals().any(|name| name.starts_with("rtl")));
}
