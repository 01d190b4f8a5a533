"""The web edition: Sphinx and myst-nb on the stored notebooks, with no network."""
