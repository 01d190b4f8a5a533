"""Read a trace off a picture: open it, calibrate its axes, click, and keep the clicks."""
