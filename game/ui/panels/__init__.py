"""What each part of the control room shows. Call these inside the world."""
