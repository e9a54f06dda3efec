"""How far each method is from the best that privacy allows: proofs/lower-bounds.md."""
