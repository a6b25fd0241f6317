"""Carries out the runs of a study, here or on a cluster, and saves each as it ends."""
