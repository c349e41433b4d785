//! The cxx bridge to `cpp/worker.cpp`, and the crate's only `unsafe`.
#![allow(unsafe_code)]

pub(super) use ffi::{ClockSchedule, Job, Launch, Progress, Worker, launch};

#[cxx::bridge(namespace = "tvcosim")]
mod ffi {
    /// The size of the ring of blocks, and the `Settings` and the files of `cpp/design.h`.
    struct Launch {
        slots: usize,
        slot_steps: usize,
        power_up: i32,
        seed: i32,
        reset_steps: u64,
        replay: bool,
        plusargs: Vec<String>,
        trace_fd: i32,
        opened_fd: i32,
    }

    /// The `Schedule` of `cpp/design.h`.
    struct ClockSchedule {
        step: u64,
        bit: u64,
        time_fs: u64,
        period_fs: f64,
    }

    /// What the child does with a block.
    enum Job {
        Run,
        Trace,
        Finish,
        Attempt,
        Control,
    }

    enum Progress {
        Running,
        /// The oldest outstanding block has been run.
        BlockDone,
        /// The design stopped or crashed; see `last_words`.
        Stopped,
        /// The design could not be loaded or traced; see `last_words`.
        HostFailed,
    }

    unsafe extern "C++" {
        include!("tvcosim-sim/cpp/worker.h");

        /// A child process that runs one design. Dropping it kills the process.
        type Worker;

        /// The design runs in `folder`, unless that is empty.
        fn launch(library: &[u8], folder: &[u8], launch: &Launch) -> Result<UniquePtr<Worker>>;

        /// Queues a block. At most `slots` may be outstanding.
        fn submit(self: Pin<&mut Worker>, inputs: &[u64], clocks: &[ClockSchedule], job: Job, watch: u64)
        -> Result<()>;

        /// Waits for news, and appends what the design has printed.
        fn wait(self: Pin<&mut Worker>, milliseconds: i32, printed: &mut Vec<u8>) -> Result<Progress>;

        /// The output words of a block that the child is done with, counting blocks from 0.
        fn outputs(self: &Worker, block: u64) -> &[u64];

        fn steps_done(self: &Worker) -> u64;

        fn last_words(self: &Worker) -> String;
    }
}
