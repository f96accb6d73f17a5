"""The idioms. Each function writes one kernel into a Builder."""
