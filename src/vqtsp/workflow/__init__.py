"""What the Snakefile calls: planning jobs, and running them."""
