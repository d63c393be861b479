//! Instance families, baselines and micro-benchmarks.
