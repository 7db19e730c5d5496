"""`tvws demo` and `tvws serve`: the whole portal on one machine."""

import argparse
import os
import signal
import sys
from contextlib import suppress
from functools import partial

from portal.local.environment import django_environment
from portal.local.home import Home
from portal.local.supervisor import STOP_SIGNALS, Supervisor, require_free_port

LOOPBACK = "127.0.0.1"
GUNICORN = ("--config=python:portal.operations.gunicorn", "--graceful-timeout=3")


def run(name: str, arguments: list[str]) -> None:
    demo = name == "demo"
    options = _options(name, arguments)
    home = Home.from_environment()
    address = f"http://{LOOPBACK}:{options.port}"
    if not demo:
        address = os.environ.get("TVWS_SITE_URL") or address
    for each in STOP_SIGNALS:
        signal.signal(each, _interrupt_once)

    with suppress(KeyboardInterrupt):
        require_free_port(options.host, options.port, "--port")
        require_free_port(options.host, options.smtp_port, "--smtp-port")
        print("Starting…", file=sys.stderr)
        with (
            home.running(name, address),
            django_environment(home, demo=demo, address=address),
            Supervisor(home, name) as supervisor,
        ):
            from django.core.management import call_command
            from django.db import connections

            call_command("prepare")
            greeting = _greeting(address, options, home, demo=demo)
            connections.close_all()
            _start_processes(supervisor, options)
            print(greeting, flush=True)
            if options.reload:
                from portal.local._reloading import restart_on_changes

                restart_on_changes(supervisor, partial(_start_processes, supervisor, options))
            supervisor.watch()
    print("Stopped. The data is kept.", file=sys.stderr)


def _options(name: str, arguments: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog=f"tvws {name}")
    parser.add_argument("--port", type=int, default=8000, help="the site's port (default 8000)")
    parser.add_argument("--smtp-port", type=int, default=8025, help="the mail receiver's port (default 8025)")
    if name == "serve":
        parser.add_argument("--host", help=f"the address to listen on (default {LOOPBACK})")
    else:
        parser.add_argument("--reload", action="store_true", help="restart when code or templates change")
    parser.set_defaults(host=LOOPBACK, reload=False)
    options = parser.parse_args(arguments)
    if options.port == options.smtp_port:
        parser.error("--port and --smtp-port must differ")
    return options


def _interrupt_once(*_: object) -> None:
    """Raise KeyboardInterrupt and ignore later signals, so that a second Ctrl-C cannot stop the clean-up."""
    for each in STOP_SIGNALS:
        signal.signal(each, signal.SIG_IGN)
    raise KeyboardInterrupt


def _start_processes(supervisor: Supervisor, options: argparse.Namespace) -> None:
    celery = ("celery", "--quiet", "--app", "portal.celery")
    host = options.host
    supervisor.start("web", "gunicorn", "--bind", f"{host}:{options.port}", *GUNICORN)
    supervisor.start("smtp", "django", "receive_mail", "--host", host, "--port", str(options.smtp_port))
    supervisor.start("worker", *celery, "worker", "--concurrency=2", "--without-gossip", "--without-mingle")
    supervisor.start("scheduler", *celery, "beat")
    supervisor.wait_for_port(host, options.smtp_port)
    supervisor.wait_for_port(host, options.port)


def _greeting(address: str, options: argparse.Namespace, home: Home, *, demo: bool) -> str:
    from portal.accounts.models import Role, User

    if demo:
        sign_in = f"{address}/demo/ (one click for each role, no password)"
    elif User.objects.filter(role=Role.MANAGER).exists():
        sign_in = f"{address}/accounts/login/"
    else:
        sign_in = "no manager yet: run `tvws create_manager EMAIL`"
    return (
        f"\nThe TVWS portal is running{' as a demo, with invented data' if demo else ''}.\n"
        f"  Site     {address}\n"
        f"  Sign in  {sign_in}\n"
        f"  Mail in  SMTP on {options.host}:{options.smtp_port}\n"
        f"  Data     {home.path}\n"
        "Press Ctrl-C to stop."
    )
