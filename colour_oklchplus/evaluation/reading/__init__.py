"""From a user's file to `Pairs`: sheets, headers, columns."""
