use tvcosim_base::error::Place;

use super::*;
use crate::capture::Signal::{B, C, G, R, Y};
use crate::receiver::encoder::{Encoder, Picture};
use crate::receiver::measure::{MeasureOptions, Waiver, measure};

fn page_of(encoder: &Encoder) -> String {
    render(&Report::default(), Some(&mut encoder.render()), None).unwrap()
}

fn count(page: &str, text: &str) -> usize {
    page.matches(text).count()
}

#[test]
fn a_page_holds_every_part_and_users_names_stay_text() {
    const NAME: &str = "</title></pre><script>alert(\"&\")</script>\x1b";
    let mut signal = Encoder { picture: Picture::test_card(), sync_width: 5.2, ..Encoder::new(Standard::Pal) }.render();
    let mut measurement = measure(&mut signal, &MeasureOptions::default()).unwrap();
    let waiver = Waiver {
        figure: "sync_width".to_owned(),
        cause: NAME.to_owned(),
        predicted: 5.0,
        tolerance: 0.01,
        unverified: false,
    };
    measurement.waive(&[waiver], &Place::Nowhere).unwrap();
    let report = Report {
        title: NAME.to_owned(),
        facts: vec![(NAME.to_owned(), NAME.to_owned())],
        failure: Some(format!("first line\n{NAME}")),
        input: Some(ImgVec::new(vec![[0; 3]; 12], 4, 3)),
        ..Report::default()
    };
    let page = render(&report, Some(&mut signal), Some(&measurement)).unwrap();

    assert!(!page.contains("<script") && !page.contains('\x1b') && !page.contains("NaN,"));
    // Twice as the title, twice as a fact, as the failure, and with the figure among the failures and among all.
    assert_eq!(count(&page, "&lt;script&gt;alert(&quot;&amp;&quot;)"), 7);
    assert_eq!((count(&page, "<img"), count(&page, "<svg"), count(&page, "class=\"target\"")), (2, 5, 7));
    assert_eq!(count(&page, " src=\"") + count(&page, " href=\""), count(&page, "=\"data:image/png;base64,"));
    assert!(measurement.figures.iter().all(|figure| page.contains(&format!(">{}</td>", figure.name))));
    assert!(measurement.skipped.iter().all(|skipped| page.contains(&skipped.name)));
}

#[test]
fn every_connection_and_scan_is_drawn() {
    let short = |standard| Encoder { fields: 2.0, ..Encoder::new(standard) };
    for (encoder, traces, intervals) in [
        (Encoder { signals: vec![Y, C], ..short(Standard::NtscM) }, 2, 2),
        (Encoder { signals: vec![R, G, B], sync_on_green: true, ..short(Standard::Pal).non_interlaced() }, 3, 1),
        (short(Standard::P480), 3, 1),
    ] {
        let page = page_of(&encoder);
        assert_eq!((count(&page, "<polyline"), count(&page, "<polygon")), (2 * traces, intervals));
    }
}

#[test]
fn a_signal_that_cannot_be_received_leaves_its_cause() {
    let pal = Encoder { fields: 1.1, ..Encoder::new(Standard::Pal) };
    assert!(page_of(&Encoder { fields: 0.3, ..pal.clone() }).contains("No picture: the capture is too short"));
    assert!(page_of(&Encoder { sync: 0.0, picture: Picture::flat([0.0; 3]), ..pal }).contains("No picture: no sync"));
    assert!(render(&Report::default(), None, None).unwrap().contains("No picture: nothing was captured"));
}
