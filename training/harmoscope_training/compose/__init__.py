"""Writes labelled music as notes. Nothing here makes a sound."""
