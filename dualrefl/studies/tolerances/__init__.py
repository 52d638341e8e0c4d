"""How well an antenna must be aligned: sensitivities, a budget and its yield."""
