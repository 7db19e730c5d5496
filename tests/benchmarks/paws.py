"""getSpectrum through gunicorn, beside the least that a Django view could do."""

import json
import random
import socket
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from statistics import quantiles

from portal.local.site import GUNICORN
from tests.benchmarks.site import running_demo
from tests.live import eventually, free_port

DEVICES, CREDENTIALS, CALLS, ROUNDS, CONNECTIONS = 100_000, 50, 1000, 4, 4


@contextmanager
def gunicorn(module):
    port = free_port()

    def is_up():
        with suppress(OSError), socket.create_connection(("127.0.0.1", port)):
            return True

    command = [sys.executable, "-m", "gunicorn", module, "--bind", f"127.0.0.1:{port}", *GUNICORN]
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as process:
        try:
            eventually(is_up)
            yield port
        finally:
            process.terminate()


def post(path, content):
    body = json.dumps(content)
    head = f"POST {path} HTTP/1.1\r\nHost: 127.0.0.1\r\nConnection: close\r\nContent-Length: {len(body)}"
    return f"{head}\r\n\r\n{body}".encode()


def send(port, raw):
    with socket.create_connection(("127.0.0.1", port)) as connection:
        connection.sendall(raw)
        reply = b"".join(iter(lambda: connection.recv(65536), b""))
    assert reply.startswith(b"HTTP/1.1 200") and b'"error"' not in reply, reply  # noqa: PT018
    return reply


class Meter:
    def __init__(self, port):
        self.port, self.seconds, self.times = port, 0, []

    def one(self, raw):
        start = time.perf_counter()
        send(self.port, raw)
        return time.perf_counter() - start

    def load(self, requests):
        start = time.perf_counter()
        with ThreadPoolExecutor(CONNECTIONS) as pool:
            self.times += pool.map(self.one, requests)
        self.seconds += time.perf_counter() - start

    @property
    def rate(self):
        return len(self.times) / self.seconds


def crowd():
    """Each at a place of its own, evenly over Nigeria."""
    from django.contrib.gis.geos import Point
    from django.db import connection

    from registry.devices import credentials
    from registry.geography import borders
    from registry.models import Radio

    chance, model, radios = random.Random(1), Radio.objects.get(serial="HL-0001"), []
    same = {each.attname: getattr(model, each.attname) for each in Radio._meta.fields} | {
        "id": None,
        "answer": None,
    }
    while len(radios) < DEVICES:
        north, east, serial = chance.uniform(4, 14), chance.uniform(2, 15), f"b{len(radios)}"
        if borders.shipped().outline.covers(Point(east, north)):
            radios.append(
                Radio(**same | {"serial": serial, "serial_key": serial, "latitude": north, "longitude": east})
            )
    Radio.objects.bulk_create(radios, batch_size=2000)
    connection.cursor().execute("VACUUM ANALYZE")
    chance.shuffle(radios)
    return radios, [credentials.issue(model.organisation, "Bench") for _ in range(CREDENTIALS)]


def run():
    with running_demo():
        from portal.accounts.models import Role
        from portal.demo.people import account
        from registry.equipment import blocks
        from registry.models import Block
        from tests.registry.given import approval, station
        from tests.registry.radios import ACME, at, powers, request

        radios, secrets = crowd()

        def asking(radio):
            body = request(described=ACME | {"serialNumber": radio.serial}, location=at(*radio.place))
            return post(f"/paws?token={secrets[radio.pk % CREDENTIALS]}", body)

        with gunicorn("portal.wsgi") as port, gunicorn("tests.benchmarks.bare") as bare_port:
            Meter(port).load(map(asking, radios[-200:]))
            Meter(bare_port).load(post(f"/{each.serial}", {}) for each in radios[-200:])
            bare, first, again = Meter(bare_port), Meter(port), Meter(port)
            for start in range(0, ROUNDS * CALLS, CALLS):  # in turns, so that all meet the same noise
                some = radios[start : start + CALLS]
                bare.load([post(f"/{each.serial}", {}) for each in some])
                first.load(requests := [*map(asking, some)])
                again.load(requests)

            def offered(radio):
                reply = json.loads(send(port, asking(radio)).partition(b"\r\n\r\n")[2])
                return powers(reply["result"]["spectrumSpecs"][0])

            radio = next(each for each in radios if len(offered(each)) > 20)
            station(account(Role.REVIEWER), channel := max(offered(radio)), *radio.place)
            is_fresh = all(channel not in offered(radio) for _ in range(10))
            blocks.place(Block(reason="Bench", placed_by=account(Role.NCC)), approval("DEMO/TA/0001"))
            is_fresh &= not any(offered(radio) for _ in range(10))

    print(f"\nPAWS with {DEVICES:,} devices, {CONNECTIONS} callers at once")
    for name, meter in (
        ("bare view", bare),
        ("getSpectrum, new place", first),
        ("getSpectrum, repeated", again),
    ):
        p99 = 1000 * quantiles(meter.times, n=100)[98]
        print(f"{name:24} {meter.rate:5.0f} a second ({meter.rate / bare.rate:.2f}), p99 {p99:.0f} ms")
    print(f"fresh after a new station and after a block: {is_fresh}")
    return is_fresh and again.rate > first.rate >= bare.rate / 3
