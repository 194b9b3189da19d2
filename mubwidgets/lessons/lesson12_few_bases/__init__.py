"""Lesson 12. Why can a few bases be enough?"""

from .counting import bases_needed
from .levels import ground_state
from .noise import noisy_recovery

WIDGETS = {
    "How many bases?": bases_needed,
    "The state as a ground state": ground_state,
    "What noise does": noisy_recovery,
}
