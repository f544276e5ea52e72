"""Studies: many variants of a case, run in parallel and kept as they arrive."""
