//! Bus captures as scripts.
