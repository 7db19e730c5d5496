"""Every setting comes from the environment; docs/deploying.md lists them."""

import os
from datetime import date
from importlib.util import find_spec
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlsplit

import environ
from csp.constants import NONE, SELF

from portal.local.home import CannotStart, Home

env = environ.Env()

PACKAGE = Path(__file__).resolve().parent
ASSETS = PACKAGE if (PACKAGE / "templates").is_dir() else PACKAGE.parent  # a wheel, or a checkout

DEMO = env.bool("TVWS_DEMO", default=False)
DEBUG = env.bool("TVWS_DEBUG", default=False)
SECRET_KEY = env.str("SECRET_KEY", default="")
MISSING_FOR_SERVICE = [
    name for name in ("SECRET_KEY", "DATABASE_URL", "REDIS_URL") if not env.str(name, default="").strip()
]
DATA_FOLDER = Home.from_environment().path / ("demo" if DEMO else "serve")

# Site

SITE_URL = env.str("TVWS_SITE_URL", default="http://127.0.0.1:8000").rstrip("/")
ALLOWED_HOSTS = [
    urlsplit(SITE_URL).hostname,
    "127.0.0.1",
    "localhost",
    *env.list("TVWS_EXTRA_HOSTS", default=[]),
]
CSRF_TRUSTED_ORIGINS = [SITE_URL]
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SECURE_SSL_REDIRECT = SITE_URL.startswith("https:")
SECURE_REDIRECT_EXEMPT = ["^healthz$", "^metrics$"]  # monitors call these directly, over HTTP
SECURE_HSTS_SECONDS = 365 * 24 * 3600 if SECURE_SSL_REDIRECT else 0
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True
ALLAUTH_TRUSTED_PROXY_COUNT = env.int("TVWS_PROXY_COUNT", default=0)
SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https") if ALLAUTH_TRUSTED_PROXY_COUNT else None
METRICS_TOKEN = env.str("TVWS_METRICS_TOKEN", default="")
SESSION_COOKIE_AGE = 12 * 3600
MAP_TILE_URL = env.str("TVWS_MAP_TILE_URL", default="")
MAP_TILE_CREDIT = env.str("TVWS_MAP_TILE_CREDIT", default="")
_tiles = urlsplit(MAP_TILE_URL)
CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": [NONE],
        **dict.fromkeys(("script-src", "style-src", "connect-src"), (SELF,)),
        "img-src": [SELF, "data:", *([f"{_tiles.scheme}://{_tiles.netloc}"] if MAP_TILE_URL else [])],
        "object-src": [NONE],
        "base-uri": [NONE],
        "form-action": [SELF],
        "frame-ancestors": [NONE],
    }
}

ROOT_URLCONF = "portal.urls"
LANGUAGE_CODE = "en-gb"
USE_I18N = False
TIME_ZONE = "Africa/Lagos"
FORMAT_MODULE_PATH = "portal.formats"
DATA_UPLOAD_MAX_NUMBER_FIELDS = 25_000  # a grant's form has four for each of 5,000 devices

INSTALLED_APPS = [
    "applications",
    "registry",
    "portal",
    "portal.accounts",
    "portal.mail",
    *(["portal.demo"] if DEMO else []),
    "allauth",
    "allauth.account",
    "allauth.mfa",
    "django_filters",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "leaflet",
    "pghistory",
    "pgtrigger",
    "rest_framework",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.gis",
    "django.contrib.humanize",
    "django.contrib.messages",
    "django.contrib.postgres",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.forms",
]

MIDDLEWARE = [
    "portal.operations.request_logs.middleware",
    "django.middleware.security.SecurityMiddleware",
    "registry.paws.http.middleware",
    "django.middleware.gzip.GZipMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "allauth.account.middleware.AccountMiddleware",
    "portal.accounts.middleware.SecondFactorMiddleware",
    "pghistory.middleware.HistoryMiddleware",
]

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": ["portal.templatetags.portal"],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "portal.navigation.context",
            ],
        },
    }
]
FORM_RENDERER = "portal.forms.Renderer"
STATIC_URL = "/static/"
STATICFILES_DIRS = [ASSETS / "static", ("map", PACKAGE.parent / "registry/geography/data")]
WHITENOISE_USE_FINDERS = True

# Storage and background work

DATABASES = {"default": env.db("DATABASE_URL", default="postgis:///tvws")}
DATABASES["default"].update(
    ENGINE="django.contrib.gis.db.backends.postgis", CONN_MAX_AGE=60, CONN_HEALTH_CHECKS=True
)
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
PGHISTORY_APPEND_ONLY = True
SILENCED_SYSTEM_CHECKS = ["gis.W001"]  # Debian 12's GDAL is older than Django's list

REDIS_URL = env.str("REDIS_URL", default="redis://127.0.0.1:6379/0")
CACHES = {"default": {"BACKEND": "django.core.cache.backends.redis.RedisCache", "LOCATION": REDIS_URL}}
CELERY_BROKER_URL = (
    unquote(REDIS_URL).replace("unix://", "redis+socket://").replace("?db=", "?virtual_host=")
    if REDIS_URL.startswith("unix://")
    else REDIS_URL
)
CELERY_TASK_IGNORE_RESULT = True
# A worker serves both queues by default. With a worker for each, imports never delay mail or deadlines.
CELERY_TASK_QUEUES: dict[str, dict] = {"quick": {}, "slow": {}}
CELERY_TASK_DEFAULT_QUEUE = "quick"
CELERY_TASK_ROUTES = {"registry.tasks.*": {"queue": "slow"}}
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
CELERY_BEAT_SCHEDULER = "celery.beat:Scheduler"  # saves no state, so every job runs at start-up
CELERY_TASK_PUBLISH_RETRY = False
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_BROKER_TRANSPORT_OPTIONS = {"max_retries": 0, "socket_connect_timeout": 2}
_every_seconds = {
    "portal.mail.tasks.read_inbox": 20,
    "portal.mail.tasks.send_outbox": 20,
    "applications.tasks.sweep": 60,
    "applications.tasks.keep_house": 3600,
    "registry.tasks.run_imports": 60,
    "registry.tasks.build_map": 300,
    "registry.tasks.check_devices": 300,
    "registry.tasks.sweep": 300,
    "registry.tasks.examine": 300,
    "registry.tasks.follow_feed": 600,
}

# People

AUTH_USER_MODEL = "accounts.User"
AUTHENTICATION_BACKENDS = ["allauth.account.auth_backends.AuthenticationBackend"]
PASSWORD_HASHERS = ["django.contrib.auth.hashers.Argon2PasswordHasher"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator", "OPTIONS": {"min_length": 10}},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
]
LOGIN_URL = "account_login"
LOGIN_REDIRECT_URL = "home"
ACCOUNT_ADAPTER = "portal.accounts.adapter.AccountAdapter"
ACCOUNT_LOGIN_METHODS = {"email"}
ACCOUNT_SIGNUP_FIELDS = ["email*", "password1*"]
ACCOUNT_SIGNUP_FORM_CLASS = "portal.accounts.signup.SignupForm"
ACCOUNT_USER_MODEL_USERNAME_FIELD = None
ACCOUNT_EMAIL_VERIFICATION = "mandatory"
ACCOUNT_LOGIN_ON_EMAIL_CONFIRMATION = True
ACCOUNT_EMAIL_SUBJECT_PREFIX = ""
ACCOUNT_CHANGE_EMAIL = True
ACCOUNT_REAUTHENTICATION_REQUIRED = not DEMO  # the demo's accounts have no password to ask for
ACCOUNT_SESSION_REMEMBER = False
MFA_TOTP_ISSUER = "TVWS portal"
MFA_TOTP_TOLERANCE = 1
SECOND_FACTOR_REQUIRED = not DEMO

# Mail. The demo takes none of these from the environment, so it can reach no real mailbox.

real = environ.Env()
real.ENVIRON = {} if DEMO else os.environ


def _prefixed(prefix: str) -> dict[str, str]:
    return {name.removeprefix(prefix): text for name, text in real.ENVIRON.items() if name.startswith(prefix)}


DEFAULT_FROM_EMAIL = real.str("TVWS_MAIL_ADDRESS", default="tvws@example.org" if DEMO else "tvws@nbc.gov.ng")
MAIL_FROM_NAME = "NBC TV white spaces"
MAIL_PLUS_ADDRESSES = real.bool("TVWS_MAIL_PLUS_ADDRESSES", default=DEMO)
MAIL_TRUSTED_SERVER = real.str("TVWS_MAIL_TRUSTED_SERVER", default="")
MAIL_MAX_BYTES = 25 * 2**20

MAIL_PROVIDER = real.str("TVWS_MAIL_PROVIDER", default="").lower()
ANYMAIL: dict[str, Any] = {"IGNORE_UNSUPPORTED_FEATURES": True, **_prefixed("ANYMAIL_")}
ANYMAIL["WEBHOOK_SECRET"] = [
    each for each in real.list("ANYMAIL_WEBHOOK_SECRET", default=[]) if each.strip(" :")
]
if MAIL_PROVIDER and not (MAIL_PROVIDER.isidentifier() and find_spec(f"anymail.webhooks.{MAIL_PROVIDER}")):
    raise CannotStart(f"TVWS_MAIL_PROVIDER names {MAIL_PROVIDER!r}, which django-anymail does not know.")
if MAIL_PROVIDER and not ANYMAIL["WEBHOOK_SECRET"]:
    raise CannotStart(
        "TVWS_MAIL_PROVIDER needs ANYMAIL_WEBHOOK_SECRET, or anyone could post mail to the portal."
    )

IMAP_URL = real.str("IMAP_URL", default="")
IMAP_CA_FILE = real.str("IMAP_CA_FILE", default="")
IMAP_OAUTH2 = {name.lower(): text for name, text in _prefixed("IMAP_OAUTH2_").items()}
if IMAP_URL and not (IMAP_URL.startswith(("imap://", "imaps://")) and urlsplit(IMAP_URL).username):
    raise CannotStart("IMAP_URL must look like imaps://user:password@host/INBOX.")
if IMAP_OAUTH2 and "token_url" not in IMAP_OAUTH2:
    raise CannotStart("OAuth2 for IMAP needs IMAP_OAUTH2_TOKEN_URL.")
try:
    IMAP_SINCE = real("IMAP_SINCE", cast=date.fromisoformat, default=None)
except ValueError:
    raise CannotStart("IMAP_SINCE must be a date such as 2027-01-04.") from None

MAIL_WAYS_IN = ["smtp"] if real.bool("TVWS_MAIL_RECEIVER", default=True) else []
if IMAP_URL:
    MAIL_WAYS_IN.append("imap")
    _every_seconds["portal.mail.tasks.poll_mailbox"] = 30
if MAIL_PROVIDER in ("mailgun", "postal", "postmark", "sparkpost"):
    MAIL_WAYS_IN.append("webhook")
    _every_seconds["portal.mail.tasks.probe_webhook"] = 60
CELERY_BEAT_SCHEDULE = {
    task: {"task": task, "schedule": seconds, "options": {"expires": seconds}}
    for task, seconds in _every_seconds.items()
}

MAILBOX_FOLDER = DATA_FOLDER / "mailbox"
EMAIL_URL = real.str("EMAIL_URL", default="")
EMAIL_TIMEOUT = 30
EMAIL_BACKEND = "portal.mail.mailbox.MailboxBackend"
MAIL_SENT_BY_PROVIDER = bool(MAIL_PROVIDER and not EMAIL_URL)
MAIL_REACHES_PEOPLE = bool(DEMO or EMAIL_URL or MAIL_PROVIDER)  # the demo's applicants read its mailbox page
if MAIL_SENT_BY_PROVIDER:
    EMAIL_BACKEND = f"anymail.backends.{MAIL_PROVIDER}.EmailBackend"
elif EMAIL_URL.startswith(("smtp://", "smtp+tls://", "smtp+ssl://")):
    globals().update(real.email("EMAIL_URL"), EMAIL_BACKEND="portal.mail.smtp_backend.RelayBackend")
elif EMAIL_URL:
    raise CannotStart("EMAIL_URL must start with smtp+tls://, smtp+ssl:// or smtp://.")

# A provider posts a whole message as one field, escaped to as much as three times its size.
DATA_UPLOAD_MAX_MEMORY_SIZE = 4 * MAIL_MAX_BYTES if MAIL_PROVIDER else 5 * 2**20

# The weekly sync. The demo's sources are folders that its samples fill.

REGISTER_SOURCES = {
    name: {
        "where": real.str(f"TVWS_{name.upper()}_SOURCE"),
        "credential": real.str(f"TVWS_{name.upper()}_CREDENTIAL", default=""),
        "ca_file": real.str("TVWS_SOURCES_CA_FILE", default=""),
    }
    for name in ("approvals", "licences", "stations", "sites")
    if real.str(f"TVWS_{name.upper()}_SOURCE", default="")
}
if DEMO:
    REGISTER_SOURCES = {
        name: {"where": str(DATA_FOLDER / "sources" / name)} for name in ("approvals", "stations")
    }
for _name, _source in REGISTER_SOURCES.items():
    if not _source["where"].startswith(("https://", "/")):
        raise CannotStart(
            f"TVWS_{_name.upper()}_SOURCE must be an https:// address or the full path of a folder."
        )

# Where this is an administrator's own database, NBC's feed is the source of its registers.

FEED_URL = real.str("TVWS_FEED_URL", default="").rstrip("/")
FEED_TOKEN, FEED_KEY = (real.str(f"TVWS_FEED_{name}", default="") for name in ("TOKEN", "KEY"))
FEED_HOURS = real.int("TVWS_FEED_HOURS", default=1)
if FEED_URL and not (FEED_TOKEN and FEED_KEY):
    raise CannotStart("TVWS_FEED_URL needs TVWS_FEED_TOKEN, and NBC's public key in TVWS_FEED_KEY.")
if not 1 <= FEED_HOURS <= 7 * 24:
    raise CannotStart("TVWS_FEED_HOURS must be from 1 to 168: the sync is due at least weekly.")
CA_FILE = real.str("TVWS_SOURCES_CA_FILE", default="")
CALLS_LOOPBACK = DEMO or env.bool("TVWS_TEST_ON_LOOPBACK", default=False)

# Letters

SIGNING_CERTIFICATE = real.str("TVWS_SIGNING_CERTIFICATE", default="")
SIGNING_PASSWORD = real.str("TVWS_SIGNING_PASSWORD", default="")

# Radios

PAWS_CALLS_A_MINUTE = env.int("TVWS_PAWS_CALLS_A_MINUTE", default=3000)

# API

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": ["portal.accounts.tokens.BearerAuthentication"],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_PARSER_CLASSES": ["portal.api.JSONParser"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_CONTENT_NEGOTIATION_CLASS": "portal.api.AnyAccept",
    "DEFAULT_FILTER_BACKENDS": ["django_filters.rest_framework.DjangoFilterBackend"],
    "DEFAULT_PAGINATION_CLASS": "portal.api.Pagination",
    "DEFAULT_SCHEMA_CLASS": "portal.schema.AutoSchema",
    "DEFAULT_THROTTLE_RATES": {"public": "120/minute", "heavy": "6/minute"},
    "NUM_PROXIES": ALLAUTH_TRUSTED_PROXY_COUNT,
    "EXCEPTION_HANDLER": "portal.api.handle_exception",
}
SPECTACULAR_SETTINGS: dict[str, Any] = {
    "TITLE": "TVWS portal API",
    "DESCRIPTION": "Requests for TV white space channels, and the registers behind them.",
    "VERSION": "1",
    "SERVE_INCLUDE_SCHEMA": False,
    "COMPONENT_SPLIT_REQUEST": True,
    "ENUM_NAME_OVERRIDES": {"RadioTypeEnum": [("fixed", "Fixed"), ("iot", "IoT")]},
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"json": {"()": "portal.operations.logs.Formatter"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "json"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        "portal.requests": {"level": "INFO"},
        "django.request": {"level": "ERROR"},
        "celery.apps.worker": {"level": "INFO"},
        "celery.app.trace": {"level": "INFO"},
    },
}
