//! A chip whose function was changed on purpose: judged by tolerance, or against our model wrapped in the user's.

#[path = "../../../examples/changed-chip/model.rs"]
mod changed_chip;
#[path = "../../../examples/changed-filter/model.rs"]
mod example_model;

use std::fs;

use tvcosim::{Model, Pins, RunOptions};

use crate::support::{Sandbox, quoted, repository};

fn example(file: &str) -> std::path::PathBuf {
    repository().join("examples/changed-filter").join(file)
}

/// A VP5313 whose composite has `bits`, and is as many of our codes off as the plusarg says.
fn offset(bits: u32) -> Sandbox {
    let sandbox = Sandbox::new();
    let top = fs::read_to_string(example("smooth5313.sv")).unwrap();
    let top = top.replace("[9:0] cvbs1", &format!("[{}:0] cvbs1", bits - 1)).replace(
        "10'((32'(code) + 14 * 32'(code1_q) + 32'(code2_q) + 4) >> 3);",
        &format!("{bits}'((32'(code) + off) * {} / 512);", 1 << bits),
    );
    let top = top.replace(
        "  logic [8:0] code,",
        "  int off;\n  initial if (!$value$plusargs(\"off=%d\", off)) off = 0;\n  logic [8:0] code,",
    );
    sandbox.write("top.sv", top);
    sandbox.run("rtl export rtl").exits(0);
    sandbox.write(
        "dut.toml",
        "chip = 'vp5313'\ntop = 'smooth5313'\nsources = ['rtl/vp5313.f', 'top.sv']\nlatency = 1\ntolerance = 2",
    );
    sandbox
}

#[test]
fn a_dac_of_another_width_is_scaled_and_its_errors_are_given() {
    let (wide, run) = (offset(12), "run --dut dut.toml --no-measure --steps 30000");
    // Code 0, after reset, wraps to the top.
    let error = &wide.json(&format!("{run} --plusarg +off=-2"))["dac_error"]["cvbs1"];
    assert_eq!(["largest", "mean", "rms"].map(|key| error[key].as_f64().unwrap()), [2.0, -2.0, 2.0]);
    let failed = wide.run(&format!("{run} --plusarg +off=3 --json")).exits(1).json();
    assert_eq!(failed["dac_error"]["cvbs1"]["worst"]["step"], failed["mismatch"]["step"]);

    let error = &offset(8).json(run)["dac_error"]["cvbs1"];
    let [largest, mean, rms] = ["largest", "mean", "rms"].map(|key| error[key].as_f64().unwrap());
    // Each error is 0 or -1.
    assert!(largest == 1.0 && mean < 0.0 && (rms * rms + mean).abs() < 1e-9, "{error}");
}

#[test]
fn a_regression_takes_a_tolerance() {
    let (sandbox, regress) = (offset(12), "regress --dut dut.toml --filter vp5313/short --shrink 0");
    sandbox.run(&format!("{regress} --plusarg +off=1")).exits(0);
    assert!(sandbox.run(&format!("{regress} --plusarg +off=5")).exits(1).stdout.contains("mismatch on cvbs1"));
}

#[test]
fn the_example_is_near_our_model_but_not_equal_to_it() {
    struct Unchanged;
    impl Model for Unchanged {
        fn step(&mut self, _: &mut Pins) {}
    }
    let sandbox = Sandbox::new();
    let said = sandbox.run(&format!("run --dut {} --steps 30000", quoted(&example("near.toml")))).exits(0).stdout;
    assert!(said.contains("off by   cvbs1: largest"), "{said}");

    let mut options = RunOptions::default();
    (options.dut, options.out) = (Some(example("exact.toml")), Some(sandbox.path("out")));
    let said = tvcosim::run_with_model(&options, || Unchanged).unwrap().to_string();
    assert!(said.contains("RTL and model disagree on cvbs1"), "{said}");
}

#[test]
fn the_changed_chip_is_compared_in_every_bit_and_under_its_registers() {
    use changed_chip::{Changed5313, TAPS};

    /// The example's model, and then one more change.
    struct Also(Changed5313, fn(&mut Pins));
    impl Model for Also {
        fn step(&mut self, pins: &mut Pins) {
            self.0.step(pins);
            self.1(pins);
        }
    }
    let sandbox = Sandbox::new();
    let mut options = changed_chip::changed_chip(&sandbox.path(""));
    let run = |options: &RunOptions, taps, change| {
        let outcome = tvcosim::run_with_model(options, move || Also(Changed5313::new(taps), change));
        outcome.map_or_else(|error| error.to_string(), |outcome| outcome.to_string())
    };
    assert!(run(&options, [81, -25, 13, -7, 4, -2], |_| {}).contains("disagree on cvbs1"));
    assert!(run(&options, TAPS, |pins| pins.set("cvbs1_low", 0)).contains("disagree on cvbs1_low"));
    assert!(
        run(&options, TAPS, |pins| _ = pins.stage("lumma"))
            .contains("stage for the model `lumma`; did you mean `luma`")
    );
    assert!(
        run(&options, TAPS, |pins| _ = pins.field("VSF")).contains("field for the model `VSF`; did you mean `VFS`")
    );

    let script = "set YCDELAY 1\nset CVBSCLMP 0\nset DITHEN 1\nset TSURST 1\nset VFS 0\nset TSURST 0";
    sandbox.write("changes.toml", format!("mode = 'ntsc'\nscript = '''{script}'''"));
    options.scenario = Some(sandbox.path("changes.toml"));
    let said = run(&options, TAPS, |_| {});
    assert!(said.starts_with("pass"), "{said}");

    // Our own model has nothing to compare the tenth bit with.
    let said = sandbox.run("run --dut dut.toml --steps 300").exits(0).stdout;
    assert!(said.contains("blue_cvbs2, cvbs1_low\n"), "{said}");
}
