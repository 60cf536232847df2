//! Benchmarks beside other parsers and commands.
