"""Integer arrays in, integer arrays out. A module with a .pxd beside it is compiled."""
