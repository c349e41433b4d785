//! Test vectors: a scenario's stimulus and expected outputs as files, benches that replay them, and checks against them.
#![allow(dead_code, unused_imports)]

mod library;

pub(crate) use self::library::Library;
