//! Generated vectors in other simulators, and checks of their dumps.
