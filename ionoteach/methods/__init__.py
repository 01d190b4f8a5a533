"""The other inversions: lamination, and smooth profiles fitted to the echoes."""
