"""Everything that speaks OpenSees."""
