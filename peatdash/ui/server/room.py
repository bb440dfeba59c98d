"""The addresses at which phones on the room's network can reach this computer."""

import socket
from collections.abc import Iterator
from ipaddress import IPv4Address

import psutil
import segno

EVERY_NETWORK = "0.0.0.0"
_VIRTUAL = ("docker", "veth", "br-", "virbr", "vmnet", "vbox", "tun", "utun", "vethernet")


def addresses() -> list[str]:
    """The likeliest first. They are read from the computer's adapters, and nothing is sent."""
    return [str(ip) for _, ip in sorted(_connected(), key=_unlikeliness)]


def _connected() -> Iterator[tuple[str, IPv4Address]]:
    """Each address on a network, with the name of its adapter."""
    up = {adapter for adapter, stats in psutil.net_if_stats().items() if stats.isup}
    for adapter, listed in psutil.net_if_addrs().items():
        if adapter not in up:
            continue
        ips = [IPv4Address(each.address) for each in listed if each.family == socket.AF_INET]
        for ip in ips:
            if not ip.is_loopback:
                yield adapter, ip


def _unlikeliness(connection: tuple[str, IPv4Address]) -> tuple[bool, bool, bool, str]:
    adapter, ip = connection
    is_virtual = adapter.lower().startswith(_VIRTUAL)
    return is_virtual, ip.is_link_local, not ip.is_private, str(ip)


def qr_code(url: str) -> segno.QRCode:
    return segno.make_qr(url, error="m")
