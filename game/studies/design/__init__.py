"""From a study file to its variants, each a checked scenario."""
