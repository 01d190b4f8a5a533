"""From files to ionograms: one module a format."""
