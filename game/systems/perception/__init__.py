"""What each person sees and hears."""
