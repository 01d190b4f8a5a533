"""From the ionosphere to the ionogram: plasma, refractive index, layers, sounding, traces."""
