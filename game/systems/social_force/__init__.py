"""From a course to a desired velocity and forces, among other people and walls."""
