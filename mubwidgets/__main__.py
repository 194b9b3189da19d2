"""`python -m mubwidgets` is the `mubwidgets` command."""

from .course.cli import main

main()
