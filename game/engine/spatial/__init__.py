"""Geometry for kernels: grids, walls, outlines and who is near whom."""
