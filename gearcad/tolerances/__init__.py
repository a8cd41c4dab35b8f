"""Draws the errors of manufacture, and finds how often a drive binds and how much play it keeps."""
