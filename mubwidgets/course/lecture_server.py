"""Voilà for a lecture: few kernels, and a token wherever another machine could connect."""

import asyncio
from ipaddress import ip_address
from typing import Any
from urllib.parse import urlencode

from jupyter_server import DEFAULT_STATIC_FILES_PATH
from jupyter_server.services.kernels.kernelmanager import AsyncMappingKernelManager
from traitlets import Dict, Instance, Integer, default
from voila.app import Voila
from voila.tornado.handler import TornadoVoilaHandler

from .sockets import send_promptly


class LectureKernels(AsyncMappingKernelManager):
    """Each loaded page has a kernel. At the limit a new page displaces an old one, and is never refused."""

    limit = Integer(8, min=1, config=True, help="The most kernels at a time.")
    _turn = Instance(asyncio.Lock, ())  # a reload stops one kernel and starts another at the same moment

    async def start_kernel(self, **options: Any) -> str:  # type: ignore[override]  # noqa: ANN401
        async with self._turn:
            if len(self) >= self.limit:
                least_missed = min(self.list_kernel_ids(), key=self._use)
                self.log.warning("LectureKernels.limit is %d: an old page makes room", self.limit)
                await super().shutdown_kernel(least_missed, now=True)
            return await super().start_kernel(**options)

    async def shutdown_kernel(self, kernel_id: str, *_: object, **__: object) -> None:  # type: ignore[override]
        async with self._turn:
            if kernel_id in self:
                await super().shutdown_kernel(kernel_id, now=True)

    def _use(self, kernel_id: str) -> tuple[bool, str]:
        """Whether the kernel's page is open, and when it was last used."""
        model = self.kernel_model(kernel_id)
        return model["connections"] > 0, model["last_activity"]


class LecturePage(TornadoVoilaHandler):
    async def prepare(self) -> None:
        await super().prepare()
        _ = self.xsrf_token  # sets the cookie with which the page, when it is left, may stop its kernel


class LectureServer(Voila):
    """Takes all of Voilà's options and configuration files."""

    base_settings = Dict()  # of Tornado; the user's tornado_settings are laid over them

    def init_settings(self) -> dict[str, Any]:
        settings = {**super().init_settings(), **self.base_settings}
        settings.setdefault("static_path", DEFAULT_STATIC_FILES_PATH)  # or each error page is a traceback
        send_promptly(settings)
        return settings

    def init_handlers(self) -> list[Any]:
        ours = {TornadoVoilaHandler: LecturePage}
        return [(path, ours.get(handler, handler), *rest) for path, handler, *rest in super().init_handlers()]

    @default("auto_token")
    def _can_others_connect(self) -> bool:
        try:
            return not ip_address(self.ip).is_loopback
        except ValueError:
            return self.ip != "localhost"

    @property
    def connection_url(self) -> str:
        """What the lecturer's own browser opens. Voilà appends a path, which the # makes harmless."""
        host = "127.0.0.1" if self.ip in ("", "0.0.0.0") else self.ip
        token = self.identity_provider.token
        return self._url(host) + (f"?{urlencode({'token': token})}#" if token else "")
