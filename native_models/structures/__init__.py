"""What a structure is: validated descriptions, sections, units and the response."""
