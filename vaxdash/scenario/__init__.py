"""Typed, frozen, versioned inputs."""
