"""The simplified methods, in NumPy and SciPy. Nothing here needs OpenSees."""
