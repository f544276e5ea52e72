"""Loading OpenSees, the worker process, checks on a solve, and script export."""
