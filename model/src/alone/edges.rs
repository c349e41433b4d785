//! The blocks that make raised-cosine edges. Each level comes from a ROM, whose register has no reset.

use super::parts::*;
use crate::blocks::caption::CaptionWaveform;
use crate::blocks::edge::{EdgeShaper, Rates, level_at};
use crate::description::Block;

pub(super) const CAPTION_WAVEFORM: Block = Block {
    name: "tv_caption_waveform",
    title: "A line of closed captions",
    parameters: &[],
    sets: &[&[]],
    new: |_| {
        let cycle = registers(CaptionWaveform::default(), |waveform, x| {
            waveform.run(1, 0..x[0] as usize, |_| x[3] as u16, x[1] as u32, x[2] as i16);
            outputs([waveform.level.last()])
        });
        let inputs = [bit("run_i"), unsigned("increment_i", 13), unsigned("rate_i", 9), unsigned("word_i", 16)];
        Ok(clocked(&inputs, &[unsigned("level_o", 8)], registered(false, cycle)))
    },
};

pub(super) const CENTRED_EDGE: Block = Block {
    name: "tv_centred_edge",
    title: "Edge shaper whose timing does not depend on its rate",
    parameters: &[],
    sets: &[&[]],
    new: |_| {
        let cycle = registers(EdgeShaper::default(), |shaper, x| {
            shaper.run_centred(1, 0..x[0] as usize, x[1] as i16);
            outputs([shaper.level.last()])
        });
        let inputs = [bit("gate_i"), within(unsigned("rate_i", 8), 16..=255)];
        Ok(clocked(&inputs, &[unsigned("level_o", 8)], registered(false, cycle)))
    },
};

pub(super) const EDGE_RATE: Block = Block {
    name: "tv_edge_rate",
    title: "The edge shaper's rate for a rise time and a length of line",
    parameters: &[parameter("NANOSECONDS", 140..=300)],
    sets: &[&[140], &[235], &[300]],
    new: |values| {
        let index = [140, 235, 300].iter().position(|time| *time == values[0]);
        let index = index.ok_or("NANOSECONDS is 140, 235 or 300")?;
        let cycle = stateless(move |x| {
            let Rates { fast, medium, slow } = Rates::for_line(128 * x[0] as i32);
            outputs([[fast, medium, slow][index]])
        });
        Ok(combinational(&[unsigned("line_i", 5)], &[unsigned("rate_o", 8)], cycle))
    },
};

pub(super) const EDGE_SHAPER: Block = Block {
    name: "tv_edge_shaper",
    title: "Turns a gate into an envelope with raised-cosine edges",
    parameters: &[],
    sets: &[&[]],
    new: |_| {
        let cycle = registers(EdgeShaper::default(), |shaper, x| {
            shaper.run(1, 0..x[0] as usize, x[1] as i16);
            outputs([shaper.level.last()])
        });
        Ok(clocked(&[bit("gate_i"), unsigned("rate_i", 9)], &[unsigned("level_o", 8)], registered(false, cycle)))
    },
};

pub(super) const EDGE_TABLE: Block = Block {
    name: "tv_edge_table",
    title: "Table of a raised-cosine edge",
    parameters: &[],
    sets: &[&[]],
    new: |_| {
        let cycle = registered(false, stateless(|x| outputs([level_at(4 * x[0] as i16)])));
        Ok(without_reset(&[unsigned("index_i", 7)], &[unsigned("level_o", 8)], cycle))
    },
};
