"""Synthesis, place and route, and formal proofs of the RTL. scripts/synth and scripts/formal run it."""
