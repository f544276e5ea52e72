"""Correction factors: calibrating them, and applying them within their range."""
