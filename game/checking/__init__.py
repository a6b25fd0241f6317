"""What `wayout check` finds beyond a file that cannot be read.

`inspection` gathers everything; `reach` asks the engine's routes who can get where; `rooms` finds the
narrow gaps of a floor; `likely_mistakes` puts into words what is probably a mistake. For a working station,
`links` joins the rooms as passengers can, and `service` and `capacity` try its journeys and its demand.
"""
