"""Gemini Lab, which sends protobuf over TCP."""
