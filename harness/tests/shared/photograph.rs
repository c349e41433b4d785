//! A real photograph through the chips.

use crate::shared;
use crate::support::{Sandbox, quoted};

#[test]
fn vp5313_model_and_rtl_agree_over_nine_fields() {
    let (sandbox, picture) = (Sandbox::new(), quoted(&shared("pictures/astronaut.png")));
    for (mode, frame) in [("ntsc", 1716 * 525), ("pal", 1728 * 625), ("pal-nc", 1728 * 625)] {
        let result = sandbox.json(&format!("run --chip vp5313 --mode {mode} --input {picture} --frames 5"));
        assert_eq!(result["steps"].as_u64().unwrap() - result["first_captured_step"].as_u64().unwrap(), 5 * frame);
    }
}
