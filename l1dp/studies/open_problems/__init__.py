"""The two questions that end the paper, and the answers of docs/open-problems.md."""
