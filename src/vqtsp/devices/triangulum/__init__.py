"""Triangulum and Gemini Mini, which send JSON over a WebSocket."""
