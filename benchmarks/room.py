"""Thirty visitors on the loopback address, each moving a lever every 10 s for two minutes.

They speak Streamlit's own protocol, so the time is the server's, without a phone's drawing. Each
has a canal spacing of their own, and every answer is checked against the engine.
"""

import asyncio
import random
import time
from dataclasses import dataclass
from html import escape
from statistics import quantiles

import psutil
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import ClientConnection, connect

from peatdash.model import units
from peatdash.model.outcome import Outcome
from peatdash.present.answer import answer
from peatdash.text import Say
from tests.support import live

VISITORS, MOVES, PAUSE_S = 30, 12, 10
_TARGET = "project.water_table_target_m"
_SPACING = "stratum.canal_spacing_m"


@dataclass(frozen=True)
class _LeverMove:
    spacing_m: int
    target_cm: int
    page: str
    taken_s: float


class Visitor:
    def __init__(self, socket: ClientConnection) -> None:
        self._socket = socket
        self._sliders: dict[str, str] = {}

    async def move(self, key: str = "", label: str = "") -> str:
        """Set a slider, wait for the whole page, and return its text."""
        ask = BackMsg()
        ask.rerun_script.SetInParent()
        if key:
            state = ask.rerun_script.widget_states.widgets.add(id=self._sliders[key])
            state.string_array_value.data.append(label)
        await self._socket.send(ask.SerializeToString())
        page = ""
        while True:
            message = ForwardMsg.FromString(await self._socket.recv(decode=False))
            if message.WhichOneof("type") == "script_finished":
                return page
            element = message.delta.new_element
            if element.WhichOneof("type") in ("exception", "alert"):
                raise RuntimeError(element)
            if element.HasField("slider"):
                slider_key = element.slider.id.rpartition("-")[2]
                self._sliders[slider_key] = element.slider.id
            page += element.html.body


async def _visit(port: int, number: int) -> list[_LeverMove]:
    rng = random.Random(number)
    spacing_m = 1000 + 100 * number
    address = f"ws://127.0.0.1:{port}/_stcore/stream"
    moves = []
    await asyncio.sleep(rng.uniform(0, PAUSE_S))
    async with connect(address, max_size=None, proxy=None) as socket:
        visitor = Visitor(socket)
        await visitor.move()
        await visitor.move(_SPACING, f"{spacing_m:,} m")
        for target_cm in rng.sample(range(11, 40), MOVES):
            started = time.perf_counter()
            page = await visitor.move(_TARGET, f"{target_cm} cm")
            taken_s = time.perf_counter() - started
            moves.append(_LeverMove(spacing_m, target_cm, page, taken_s))
            await asyncio.sleep(max(0, PAUSE_S - taken_s))
    return moves


def _is_right(move: _LeverMove) -> bool:
    own = units.bundled()[units.OPENING].scenario()
    own = own.with_stratum(0, canal_spacing_m=move.spacing_m)
    own = own.with_project(water_table_target_m=move.target_cm / 100)
    found = answer(Outcome(own), Say())
    return all(escape(line) in move.page for line in (found.sentence, *found.details))


async def _room(server: live.Server) -> None:
    visits = asyncio.gather(*(_visit(server.port, number) for number in range(VISITORS)))
    process = psutil.Process(server.pid)
    memory = 0
    while not visits.done():
        memory = max(memory, process.memory_info().rss)
        await asyncio.sleep(0.5)
    moves = [move for visit in await visits for move in visit]
    wrong = [move for move in moves if not _is_right(move)]
    cuts = quantiles([move.taken_s for move in moves], n=20)
    print(f"{len(moves)} moves, no error, {len(wrong)} with a wrong answer")
    print(f"Median {cuts[9]:.2f} s, 95th percentile {cuts[18]:.2f} s, {memory / 1e6:.0f} MB")


if __name__ == "__main__":
    with live.serving(live.streamlit()) as running:
        asyncio.run(_room(running))
