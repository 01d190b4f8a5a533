"""How a radio wave travels through the plasma: refractive index, sounding, waves."""
