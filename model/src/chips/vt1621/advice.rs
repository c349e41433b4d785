//! What `regs` and `mode` say about this chip.

use super::TOP;
use super::plan::plan;
use super::registers::*;
use super::table::{ROWS, Row};
use crate::chips::vt162x::advice::{Case, Causes};
use crate::chips::vt162x::design::{Dividers, miss, suits};
use crate::chips::vt162x::plan::{BT656, Geometry};
use crate::chips::vt162x::registers::*;
use crate::description::{Advice, Amount, Design, Field, ModeRequest, Review, Scan, Setup};

pub(super) const ADVICE: Advice = Advice { review, design: Some(design) };

const MODE: &[Field] = &[RES, SCALE];
static CAUSES: Causes = Causes {
    pll: &[N, D, P2, P],
    line: MODE,
    sync_width: MODE,
    burst: [MODE, &[]],
    video: [MODE; 2],
    burst_amplitude: &[BURST_AMP],
    white: &[Y_GAIN, YC8],
    chroma: &[CB_GAIN, CR_GAIN, CC5],
    components: &[Y_GAIN, YC8, CC5],
    delays: &[Y_DELAY, U_DELAY, V_DELAY],
    vertical_scale: &[SCALE],
    width: &[RES],
    power: &[PD_CVBS, PD_SVIDEO],
};
static PAL_CAUSES: Causes = Causes { chroma: &[CR_GAIN, CC5], ..CAUSES };

/// Table 7.
const DIVIDERS: Dividers = Dividers { ends: [32, 512, 16], vco: 130..=360 };
/// Chosen: the overscan of mode 17, which drivers use.
const USUAL_PERCENT: i32 = 13;

fn review(setup: &Setup) -> Review {
    let case = Case::new(&TOP, if setup.get(&VOS) == 1 { &CAUSES } else { &PAL_CAUSES }, setup);
    let mut review = case.review(setup);
    match Row::picked(&case.file) {
        (row, true) => review.fact("display_mode", format!("the datasheet's mode {}", row.number())),
        _ => {
            // That is why there is no input format.
            review.warnings.retain(|warning| warning.code != "input_format");
            let text = "RES, SCALE and LINE_SEL make none of the datasheet's 28 modes, so the picture is black";
            review.warn("no_mode", &[RES, SCALE, LINE_SEL], text);
        }
    }
    review
}

/// The row with the dividers that come nearest to the line rate: its own, unless others are better.
fn tuned(row: &Row) -> Row {
    let pairs = DIVIDERS.pairs(&row.geometry).filter(|&(_, half)| half == row.half());
    let found = pairs.filter_map(|(pair, half)| DIVIDERS.tune(&row.geometry, pair, half));
    let best = found.min_by_key(|&(ppm, pll)| (ppm, pll != row.pll, pll.p.abs_diff(row.pll.p)));
    Row { pll: best.map_or(row.pll, |(_, pll)| pll), ..*row }
}

fn design(request: &ModeRequest) -> Result<Vec<Design>, String> {
    if request.scan != Scan::Interlaced {
        return Err("its output is always interlaced; the vt1622 has the other scans".into());
    }
    let rows = || ROWS.iter().filter(|row| row.geometry.is_525() != request.standard.is_625());
    let realise = |row: &Row| {
        let (Geometry { width, height, interlaced, .. }, number) = (row.geometry, row.number());
        let source = if interlaced { "interlaced BT.656" } else { "12-bit RGB" };
        let about = format!("the datasheet's mode {number}, from {source}; composite and S-video");
        plan(&tuned(row), request.standard, false)
            .with(if interlaced { BT656 } else { &[] })
            .design(&about, width, height)
    };
    let fits = |&&Row { geometry, .. }: &&Row| {
        (geometry.width, geometry.height) == (request.width, request.height)
            && suits(request, [geometry.htotal, geometry.vtotal])
    };
    let mut designs: Vec<_> = rows().filter(fits).filter_map(realise).collect();
    let wanted = request.overscan.unwrap_or([Amount::from(USUAL_PERCENT); 2]);
    designs.sort_by_key(|design| miss(design.overscan, wanted));
    if designs.is_empty() {
        let name =
            |Row { geometry: it, .. }: &Row| format!("{}x{} in {}x{}", it.width, it.height, it.htotal, it.vtotal);
        let known: Vec<_> = rows().map(name).collect();
        return Err(format!(
            "its rasters are fixed, and for {} they are {}",
            request.standard.name(),
            known.join(", ")
        ));
    }
    Ok(designs)
}
