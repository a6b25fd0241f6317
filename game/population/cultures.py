"""IMPACT's eleven cultural clusters (van der Wal et al. 2017): who understands an announcement."""

import numpy as np

from game.support.errors import InputError, suggest
from game.support.text import name_key

# The share of each who understand English, from the authors' program.
ENGLISH_SPEAKERS = {
    "arab": 0.140,
    "near east": 0.211,
    "latin america": 0.075,
    "east europe": 0.163,
    "latin europe": 0.361,
    "nordic": 0.860,
    "germanic": 0.695,
    "african": 0.483,
    "anglo": 0.954,
    "confucian": 0.016,
    "far east": 0.183,
}
CLUSTERS = tuple(ENGLISH_SPEAKERS)
LOCAL_CLUSTER = CLUSTERS.index("anglo")
ENGLISH_SHARES = np.array(list(ENGLISH_SPEAKERS.values()))

# An announcement "in" a cluster stands for the languages spoken there, and all its people understand it.
LANGUAGES = (*CLUSTERS, "english")
ENGLISH_BIT = 1 << LANGUAGES.index("english")


def language_bits(languages: tuple[str, ...]) -> int:
    bits = 0
    for language in languages:
        key = name_key(language.replace("_", " "))
        if key not in (*LANGUAGES, "all"):
            raise InputError(f'No language is called "{language}". {suggest(key, (*LANGUAGES, "all"))}')
        bits |= (1 << len(LANGUAGES)) - 1 if key == "all" else 1 << LANGUAGES.index(key)
    return bits
