"""The mathematics behind single widgets. Private: it serves the pictures, and checks no input."""
