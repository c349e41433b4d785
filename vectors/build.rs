//! Lists the files in the chips' folders for `lib.rs` to embed.

use std::path::Path;
use std::{env, fs};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=.");
    let mut names = Vec::new();
    for folder in fs::read_dir(".")? {
        let folder = folder?.path();
        if folder.is_dir() && !folder.ends_with("src") {
            for file in fs::read_dir(folder)? {
                let file = file?;
                if file.path().is_file() && !file.file_name().to_string_lossy().starts_with('.') {
                    names.push(file.path().strip_prefix(".")?.to_owned());
                }
            }
        }
    }
    names.sort();
    let mut list = String::from("&[\n");
    for name in &names {
        list += &format!("({name:?}, include_bytes!(concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/\", {name:?}))),\n");
    }
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("files.rs"), list + "]")?)
}
