//! `tvcosim mutate`, on faults whose fates are known.

use std::fs;

use serde_json::Value;

use crate::support::{Sandbox, each, text};

const FILE: &str = "my rtl/vp5313/vp5313_registers.sv";

/// The ID of the one mutant that turns its line into `becomes`.
fn id(all: &Value, becomes: &str) -> String {
    let found: Vec<_> = each(&all["chips"][0]["mutants"]).filter(|mutant| mutant["becomes"] == becomes).collect();
    assert_eq!(found.len(), 1, "{becomes}");
    text(&found[0]["id"]).to_owned()
}

#[test]
fn mutants_are_caught_survive_are_equivalent_or_do_not_build() {
    let sandbox = Sandbox::new();
    sandbox.run("rtl export 'my rtl'").exits(0);
    let more = "  logic unused;\n  assign unused = !read_i;\n  localparam int PARTS = 1;\n  \
        if (PARTS == 0) missing_module u_missing ();\nendmodule";
    sandbox.write(FILE, fs::read_to_string(sandbox.path(FILE)).unwrap().replace("endmodule", more));
    sandbox.write("mine/vp5313/plain.toml", "chip = 'vp5313'\nframes = 1\n");
    let mutate = "mutate --chip vp5313 --rtl 'my rtl' --scenarios mine --directed-only";
    let all = sandbox.json(&format!("{mutate} --only vp5313_registers --count 9999 --list"));
    let lines = [
        "assign ntsc_o = vfs_q != 2'd1;",
        "REV_ID: data_o = 8'h00;",
        "assign unused = read_i;",
        "localparam int PARTS = 0;",
    ];
    let ids = lines.map(|line| id(&all, line));
    let command = format!("{mutate} --only {}", ids.join(" --only "));
    let statuses = |options: &str, code| {
        let result = sandbox.run(&format!("{command} {options} --json")).exits(code).json();
        ids.clone().map(|id| each(&result["chips"][0]["mutants"]).find(|mutant| mutant["id"] == id).unwrap().clone())
    };
    let names = |statuses: &[Value; 4]| statuses.clone().map(|mutant| text(&mutant["fate"]).to_owned());
    let first = statuses("", 1);
    assert_eq!(names(&first), ["caught", "survived", "equivalent", "unbuilt"]);
    assert!(first[2]["proof"].is_string());
    let line = fs::read_to_string(sandbox.path(FILE))
        .unwrap()
        .lines()
        .position(|line| line.contains("REV_ID: data_o"))
        .unwrap();
    let said = sandbox.run(&command).exits(1).stdout;
    assert!(said.starts_with(&format!("vp5313/vp5313_registers.sv:{}: ", line + 1)), "{said}");
    assert!(
        said.contains("66.6% of 3 mutants: 1 caught, 1 proved equivalent, 1 survived; 1 more did not build"),
        "{said}"
    );

    // A reason does not help the score, and holds only until a scenario catches the mutant.
    let reason = "file = 'vp5313_registers.sv'\ntext = \"REV_ID: data_o = 8'h01;\"\nbecomes = \"REV_ID: data_o = 8'h00;\"\nreason = 'no'";
    sandbox.write("w.toml", format!("[[equivalent]]\n{reason}\n"));
    assert_eq!(statuses("--waivers w.toml", 1)[1]["reason"], "no");
    sandbox.write("mine/vp5313/revision.toml", "chip = 'vp5313'\nmode = 'ntsc'\nframes = 1\nscript = 'r 0x0c 3 1'\n");
    sandbox.run(&format!("run mine/vp5313/revision.toml --quick-build --no-dump --rtl {}", first[1]["rtl"])).exits(1);
    let said = sandbox.run(&format!("{command} --waivers w.toml")).exits(0).stdout;
    assert!(said.contains("is said to be equivalent, but vp5313/revision catches it"), "{said}");

    // A scenario that fails anyway would seem to catch them all.
    sandbox.write("mine/vp5313/wrong.toml", "chip = 'vp5313'\nscript = 'r 0x0c 3 2'\n");
    assert!(sandbox.run(&command).exits(3).stderr.contains("vp5313/wrong fails with no fault planted"));
}

/// The reset synchroniser, written so that one fault shows only between clock edges, and one only to an assertion.
const RESET_SYNC: &str = "module tv_reset_sync (input wire clk_i, input wire reset_n_i, output wire rst_no);
  localparam logic NEVER = 1'b0;
  logic first_q, second_q;
  assign rst_no = second_q && (reset_n_i || 1'b0);
  always_ff @(posedge clk_i) begin
    first_q <= reset_n_i;
    second_q <= first_q && reset_n_i;
    if (rst_no) quiet : assert (!NEVER);
  end
endmodule
";

#[test]
fn mutants_in_one_build_are_caught_as_in_their_own_by_the_pins_by_reset_or_by_an_assertion() {
    let sandbox = Sandbox::new();
    sandbox.run("rtl export rtl").exits(0);
    sandbox.write("rtl/common/tv_reset_sync.sv", RESET_SYNC);
    sandbox.write("mine/vp5313/a.toml", "chip = 'vp5313'\nmode = 'pal'\nsteps = 20000\n");
    sandbox.write("mine/vp5313/b.toml", "chip = 'vp5313'\nmode = 'ntsc'\nsteps = 30000\n");
    let mutate = "mutate --chip vp5313 --rtl rtl --scenarios mine --directed-only --proof-time 0 --target 0";
    let all = sandbox.json(&format!("{mutate} --only tv_reset_sync --count 99 --list"));
    let lines = [
        "second_q <= first_q || reset_n_i;",
        "assign rst_no = second_q && (reset_n_i || 1'b1);",
        "localparam logic NEVER = 1'b1;",
    ];
    let ids = lines.map(|line| id(&all, line));
    let catches = |options: &str| {
        let result = sandbox.json(&format!("{mutate} --only {} --fresh {options}", ids.join(" --only ")));
        let of =
            |id: &String| each(&result["chips"][0]["mutants"]).find(|it| it["id"] == *id).unwrap()["catches"].clone();
        ids.each_ref().map(of)
    };
    let together = catches("");
    assert_eq!(together.each_ref().map(|catches| text(&catches[0]["by"])), ["mismatch", "reset", "assertion"]);
    let steps = |all: &[Value; 3]| all.each_ref().map(|catches| catches[0]["step"].as_u64().unwrap());
    assert_eq!(steps(&catches("--separate-builds")), steps(&together));
    assert_eq!(catches("--alone"), together);
    assert_eq!(catches("--pins-only").map(|catches| catches.is_array()), [true, false, false]);
    let matrix = catches("--matrix");
    assert_eq!(Vec::from_iter(each(&matrix[0]).map(|catch| text(&catch["scenario"]))), ["vp5313/a", "vp5313/b"]);
}

#[test]
fn the_quick_set_is_a_part_of_the_default_one() {
    let sandbox = Sandbox::new();
    let [all, quick] = ["", "--quick"].map(|option| sandbox.run(&format!("regress --list {option}")).exits(0).stdout);
    assert!(quick.lines().all(|name| all.lines().any(|other| other == name)) && 3 * quick.len() < all.len());
    // A scenario that is renamed must not drop out unseen.
    let chosen: toml::Table = include_str!("../../signoff/quick.toml").parse().unwrap();
    assert_eq!(chosen.len(), sandbox.chips().len());
    for (chip, names) in chosen {
        for name in names.as_array().unwrap().iter().map(|name| format!("{chip}/{}\n", name.as_str().unwrap())) {
            assert!(quick.contains(name.trim_end_matches("*\n")), "{name}");
        }
    }
    sandbox.write("mine/vp5313/own.toml", "chip = 'vp5313'\n");
    assert!(sandbox.run("regress --list --quick --scenarios mine").exits(0).stdout.contains("vp5313/own"));
    sandbox.run("regress --list --quick --seeds 3").exits(2);
}

#[test]
fn a_seed_draws_the_same_mutants_and_shards_share_them() {
    let sandbox = Sandbox::new();
    let ids = |options: &str| -> Vec<String> {
        let result = sandbox.json(&format!("mutate --list --count 6 {options}"));
        each(&result["chips"]).flat_map(|chip| each(&chip["mutants"])).map(|mutant| mutant["id"].to_string()).collect()
    };
    assert_eq!(ids("").len(), 6 * sandbox.chips().len());
    assert_ne!(ids(""), ids("--draw 2"));
    let (whole, second) = (ids("--chip bt868"), ids("--chip bt868 --shard 2/2"));
    assert_eq!(second, [1, 3, 5].map(|index| whole[index].clone()));
    sandbox.run("mutate --only nothing").exits(2);
}
