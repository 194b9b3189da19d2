"""Run a notebook and store its outputs, the same bytes every time."""

import asyncio
import re
from collections.abc import Coroutine
from pathlib import Path
from typing import Any

import nbformat
from jupyter_client.asynchronous.client import AsyncKernelClient
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, DeadKernelError

from .folders import write_whole
from .saving import keep_pictures

KERNEL = {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"}


class WithoutHeartbeat(AsyncKernelClient):
    def start_channels(self, *_: bool, **__: bool) -> None:
        super().start_channels(hb=False)  # its thread would take the default loop: see run_async


def read_notebook(path: Path) -> nbformat.NotebookNode:
    """Read a notebook, or raise a ValueError that names the file."""
    try:
        return nbformat.read(path, as_version=4)
    except (ValueError, AttributeError, nbformat.ValidationError) as error:
        raise ValueError(f"{path} is not a notebook: {error}") from None


def client_for(notebook: nbformat.NotebookNode, folder: Path) -> NotebookClient:
    """Return what runs a notebook's cells, in a kernel that starts in this folder."""
    client = NotebookClient(
        notebook,
        kernel_name="python3",
        resources={"metadata": {"path": str(folder)}},
        coalesce_streams=True,
        record_timing=False,
        store_widget_state=False,
    )
    client.km = client.create_kernel_manager()
    if client.km.has_trait("transport_encryption"):  # without it, newer kernels print a warning
        client.km.set_trait("transport_encryption", "auto")
    client.km.client_factory = WithoutHeartbeat
    return client


def run_async(work: Coroutine[Any, Any, Any]) -> Any:  # noqa: ANN401
    """Like asyncio.run, but in a selector loop: on the default loop of Windows, pyzmq warns."""
    with asyncio.Runner(loop_factory=asyncio.SelectorEventLoop) as runner:
        return runner.run(work)


def refresh(path: Path) -> None:
    """Run the notebook from the top, in its folder. If a cell fails, the file stays as it was."""
    before = path.read_bytes()
    notebook = read_notebook(path)
    client = client_for(notebook, path.parent)
    try:  # inside a running loop, as in a notebook, only nbclient's own way works
        client.execute() if asyncio._get_running_loop() else run_async(client.async_execute())
    except (CellExecutionError, DeadKernelError) as error:
        plain = re.sub(r"\x1b\[[0-9;]*m", "", str(error))
        raise ValueError(f"{path} is unchanged, because it failed.\n{plain}") from None

    keep_pictures(notebook)
    notebook.metadata.pop("widgets", None)
    notebook.metadata.update(kernelspec=KERNEL, language_info={"name": "python"})
    for cell in notebook.cells:
        cell.metadata.pop("execution", None)

    if path.read_bytes() != before:
        raise ValueError(f"{path} was edited while it ran. The edit is kept: refresh it again.")
    write_whole(path.resolve(), f"{nbformat.writes(notebook)}\n".encode())
