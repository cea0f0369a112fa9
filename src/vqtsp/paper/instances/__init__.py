"""Tables S1 to S3."""
