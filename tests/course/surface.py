"""Print, as JSON, the import paths and the widgets' keys of whichever mubwidgets is first on the path."""

import json
import pkgutil
import re
from importlib import import_module
from pathlib import Path

import mubwidgets
from mubwidgets import widgets

# Below these lie the workings, which no manual has offered.
INSIDE = re.compile(r"\._|\.(reading|course|widgets)\.(?!controls$|cli$)|\.lessons\.\w+\.")

modules = ["mubwidgets", *(found.name for found in pkgutil.walk_packages(mubwidgets.__path__, "mubwidgets."))]
names = []
for module in map(import_module, (name for name in modules if not INSIDE.search(name))):
    for name in getattr(module, "__all__", None) or dir(module):
        home = getattr(getattr(module, name), "__module__", "")
        is_gathered = re.search(r"\.(widgets|controls|plots|lesson\d\w+)$", module.__name__)
        is_ours = home == module.__name__ or (is_gathered and str(home).startswith("mubwidgets"))
        if not name.startswith("_") and (is_ours or hasattr(module, "__all__")):
            names.append([module.__name__, name])

keys = {}
for make in widgets.CATALOGUE.values():
    widget = make()
    keys[make.__name__] = {part: list(getattr(widget, part)) for part in ("settings", "numbers", "presets")}

print(json.dumps({"folder": str(Path(mubwidgets.__file__).parent), "names": names, "widgets": keys}))
