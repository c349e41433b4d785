//! Hardware blocks that chips share. Each has a twin in `rtl/common/`.
