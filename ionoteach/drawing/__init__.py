"""Figures and explorers: the style, the canvas, and controls wired to a picture."""
