"""An ordinary day for passengers: street, shops, boards, gates, platform and train, and the reverse."""
