//! `bare_loop.cpp` through marlin, with its typed ports and highest optimisation.

use std::error::Error;
use std::path::Path;
use std::time::Instant;
use std::{env, fs};

use marlin::verilator::{VerilatedModelConfig, VerilatorRuntime, VerilatorRuntimeOptions};
use marlin::verilog::prelude::*;

const RESET_STEPS: usize = 16;

#[verilog(src = "top.sv", name = "top")]
struct Top;

fn words(path: &str) -> std::io::Result<Vec<u64>> {
    Ok(fs::read(path)?.as_chunks().0.iter().map(|bytes| u64::from_ne_bytes(*bytes)).collect())
}

fn main() -> Result<(), Box<dyn Error>> {
    let (stimulus, expected, here) = (words("stimulus.bin")?, words("expected.bin")?, env::current_dir()?);
    let sources =
        [here.join("design.sv"), here.join("wrapper.sv"), Path::new(env!("CARGO_MANIFEST_DIR")).join("top.sv")];
    let options =
        VerilatorRuntimeOptions::default().verilator_executable(env::var_os("VERILATOR").ok_or("no $VERILATOR")?);
    let runtime = VerilatorRuntime::new2(here.join("marlin"), &sources, &[&here], [], options)?;
    let config = VerilatedModelConfig { ignored_warnings: vec!["fatal".into()], ..Default::default() };
    let mut top: Top = runtime.create_model(&config.verilator_optimization(3))?;
    let began = Instant::now();
    for (step, (inputs, outputs)) in stimulus.into_iter().zip(expected).enumerate() {
        (top.inputs, top.tick) = (inputs, 0);
        top.eval();
        top.tick = 1;
        top.eval();
        if step >= RESET_STEPS && top.outputs != outputs {
            return Err(format!("step {step} is not the model's").into());
        }
    }
    println!("{}", began.elapsed().as_secs_f64());
    Ok(())
}
