"""What every lesson is made of: the widget and its controls. Nothing here knows a lesson."""

import sys

from ..exercises import answers, exercise, trial

# Teachers have copies of lessons' files from version 0.1.0, which import the checker from here.
sys.modules[f"{__name__}.answers"] = answers
sys.modules[f"{__name__}.exercise"] = exercise
sys.modules[f"{__name__}.trial"] = trial
