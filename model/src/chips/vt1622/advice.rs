//! What `regs` and `mode` say about this chip.

use super::TOP;
use super::registers::*;
use crate::chips::vt162x::advice::{Case, Causes};
use crate::chips::vt162x::registers::*;
use crate::description::{Advice, Review, Setup};

pub(super) const ADVICE: Advice = Advice { review, design: Some(super::design::design) };

static CAUSES: Causes = Causes {
    pll: &[N, D, P2, P],
    line: &[TH_TOTAL],
    sync_width: &[THSYNC_WIDTH],
    burst: [&[TBURST_START], &[TBURST_END]],
    video: [&[TVIDEO_START], &[TVIDEO_END]],
    burst_amplitude: &[BURST_AMP],
    white: &[Y_GAIN, YBW],
    chroma: &[CB_GAIN, CR_GAIN],
    components: &[PYGAF, PBBAF, PRRAF],
    delays: &[Y_DELAY, U_DELAY, V_DELAY],
    vertical_scale: &[VSCALE_FAC],
    width: &[GH_ACTIVE, TH_ACTIVE, HSCALE_FAC],
    power: &[PWRA, PWRB, PWRC, PWRD, PWRPLL],
};

fn review(setup: &Setup) -> Review {
    let case = Case::new(&TOP, &CAUSES, setup);
    let mut review = case.review(setup);
    for (field, values, taken) in [(CBW, 3..=6, 7), (FY, 3..=3, 2), (OUT_MODE, 3..=3, 2), (XCM, 3..=3, 2)] {
        let value = setup.get(&field);
        if values.contains(&value) {
            let text = format!("the datasheet reserves {} = {value}; the model takes it as {taken}", field.name);
            review.warn("reserved_code", &[field], text);
        }
    }
    if setup.get(&OUT_MODE) >= 2 && setup.get(&DACSEL) < 2 {
        let text = "progressive scan has no composite or S-video, so there is no signal; set DACSEL to 2 or 3";
        review.warn("disabled", &[DACSEL, OUT_MODE], text);
    }
    review
}
