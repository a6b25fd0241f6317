"""Starts a user's own map from a floor plan in another format.

`wkt` and `dxf` read a file into a `plan.Plan`; `measuring` decides how its coordinates become metres;
`linework` decides what a CAD drawing's lines enclose; `writing` turns the plan into a Tiled map.
Whatever one of them drops, moves or rescales goes into the plan's notes or warnings.
"""
