//! Many scenarios in one run.
