"""The other inversions: straight lines between the echoes, and smooth profiles fitted to them."""
