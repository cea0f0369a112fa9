"""What the documents in article/ are filled in with."""
