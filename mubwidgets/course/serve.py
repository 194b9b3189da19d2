"""Start JupyterLab on the course, or Voilà on the lecture page. Both run until Ctrl+C."""

import os
from pathlib import Path
from tempfile import TemporaryDirectory

from jupyter_core.paths import jupyter_data_dir
from nbformat import v4, writes

from .folders import TOUR, write_whole
from .refresh import KERNEL

# Voilà's own page, less the icon fonts that it would fetch from the internet.
OFFLINE_PAGE = """\
{%- extends "voila/templates/lab/index.html.j2" -%}
{%- block notebook_css -%}
{{ super() | replace("https://cdn.jsdelivr.net/", "data:text/css,#") }}
{%- endblock notebook_css -%}
"""
# An upload is one message. Beyond Tornado's own limit, 10 MB, it would be lost without a word of refusal.
ROOM_FOR_UPLOADS = 'tornado_settings={"websocket_max_message_size": 500000000}'


def serve_lessons(course: Path, options: list[str]) -> None:
    """Open the tour in JupyterLab, which is given the further options."""
    from jupyterlab.labapp import LabApp

    start = [f"--ServerApp.root_dir={course.resolve()}", f"--LabApp.default_url=/lab/tree/{TOUR}"]
    LabApp.launch_instance(
        [*start, "--ServerApp.allow_root=True", f"--ServerApp.{ROOM_FOR_UPLOADS}", *options]
    )


def serve_lecture(options: list[str]) -> None:
    """Serve `widgets.lecture()` on the loopback address with Voilà, which is given the further options."""
    from voila.app import Voila

    # The notebook is temporary, but what the lecturer saves from it belongs in the current folder.
    code = f"import os\nos.chdir({os.getcwd()!r})\nfrom mubwidgets import widgets\nwidgets.lecture()"
    metadata = {"kernelspec": KERNEL, "title": "Mutually unbiased bases"}
    notebook = v4.new_notebook(cells=[v4.new_code_cell(code)], metadata=metadata)
    os.makedirs(jupyter_data_dir(), mode=0o700, exist_ok=True)  # Voilà can fail if Jupyter has never run
    with TemporaryDirectory() as folder:
        page, template = Path(folder, "lecture.ipynb"), Path(folder, "voila/templates/offline")
        write_whole(page, writes(notebook).encode())
        write_whole(template / "index.html.j2", OFFLINE_PAGE.encode())
        write_whole(template / "conf.json", b'{"base_template": "lab"}')
        os.environ["JUPYTER_PATH"] = os.pathsep.join(filter(None, [folder, os.getenv("JUPYTER_PATH")]))
        os.environ["MUBWIDGETS_LECTURE"] = "1"
        start = [str(page), "--Voila.ip=127.0.0.1", "--template=offline", f"--Voila.{ROOM_FOR_UPLOADS}"]
        Voila.launch_instance([*start, *options])
