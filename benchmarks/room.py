"""Thirty visitors on the loopback address, each moving a lever every 10 s for two minutes.

They speak Streamlit's own protocol, so the time is the server's, without a phone's drawing. Each
has a canal spacing of their own, and every answer is checked against the engine.
"""

import asyncio
import random
import time
from html import escape
from statistics import quantiles

import psutil
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import ClientConnection, connect

from peatdash.model import units
from peatdash.model.outcome import Outcome
from peatdash.present.headline import headline
from peatdash.text import Say
from tests.support import live

VISITORS, MOVES, PAUSE_S = 30, 12, 10
_TARGET, _SPACING = "project.water_table_target_m", "stratum.canal_spacing_m"


class Visitor:
    def __init__(self, socket: ClientConnection) -> None:
        self._socket = socket
        self._sliders: dict[str, str] = {}

    async def move(self, key: str = "", label: str = "") -> str:
        """Set a slider, wait for the whole page, and return its text."""
        ask, page = BackMsg(), ""
        ask.rerun_script.SetInParent()
        if key:
            state = ask.rerun_script.widget_states.widgets.add(id=self._sliders[key])
            state.string_array_value.data.append(label)
        await self._socket.send(ask.SerializeToString())
        while True:
            message = ForwardMsg.FromString(await self._socket.recv(decode=False))
            if message.WhichOneof("type") == "script_finished":
                return page
            element = message.delta.new_element
            if element.WhichOneof("type") in ("exception", "alert"):
                raise RuntimeError(element)
            self._sliders[element.slider.id.rpartition("-")[2]] = element.slider.id
            page += element.html.body


async def _visit(port: int, number: int, seen: list[tuple[float, int, int, str]]) -> None:
    rng, spacing = random.Random(number), 1000 + 100 * number
    await asyncio.sleep(rng.uniform(0, PAUSE_S))
    async with connect(
        f"ws://127.0.0.1:{port}/_stcore/stream", max_size=None, proxy=None
    ) as socket:
        visitor = Visitor(socket)
        await visitor.move()
        await visitor.move(_SPACING, f"{spacing:,} m")
        for cm in rng.sample(range(11, 40), MOVES):
            started = time.perf_counter()
            page = await visitor.move(_TARGET, f"{cm} cm")
            seen.append((taken := time.perf_counter() - started, spacing, cm, page))
            await asyncio.sleep(max(0, PAUSE_S - taken))


async def _room(server: live.Server) -> None:
    seen: list[tuple[float, int, int, str]] = []
    visits = asyncio.gather(*(_visit(server.port, number, seen) for number in range(VISITORS)))
    process, memory = psutil.Process(server.pid), 0
    while not visits.done():
        memory = max(memory, process.memory_info().rss)
        await asyncio.sleep(0.5)
    await visits
    opening, wrong = units.bundled()[units.OPENING].scenario(), 0
    for _, spacing, cm, page in seen:
        own = opening.with_stratum(0, canal_spacing_m=spacing).with_project(
            water_table_target_m=cm / 100
        )
        answer = headline(Outcome(own), Say())
        wrong += escape(answer.sentence) not in page or escape(" ".join(answer.details)) not in page
    cuts = quantiles([taken for taken, *_ in seen], n=20)
    print(f"{len(seen)} moves, no error, {wrong} with a wrong answer")
    print(f"Median {cuts[9]:.2f} s, 95th percentile {cuts[18]:.2f} s, {memory / 1e6:.0f} MB")


if __name__ == "__main__":
    with live.serving(live.streamlit()) as running:
        asyncio.run(_room(running))
