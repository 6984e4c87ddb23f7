"""What each format's file says that Pillow drops or mixes up. `by_format.py` is the way in."""
