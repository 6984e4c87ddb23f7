"""The version of all three packages. The build reads it from here."""

__version__ = "0.4.0"
