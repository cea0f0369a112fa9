"""Instances, their generation, their files and their exact optima. No quantum code."""
