"""Tables, figures and PDFs as files. Nothing here knows their subject."""
