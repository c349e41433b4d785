//! Readers of other tools' waveform dumps.
