"""What it saves to declare the public part of a loss."""
