"""gunicorn's settings: `gunicorn --config python:portal.operations.gunicorn`."""

import os
import shutil
import tempfile
import threading
from typing import Any

from gunicorn.glogging import Logger

from portal.operations.logs import Formatter

wsgi_app = "portal.wsgi"
preload_app = True
workers = int(os.environ.get("WEB_CONCURRENCY", 2))
threads = 4
control_socket_disable = True

# prometheus_client reads this as it is imported. A reload runs this file again, and keeps the folder.
if "PROMETHEUS_MULTIPROC_DIR" not in os.environ:
    os.environ["PROMETHEUS_MULTIPROC_DIR"] = os.environ["TVWS_OWN_METRICS"] = tempfile.mkdtemp(prefix="tvws-")


class JsonLogger(Logger):
    def setup(self, cfg: Any) -> None:
        super().setup(cfg)
        for handler in self.error_log.handlers:
            handler.setFormatter(Formatter())


logger_class = JsonLogger


def when_ready(server: Any) -> None:
    from portal.heartbeat import WEB, Pulse

    Pulse(WEB).beat()


def post_worker_init(worker: Any) -> None:
    from portal.heartbeat import WEB, Pulse

    threading.Thread(target=Pulse(WEB, was_broken=False).keep_beating, daemon=True).start()


def on_exit(server: Any) -> None:
    if folder := os.environ.get("TVWS_OWN_METRICS"):
        shutil.rmtree(folder, ignore_errors=True)
