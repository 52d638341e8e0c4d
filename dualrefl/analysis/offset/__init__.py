"""The gain and pattern of offset reflectors, by rays or physical optics."""
