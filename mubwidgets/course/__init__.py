"""The `mubwidgets` command, which opens, serves, exports and refreshes the lessons. No physics is here."""
