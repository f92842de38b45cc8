"""Makes the small network of `fused`, and the shipped `fused` and `dense` models."""
