"""What the Snakefile runs: planning cells, measuring them, judging, drawing and reporting."""
