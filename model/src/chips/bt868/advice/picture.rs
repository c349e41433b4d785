//! The source's timing against the TV's, and where the picture lands.

use super::design::{MIN_BLANKING, overscan};
use super::flow::{self, FIFO_SIZE, Load, Row};
use crate::chips::bt868::registers::*;
use crate::chips::bt868::settings::{Blanking, Format, OutMode, Settings};
use crate::chips::bt868::source::Timing;
use crate::description::{Amount, Review, Setup};

/// BT.601's line of 720 pixels is meant to lose up to this many at each side to blanking.
const SPARE_PIXELS: i32 = 8;

pub(super) fn describe_source(setup: &Setup, settings: &Settings, source: &Timing, review: &mut Review) {
    let (input, [width, height]) = (&source.input, source.size());
    let format = match input.format {
        Format::Rgb888 => "multiplexed 24-bit RGB",
        Format::Rgb565 => "multiplexed 16-bit RGB",
        Format::Rgb555 => "multiplexed 15-bit RGB",
        Format::Ycc444 => "multiplexed 4:4:4 YCrCb",
        Format::Ycc422 => "multiplexed 4:2:2 YCrCb",
        Format::Wide if input.ycc => "YCrCb on 24 pins",
        Format::Wide => "RGB on 24 pins",
    };
    let scan = if input.woven { ", interlaced" } else { "" };
    let origin = if input.slave && setup.config.modeline.is_some() { "the mode line" } else { "the registers" };
    let raster = format!("{width}x{height} in {} by {}{scan}, from {origin}", input.h_clki, source.lines);
    review.fact("source", format!("{raster}; {format}"));
    let level = |high| if high { "high" } else { "low" };
    let blank = match settings.input.blanking {
        Blanking::Characters if settings.out_mode != OutMode::Vga => "is a character clock",
        Blanking::Registers if settings.out_mode != OutMode::Vga => "is an output",
        _ => "is an input",
    };
    let (role, hsync, vsync) = (if input.slave { "slave" } else { "master" }, level(input.hsynci), level(input.vsynci));
    review.fact("timing", format!("{role}; HSYNC* is active {hsync} and VSYNC* {vsync}; BLANK* {blank}"));
}

pub(super) fn review(setup: &Setup, settings: &Settings, source: &Timing, review: &mut Review) {
    let [luma, chroma] = settings.filters.map(|filter| match filter.select {
        0 => "5 lines".to_owned(),
        select @ 1..=3 => format!("{} lines", select + 1),
        _ => "the sharper 5 lines".to_owned(),
    });
    review.fact(
        "flicker_filter",
        if settings.dis_ffilt { "off".to_owned() } else { format!("{luma} on luma, {chroma} on chroma") },
    );
    let fields = flow::rows(settings, source);
    window(setup, settings, source, &fields, review);
    if settings.ecbar {
        return review.fact("test_pattern", "the chip's own colour bars replace the picture");
    }
    if settings.input.slave {
        host(setup, settings, source, review);
    } else {
        own_raster(setup, settings, review);
    }
    if rasters_keep_step(setup, settings, source, review) {
        fifo(settings, source, &fields, review);
    }
}

/// Warns unless an input frame lasts as long as a TV field, or as two if it is interlaced. Returns whether the two stay in
/// step, as a master's always do.
fn rasters_keep_step(setup: &Setup, settings: &Settings, source: &Timing, review: &mut Review) -> bool {
    let input = (2 * source.frame_clocks()) >> i32::from(source.input.woven);
    let output = i64::from(settings.h_clko) * i64::from(settings.shape.halves);
    if (input - output).abs() <= 1 {
        return true;
    }
    let (fields, effect) = match (settings.input.slave, setup.config.modeline) {
        (false, _) if input > output => (&[H_CLKI, V_LINESI, H_CLKO][..], "each field cuts the input frame short"),
        (false, _) => (&[H_CLKI, V_LINESI, H_CLKO][..], "each field brings a second VSYNC*"),
        (true, Some(_)) => (&[H_CLKO][..], "each VSYNC* breaks the TV's sync"),
        (true, None) => (
            &[H_CLKI, V_LINESI, H_CLKO][..],
            "each VSYNC* breaks the TV's sync; if the host's timing is not that of the registers, give --modeline",
        ),
    };
    let [input, output] = [input, output].map(|halves| Amount::ratio(halves, 2));
    let text = format!("an input frame lasts {input:.1} clocks and a TV field {output:.1}, so {effect}");
    review.warn("raster_mismatch", fields, text);
    !settings.input.slave
}

fn own_raster(setup: &Setup, settings: &Settings, review: &mut Review) {
    let input = &settings.input;
    let blanking = input.h_clki - settings.h_active;
    if blanking < MIN_BLANKING {
        let text =
            format!("the input line has {blanking} clocks of blanking, and the datasheet asks for {MIN_BLANKING}");
        review.warn("input_blanking", &[H_CLKI, H_ACTIVE], text);
    }
    if input.v_blank + input.v_active > input.v_lines {
        let (end, lines) = (input.v_blank + input.v_active, input.v_lines);
        let text = format!("V_BLANKI + V_ACTIVEI is {end}, but a frame has only the {lines} lines of V_LINESI");
        review.warn("input_blanking", &[V_ACTIVEI, V_BLANKI, V_LINESI], text);
    }
    let totals = setup.config.modeline.map(|line| [line.horizontal[3], line.vertical[3]].map(|total| total as i32));
    if let Some([clocks, lines]) = totals.filter(|&totals| totals != [input.h_clki, input.v_lines]) {
        let own = format!("{} by {}", input.h_clki, input.v_lines);
        let text =
            format!("the mode line's totals are {clocks} by {lines}, but the chip is the master and makes {own}");
        review.warn("modeline_mismatch", &[H_CLKI, V_LINESI], text);
    }
}

/// The registers that describe the host's timing, against its mode line.
fn host(setup: &Setup, settings: &Settings, source: &Timing, review: &mut Review) {
    let (own, sent) = (&settings.input, &source.input);
    let counted = own.blanking != Blanking::Pin;
    let unused = "a slave follows the pins, so that does no harm";
    let pairs = [
        (H_CLKI, sent.h_clki, Some(unused)),
        (V_LINESI, source.lines >> i32::from(sent.woven), Some(unused).filter(|_| !sent.woven)),
        (H_ACTIVE, sent.h_active / sent.pixel, Some("the chip takes H_ACTIVE pixels whatever the host sends")),
        (H_BLANKI, sent.h_blank / sent.pixel, counted.then_some("the picture is shifted across")),
        (V_BLANKI, sent.v_blank, counted.then_some("the picture is shifted and cropped")),
    ];
    for (field, due, effect) in pairs.into_iter().filter(|_| setup.config.modeline.is_some()) {
        if let Some(effect) = effect.filter(|_| setup.get(&field) as i32 != due) {
            let text = format!("{} is {}, but the mode line has {due}; {effect}", field.name, setup.get(&field));
            review.warn("modeline_mismatch", &[field], text);
        }
    }
}

fn fifo(settings: &Settings, source: &Timing, fields: &[Vec<Row>; 2], review: &mut Review) {
    let Some(Load { peak, lead }) = flow::load(settings, fields) else { return };
    review
        .fact("fifo", format!("at most {peak} of {FIFO_SIZE} pixels; writing leads reading by {lead} clocks or more"));
    let due = (Amount::ratio(4096 * 256 * i64::from(settings.h_clko), source.fine_length()) - 4096).round();
    let (names, cause) = if (due - i64::from(settings.v_scale)).abs() > 1 {
        (&[V_SCALE][..], format!("V_SCALE is {}, and these rasters need {due}", settings.v_scale))
    } else {
        (&[H_BLANKO, H_BLANKI][..], "H_BLANKO does not suit the start of the input line".to_owned())
    };
    if peak > FIFO_SIZE {
        review.warn(
            "fifo_overrun",
            names,
            format!("the FIFO will overrun, with {peak} pixels for its {FIFO_SIZE}: {cause}"),
        );
    }
    if lead < 0 {
        let text = format!("the FIFO will underrun, as a line is read {} clocks before it is written: {cause}", -lead);
        review.warn("fifo_underrun", names, text);
    }
}

/// The picture's place on the TV, and what sync and blanking cut from it.
fn window(setup: &Setup, settings: &Settings, source: &Timing, fields: &[Vec<Row>; 2], review: &mut Review) {
    let (shape, [width, height]) = (settings.shape, source.size());
    let (start, end) = (settings.picture_start, settings.picture_start + 2 * settings.h_active);
    let open = start.max(settings.burst_end + 16).max(settings.hsync_width + 16);
    let close = end.min(settings.h_clko - ((3 * settings.h_clko + 64) >> 7));
    let micros = |clocks: i32| Amount::micros(clocks, setup.clocks[0]);

    let woven = i32::from(source.input.woven);
    let sent = 0..height.min(((source.lines >> woven) - source.input.v_blank) << woven);
    let gated =
        || fields.iter().flatten().filter(|row| (2 * shape.group..shape.halves - shape.group).contains(&row.half));
    let lit = || gated().filter(|row| settings.ecbar || sent.contains(&row.source_row));
    let (Some(first), Some(last)) = (lit().map(|row| row.source_row).min(), lit().map(|row| row.source_row).max())
    else {
        return review.warn("cropped", &[V_BLANKO, V_ACTIVEO, V_BLANKI], "no row of the picture reaches the TV");
    };
    let step = Amount::ratio(4096 + settings.v_scale, 4096);
    // Appendix A counts a part of a line as a whole one. V_SCALE is rounded, so the rasters' own ratio is used if it fits.
    let exact = Amount::ratio(2 * source.lines, shape.halves << woven);
    let ratio = if (exact - step).abs() < Amount::ratio(1, 4096) { exact } else { step };
    let lines = (Amount::from(height >> woven) / ratio + Amount::ratio(4999, 10_000)).round();
    let [across, down] = overscan(settings.is_625(), settings.h_active, settings.h_clko, lines);
    let (from, to) = (micros(open), micros(close));
    review.fact(
        "picture",
        format!("{from:.2} to {to:.2} us on {lines} lines of a field, with {step:.3} input lines to each"),
    );
    review.fact("overscan", format!("{across:.2}% across, {down:.2}% down"));

    if settings.en_out {
        let tolerance = Amount::ratio(8, 100);
        review.predict("blanking_end", from, tolerance, &[H_BLANKO]);
        review.predict("front_porch", micros(settings.h_clko - close), tolerance, &[H_BLANKO, H_ACTIVE]);
        review.predict("line_blanking", micros(settings.h_clko - close + open), tolerance, &[H_BLANKO, H_ACTIVE]);
        let gap = |second: bool| {
            let top = lit().filter(|row| row.second_field == second).map(|row| row.half).min()?;
            let bottom = lit().filter(|row| row.second_field != second).map(|row| row.half + 2).max()?;
            Some(top + shape.halves - bottom.min(shape.halves - shape.group))
        };
        if let Some(halves) = [false, true].into_iter().filter_map(gap).min() {
            // A filter's tails may light another line.
            let tails = i32::from(!settings.dis_ffilt && !settings.ecbar);
            review.predict("field_blanking", Amount::ratio(halves, 2), tails.into(), &[V_BLANKO, V_ACTIVEO]);
        }
    }
    if settings.ecbar {
        return;
    }

    // The filter of the outermost TV line takes in the rows beside its middle one.
    let reach = (step / 2).round() as i32;
    let rows = [("top", first), ("bottom", height - 1 - last)].into_iter().filter(|(_, lost)| *lost > reach);
    let rows: Vec<_> = rows.map(|(side, lost)| format!("{lost} rows at the {side}")).collect();
    if !rows.is_empty() {
        let due = ((settings.v_blanko - 1) * (4096 + settings.v_scale)) >> 12;
        let cause = if source.input.v_blank == due {
            "they are outside V_ACTIVEO or the TV's field".to_owned()
        } else {
            format!("it starts {} lines after VSYNC*, and V_BLANKO implies a V_BLANKI of {due}", source.input.v_blank)
        };
        let text = format!("the picture loses {} of its {height}: {cause}", rows.join(" and "));
        review.warn("cropped", &[V_BLANKO, V_BLANKI, V_ACTIVEO], text);
    }
    let columns = [("left", (open - start) / 2), ("right", (end - close) / 2)];
    let columns = columns.into_iter().filter(|(_, lost)| *lost > SPARE_PIXELS);
    let columns: Vec<_> = columns.map(|(side, lost)| format!("{lost} pixels at the {side}")).collect();
    if !columns.is_empty() {
        let text =
            format!("the picture loses {} of its {width} to the burst or the front porch", columns.join(" and "));
        review.warn("cropped", &[H_BLANKO, H_ACTIVE], text);
    }
}
