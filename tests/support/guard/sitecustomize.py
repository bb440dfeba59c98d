"""Keeps a test's server on this machine. Python runs this at start-up, from `PYTHONPATH`.

A connection, a datagram or a name look-up for anything but loopback is written to the file that
`PEATDASH_GUARD_LOG` names, and refused before the system hears of it. A server that asks to listen
on every network is given loopback instead.
"""

import os
import socket
import sys
from pathlib import Path

LOG = Path(os.environ["PEATDASH_GUARD_LOG"])
LOOPBACK = ("127.0.0.1", "::1", "localhost")
ADDRESS_EVENTS = ("socket.bind", "socket.connect", "socket.sendto", "socket.sendmsg")
NAME_EVENTS = ("socket.getaddrinfo", "socket.gethostbyname", "socket.gethostbyaddr")


def host_of(event, arguments):
    if event in NAME_EVENTS:
        return arguments[0]
    if event == "socket.getnameinfo":
        return arguments[0][0]
    if event in ADDRESS_EVENTS and isinstance(arguments[1], tuple):
        return arguments[1][0]
    return None


def refuse_outside(event, arguments):
    host = host_of(event, arguments)
    if host is None or host in LOOPBACK:
        return
    with LOG.open("a") as log:
        print(event, host, file=log)
    raise PermissionError(f"{event} for {host} would leave this machine")


def bind_to_loopback(self, address):
    if address[0] == "0.0.0.0":
        address = ("127.0.0.1", address[1])
    super(socket.socket, self).bind(address)


os.environ["no_proxy"] = "*"  # a proxy on loopback would carry a request out
socket.socket.bind = bind_to_loopback
sys.addaudithook(refuse_outside)
LOG.touch()  # tells the test that the guard is in place
