//! `tvcosim mutate`: plants faults in the RTL's source, and sees whether the regression notices each.

mod bench;
mod campaign;
mod faults;
mod mutant;
mod options;
mod outline;
mod proof;
mod report;
mod switches;
mod tokens;
mod vhdl;

use tvcosim_base::error::{Place, Result};
use tvcosim_base::output::OutputFile;

use self::campaign::Campaign;
use self::mutant::{Mutant, Rtl};
pub(crate) use self::options::Options;
pub(crate) use self::report::Report;
use self::report::{ChipReport, Judged, MutantStatus};
use crate::regress::store::Store;
use crate::regress::suite;
use crate::regress::waivers::Waivers;

/// A design's RTL, and this shard's mutants of it in the order that they are drawn.
struct Draw {
    rtl: Rtl,
    mutants: Vec<Mutant>,
    possible: usize,
    wanted: usize,
}

fn draws(options: &Options) -> Result<Vec<Draw>> {
    let (shard, mut draws) = (options.effort.shard(), Vec::new());
    for design in options.design().designs(&options.selection)? {
        let rtl = Rtl::read(design)?;
        let mut mutants = rtl.mutants(options.draw);
        let is_named = |mutant: &Mutant, text: &String| {
            *text == mutant.id || format!("{}:{}:", mutant.file, mutant.line).contains(text)
        };
        mutants.retain(|mutant| options.only.is_empty() || options.only.iter().any(|text| is_named(mutant, text)));
        let possible = mutants.len();
        let wanted = shard.share(vec![(); possible.min(options.count as usize)]).len();
        draws.extend((wanted > 0).then(|| Draw { rtl, mutants: shard.share(mutants), possible, wanted }));
    }
    if draws.is_empty() {
        return Err(Place::Nowhere.error("these options leave no mutant; `tvcosim mutate --list` shows them"));
    }
    Ok(draws)
}

pub(crate) fn mutate(options: &Options) -> Result<Report> {
    let file = (!options.list)
        .then(|| OutputFile::create_report(&options.out.join("mutants.json"), report::KIND))
        .transpose()?;
    let (waivers, draws, deadline) = (Waivers::read(&options.waivers)?, draws(options)?, options.effort.deadline());
    let mut report = Report { chips: Vec::new(), target: (!options.list).then_some(options.target) };
    let Some(file) = file else {
        for Draw { rtl, mutants, possible, wanted, .. } in draws {
            let listed = mutants
                .into_iter()
                .take(wanted)
                .map(|mutant| Judged { mutant, status: MutantStatus::NotRun })
                .collect();
            report.chips.push(ChipReport {
                chip: rtl.name,
                possible,
                wanted,
                scenarios: Vec::new(),
                quick: Vec::new(),
                mutants: listed,
            });
        }
        return Ok(report);
    };
    let designs: Vec<_> = draws.iter().map(|draw| draw.rtl.design.clone()).collect();
    let cases = suite::cases(&options.selection, &designs, &options.out)?;
    let store = Store::open(&options.out, options.effort.fresh)?;
    suite::unpack(&options.selection, &options.out, &store, &cases)?;
    for (done, Draw { rtl, mutants, possible, wanted }) in draws.into_iter().enumerate() {
        let cases: Vec<_> = cases.iter().filter(|case| case.target.name == rtl.name).collect();
        if cases.is_empty() {
            continue;
        }
        // Each chip has an equal share of the time that is left.
        let now = std::time::Instant::now();
        let deadline = deadline.map(|end| now + end.saturating_duration_since(now) / (designs.len() - done) as u32);
        let campaign = Campaign::new((options, &store, &waivers), &rtl, &cases, deadline)?;
        let scenarios = campaign.scenarios.iter().map(|it| (it.case.name.clone(), it.steps)).collect();
        let quick = cases.iter().filter(|case| case.quick_place.is_some()).map(|case| case.name.clone()).collect();
        let mutants = campaign.judge(&mutants, wanted)?;
        report.chips.push(ChipReport { chip: rtl.name.clone(), possible, wanted, scenarios, quick, mutants });
    }
    if report.chips.is_empty() {
        return Err(Place::Nowhere.error("these options leave no scenario for a chip that has mutants"));
    }
    report.save(file)?;
    Ok(report)
}
