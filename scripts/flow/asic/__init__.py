"""Takes a chip onto standard cells, times it and simulates it (docs/asic.md)."""
