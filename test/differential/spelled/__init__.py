"""The generator `spelled`: computations that `auto` gains on, written as ordinary code has them."""
