"""The side-by-side comparison that `benches/run` starts."""
