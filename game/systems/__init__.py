"""Systems: each a small esper processor with private kernels. simulation/schedule.py gives their order.

A kernel's arguments come in the order: what it only reads, then what it writes.
"""
