//! What the checks need to know of each chip: the names of its controls. Settings are `FIELD=VALUE` words.

pub struct Knobs {
    /// An NTSC mode that has composite, Y and C.
    pub s_video: &'static str,
    /// An NTSC mode that takes YCbCr.
    pub ycbcr: Option<&'static str>,
    /// Modes that take their timing in other ways than the first does.
    pub timings: &'static [&'static str],
    /// A script that resets the raster.
    pub restart: &'static str,
    /// The bit that adds setup.
    pub setup: Option<&'static str>,
    pub extreme_gains: Option<&'static str>,
    /// Each filter's field, and its values.
    pub filters: &'static [(&'static str, &'static [u32])],
    /// A setting that delays luma, and by how many clocks.
    pub luma_delay: Option<(&'static str, f64)>,
    /// Settings that change when the subcarrier is reset, but not its phase.
    pub resets: &'static [&'static str],
    /// A setting that gives every frame the same phase.
    pub still_dots: Option<&'static str>,
    /// Whether the subcarrier has a crystal of its own.
    pub free_subcarrier: bool,
}

const VP5313: Knobs = Knobs {
    s_video: "ntsc-yc",
    ycbcr: Some("ntsc-yc"),
    timings: &["ntsc-hv", "pal-hv", "pal-master"],
    restart: "set TSURST 1\nset TSURST 0",
    setup: Some("PEDEN"),
    extreme_gains: None,
    filters: &[("CHRBW", &[0, 1])],
    luma_delay: Some(("YCDELAY=1", 1.0)),
    resets: &["NCORSTD=0", "NCORSTD=1"],
    still_dots: None,
    free_subcarrier: false,
};

const BT868: Knobs = Knobs {
    s_video: "ntsc",
    ycbcr: Some("ntsc-ccir601"),
    timings: &["ntsc-slave", "pal-ccir601"],
    restart: "set TIMING_RESET 1",
    setup: Some("SETUP"),
    extreme_gains: Some("MY=255 MCB=255 MCR=255"),
    filters: &[("YLPF", &[0, 1, 2, 3]), ("CLPF", &[0, 2, 3]), ("DIS_YFLPF", &[0, 1]), ("DIS_FFILT", &[1])],
    luma_delay: None,
    resets: &["DIS_SCRESET=0", "DIS_SCRESET=1"],
    still_dots: None,
    free_subcarrier: false,
};

const VT1621: Knobs = Knobs {
    s_video: "ntsc-640x480-784x600",
    ycbcr: Some("ntsc-640x480-784x600-ycbcr"),
    timings: &["ntsc-640x480-784x600-master", "ntsc-640x480-784x600-slave", "pal-720x576i-864x625"],
    restart: "set RESET_N 0\nset RESET_N 1",
    setup: None,
    extreme_gains: Some("Y_GAIN=255 CB_GAIN=255 CR_GAIN=255"),
    filters: &[("FY", &[0, 1, 2]), ("FC", &[0, 1, 2])],
    luma_delay: Some(("Y_DELAY=3 U_DELAY=0 V_DELAY=0", 3.0)),
    resets: &["DOT_CRAWL=0"],
    still_dots: Some("DOT_CRAWL=1"),
    free_subcarrier: false,
};

const VT1622: Knobs = Knobs {
    filters: &[("YBW", &[0, 1, 2, 3, 4, 5, 6, 7]), ("CBW", &[0, 1, 2, 3, 4, 5, 6, 7]), ("FIL_PASS", &[1])],
    ..VT1621
};

const AIT1168: Knobs = Knobs {
    s_video: "ntsc-640-over",
    ycbcr: None,
    timings: &["ntsc-800-under", "pal-800-under"],
    restart: "pin reset_n 0\nwait 1us\npin reset_n free",
    setup: Some("TVSTD0"),
    extreme_gains: None,
    filters: &[("FILTER", &[0, 1, 2])],
    luma_delay: None,
    resets: &[""],
    still_dots: None,
    free_subcarrier: true,
};

pub fn knobs(chip: &str) -> Knobs {
    match chip {
        "vp5313" => VP5313,
        "bt868" => BT868,
        "vt1621" => VT1621,
        "vt1622" => VT1622,
        "ait1168" => AIT1168,
        _ => panic!("add the controls of {chip} here"),
    }
}

/// The options that make these settings.
pub fn set(settings: &str) -> String {
    settings.split_whitespace().map(|setting| format!(" --set {setting}")).collect()
}
