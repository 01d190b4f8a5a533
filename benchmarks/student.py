"""A student on a hub, who does over HTTP and the kernel's websocket what a browser would."""

import asyncio
import json
import time
from typing import Any

import requests
from jupyter_client.session import Session
from jupyter_server.services.kernels.connection.base import deserialize_binary_message
from tornado.httpclient import AsyncHTTPClient, HTTPRequest, HTTPResponse
from tornado.websocket import websocket_connect

Message = dict[str, Any]
_PATIENCE = 900  # seconds


class Student:
    """Logs in with a password, and from then on uses a token of their own."""

    def __init__(self, address: str, name: str, password: str) -> None:
        self.name, self._address, self._session = name, address, Session()
        #: The state of each slider of the open lesson, by its widget's id.
        self.sliders: dict[str, Message] = {}
        login = {"username": name, "password": password}
        with requests.Session() as web:
            web.trust_env = False
            deadline = time.monotonic() + _PATIENCE
            while not web.get(f"{address}/hub/login").ok and time.monotonic() < deadline:
                time.sleep(0.2)  # the proxy listens before the hub does
            form = login | {"_xsrf": web.cookies["_xsrf"]}
            web.post(f"{address}/hub/login", form, allow_redirects=False).raise_for_status()
            web.cookies.clear()
            reply = web.post(f"{address}/hub/api/users/{name}/tokens", json={"auth": login})
        reply.raise_for_status()
        self._headers = {"Authorization": f"token {reply.json()['token']}"}

    async def request(
        self, method: str, path: str, body: object = None, check: bool = True
    ) -> HTTPResponse:
        """One request to the hub, or through it to a student's server."""
        return await AsyncHTTPClient(max_clients=1000).fetch(
            self._address + path,
            raise_error=check,
            method=method,
            headers=self._headers,
            body=None if body is None else json.dumps(body),
            follow_redirects=False,
            request_timeout=_PATIENCE,
        )

    async def start_server(self) -> None:
        """Ask the hub for a server, and wait until it is ready."""
        user = f"/hub/api/users/{self.name}"
        while (await self.request("POST", f"{user}/server", {}, check=False)).code == 429:
            await asyncio.sleep(1)  # the hub starts at most 100 at a time
        while (state := json.loads((await self.request("GET", user)).body))["pending"]:
            await asyncio.sleep(0.2)
        if not state["server"]:
            raise RuntimeError(f"The server of {self.name} did not start.")

    async def run_lesson(self, lesson: str) -> None:
        """Open the student's own copy of the notebook, and run all its cells."""
        api = f"/user/{self.name}/api"
        notebook = json.loads((await self.request("GET", f"{api}/contents/{lesson}.ipynb")).body)
        kernel = json.loads((await self.request("POST", f"{api}/kernels", {})).body)["id"]
        channels = f"{self._address.replace('http', 'ws', 1)}{api}/kernels/{kernel}/channels"
        self.socket = await websocket_connect(
            HTTPRequest(channels, headers=self._headers, request_timeout=_PATIENCE)
        )
        for cell in notebook["content"]["cells"]:
            if cell["cell_type"] == "code":
                await self.execute(cell["source"])

    async def execute(self, code: str) -> str:
        """Run `code` in the student's kernel, and return what it prints."""
        printed = ""
        for message in await self._ask("execute_request", {"code": code, "silent": False}):
            content = message["content"]
            printed += content.get("text", "")
            if message["header"]["msg_type"] == "comm_open":
                state = content["data"].get("state", {})
                if state.get("_model_name") in ("IntSliderModel", "FloatSliderModel"):
                    self.sliders[content["comm_id"]] = state
        return printed

    async def move(self, slider: str, value: float) -> None:
        """Set a slider, and wait for the new picture."""
        self.sliders[slider]["value"] = value
        update = {"method": "update", "state": {"value": value}, "buffer_paths": []}
        replies = await self._ask("comm_msg", {"comm_id": slider, "data": update})
        pictures = [buffer for message in replies for buffer in message.get("buffers") or ()]
        if not any(picture[:4] == b"\x89PNG" for picture in pictures):
            raise RuntimeError(f"A slider of {self.name} brought no picture.")

    async def _ask(self, kind: str, content: Message) -> list[Message]:
        """Send a message, and collect its answers until the kernel is idle again."""
        question = self._session.msg(kind, content) | {"channel": "shell"}
        await self.socket.write_message(json.dumps(question, default=str))
        answers = []
        while raw := await asyncio.wait_for(self.socket.read_message(), _PATIENCE):
            answer = json.loads(raw) if isinstance(raw, str) else deserialize_binary_message(raw)
            if answer["parent_header"].get("msg_id") != question["msg_id"]:
                continue
            if "ename" in answer["content"]:
                raise RuntimeError("{ename}: {evalue}".format(**answer["content"]))
            answers.append(answer)
            if answer["content"].get("execution_state") == "idle":
                return answers
        raise RuntimeError(f"The kernel of {self.name} closed its connection.")
