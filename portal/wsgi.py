"""The WSGI application. Importing it runs the start-up checks."""

import os

from django.core.wsgi import get_wsgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "portal.settings")
application = get_wsgi_application()

from portal.operations import preflight  # noqa: E402 (it needs Django)

preflight.require()
