"""Turns notes into a finished mix."""
