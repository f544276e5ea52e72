"""The lessons that `twinsees learn` opens, as marimo notebooks."""
