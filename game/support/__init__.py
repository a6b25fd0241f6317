"""Small things that every part uses: errors, text, paths, processes and the bundled files."""
