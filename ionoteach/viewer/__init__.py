"""Pictures of measured ionograms: the file and picture explorers, and the plots of `invert`."""
