"""How the tests find a worked solution in a lesson, and the code in it or in the manual."""

import re

SOLUTION = re.compile(r"<summary>Worked solution</summary>.*?</details>", re.DOTALL)
CODE = re.compile(r"```python\n(.*?)```", re.DOTALL)
