"""The addresses at which phones on the room's network can reach this computer."""

import socket
from ipaddress import IPv4Address

import psutil
import segno

EVERY_NETWORK = "0.0.0.0"
_VIRTUAL = ("docker", "veth", "br-", "virbr", "vmnet", "vbox", "tun", "utun", "vethernet")


def addresses() -> list[str]:
    """The likeliest first. They are read from the computer's adapters, and nothing is sent."""
    up = {name for name, stats in psutil.net_if_stats().items() if stats.isup}
    found = [
        (name.lower().startswith(_VIRTUAL), ip.is_link_local, not ip.is_private, str(ip))
        for name, listed in psutil.net_if_addrs().items()
        for each in listed
        if name in up
        and each.family == socket.AF_INET
        and not (ip := IPv4Address(each.address)).is_loopback
    ]
    return [entry[-1] for entry in sorted(found)]


def qr_code(url: str) -> segno.QRCode:
    return segno.make_qr(url, error="m")
