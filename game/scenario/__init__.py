"""What is to be run: a level, a model, events and an exercise, and the file that holds them."""
