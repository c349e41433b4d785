"""Derives Verilog-2005 from the SystemVerilog, and checks it (docs/verilog-2005.md)."""
