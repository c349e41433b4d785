//! Checks on material that cannot be in the repository: a photograph, real drivers' scripts, the datasheets' tables.
//! They are built with the feature `shared-tests`, and `TVCOSIM_SHARED` names the folder.

mod ait1168;
mod bt868;
mod photograph;
mod psnr;
#[path = "../support/mod.rs"]
#[expect(dead_code, reason = "each test program uses a part of it")]
mod support;
mod vt162x;
mod waivers;

fn shared(name: &str) -> std::path::PathBuf {
    std::path::Path::new(&std::env::var_os("TVCOSIM_SHARED").expect("TVCOSIM_SHARED names the folder")).join(name)
}
