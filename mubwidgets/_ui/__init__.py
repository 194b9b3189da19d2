"""What every lesson is made of: the widget, its controls and its exercises. Nothing here knows a lesson."""
