//! Files that were made for another revision of a chip's model say so when they disagree with it.

use std::fs;

use crate::support::{Sandbox, each, text};

const STATEMENT: &str = "tvcosim model revision 2";

fn replace(sandbox: &Sandbox, name: &str, old: &str, new: &str) {
    let content = fs::read_to_string(sandbox.path(name)).unwrap();
    assert!(content.contains(old), "{name} lacks {old}");
    sandbox.write(name, content.replace(old, new));
}

#[test]
fn list_and_each_top_module_give_the_revision() {
    let sandbox = Sandbox::new();
    for chip in each(&sandbox.json("list")["chips"]) {
        let (name, revision) = (text(&chip["name"]), chip["revision"].as_u64().unwrap());
        let (_, top) = tvcosim_rtl::files().find(|(file, _)| *file == format!("{name}/{name}.sv")).unwrap();
        assert!(top.contains(&format!("// tvcosim model revision {revision}\n")), "{name}");
        assert!(sandbox.run(&format!("list {name}")).stdout.contains(&format!("model revision {revision}\n")));
    }
}

#[test]
fn an_export_of_another_revision_is_named_as_the_likely_cause() {
    let sandbox = Sandbox::new();
    sandbox.run("rtl export rtl").exits(0);
    replace(&sandbox, "rtl/bt868/bt868.sv", "7'h44", "7'h46");
    let run = || sandbox.run("run --chip bt868 --rtl rtl --steps 5000").exits(1).stdout;
    assert!(!run().contains("revision"));
    replace(&sandbox, "rtl/bt868/bt868.sv", STATEMENT, "tvcosim model revision 3");
    assert!(run().contains("is for revision 3 of the bt868 model, and this tvcosim has revision 2. Upgrade"));
    replace(&sandbox, "rtl/bt868/bt868.sv", "tvcosim model revision 3", "");
    let printed = run();
    assert!(
        printed.contains("for revision 1 of the bt868 model") && printed.contains("`tvcosim rtl export`"),
        "{printed}"
    );
}

#[test]
fn a_list_keeps_the_revision_of_each_digest() {
    let sandbox = Sandbox::new();
    for name in ["a", "b"] {
        sandbox.write(&format!("s/bt868/{name}.toml"), "chip = 'bt868'\nsteps = 2000");
    }
    let old = "0".repeat(32);
    sandbox.write("s/bt868/digests.txt", format!("format 1\n{old} a.toml\n{old} b.toml\n"));
    sandbox.run("vectors check s/bt868/a.toml --record").exits(0);
    let printed = sandbox.run("vectors check s").exits(1).stdout;
    assert!(printed.contains("the record is for revision 1") && printed.contains("--record"), "{printed}");
    assert!(printed.contains("fail: 1 of 2"), "{printed}");
    sandbox.write("s/bt868/a.toml", "chip = 'bt868'\nsteps = 3000");
    assert!(!sandbox.run("vectors check s/bt868/a.toml").exits(1).stdout.contains("revision"));
}

#[test]
fn vectors_without_a_revision_are_of_the_first() {
    let sandbox = Sandbox::new();
    sandbox.run("vectors generate --chip bt868 --steps 100 --out v").exits(0);
    sandbox.write("zeros.hex", "0\n".repeat(100));
    let compare = || sandbox.run("vectors check v --dump zeros.hex").exits(1).stdout;
    assert!(!compare().contains("revision"));
    replace(&sandbox, "v/manifest.json", "\"revision\": 2,", "");
    assert!(compare().contains("the vectors are for revision 1 of the bt868 model"));
    sandbox.run("vectors check v --dump v/expected.hex").exits(0);
}
