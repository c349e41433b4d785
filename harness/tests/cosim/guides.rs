//! The manual's commands. In a page's `console` blocks, each line that starts with `$ ` is run, in order and in one
//! folder. It must exit with 0, or with N if it ends in `# exits N`.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::support::{Ran, Sandbox, repository};

fn commands_of(page: &str) -> Vec<String> {
    let page = page.replace("\\\n", " ");
    let blocks = page.split("```console\n").skip(1).map(|rest| rest.split("```").next().unwrap());
    blocks.flat_map(str::lines).filter_map(|line| line.strip_prefix("$ ")).map(str::to_owned).collect()
}

/// The first command of `page` that does not do as the page says.
fn first_failure(page: &str) -> Option<String> {
    let sandbox = Sandbox::new();
    let copy = ["examples", "rtl", "vectors"].map(|folder| repository().join(folder));
    Ran::of(Command::new("cp").arg("-R").args(copy).arg(sandbox.path(""))).exits(0);
    let tvcosim = sandbox.command("");
    let folder = Path::new(tvcosim.get_program()).parent().unwrap();
    let path = format!("{}:{}", folder.display(), std::env::var("PATH").unwrap());
    assert!(!commands_of(page).is_empty());
    commands_of(page).iter().find_map(|line| {
        let mut bash = Command::new("bash");
        bash.args(["-c", line]).current_dir(sandbox.path("")).env("PATH", &path);
        let ran = Ran::of(bash.envs(tvcosim.get_envs().filter_map(|(name, value)| Some((name, value?)))));
        let code = line.rsplit_once("# exits ").map_or(0, |(_, code)| code.trim().parse().unwrap());
        (ran.code != Some(code)).then(|| format!("{line}\n{:?}\n{}{}", ran.code, ran.stdout, ran.stderr))
    })
}

macro_rules! pages {
    ($($name:ident)*) => {$(
        #[test]
        fn $name() {
            let path = repository().join(format!("docs/{}.md", stringify!($name).replace('_', "-")));
            if let Some(failure) = first_failure(&fs::read_to_string(path).unwrap()) {
                panic!("{failure}");
            }
        }
    )*};
}

pages! {
    baselines
    blocks
    bus_captures
    changed_rtl
    commands
    decode
    measure
    old_and_new
    picture_check
    project
    registers
    regression
    report
    vectors
    verilog_2005
    waves
    your_encoder
}

#[test]
fn chips() {
    for page in ["docs/chips/bt868.md", "docs/chips/vt1621.md", "docs/chips/vt1622.md"] {
        assert_eq!(first_failure(&fs::read_to_string(repository().join(page)).unwrap()), None);
    }
}

#[test]
fn a_command_that_does_not_do_as_the_page_says_is_caught() {
    let page =
        |last| format!("```console\n$ tvcosim list \\\n  bt868\n$ tvcosim list nothing  # exits 2\n$ {last}\n```");
    assert_eq!(first_failure(&page("true")), None);
    assert!(first_failure(&page("tvcosim lisp")).unwrap().starts_with("tvcosim lisp"));
    assert!(first_failure(&page("true  # exits 1")).is_some());
}
