//! A television and a test bench in software. It sees samples and a rate, and imports nothing from the model.
