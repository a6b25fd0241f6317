"""How much of a person's fear shows. The menu reads this through the palette, so it imports nothing."""

MOODS = {"calm": 0.0, "afraid": 0.3, "terrified": 0.7}  # the least Emotion.fear for each; assumed


def mood_of(fear: float) -> str:
    return [name for name, least in MOODS.items() if fear >= least][-1]
