"""The pictures in Wayout's tilesets. tools/make_tileset.py writes them out."""
