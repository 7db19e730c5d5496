"""The site's root routes."""

from csp.decorators import csp_update
from django.conf import settings
from django.urls import include, path
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView

from portal import views

api_docs = csp_update({"style-src": ["'self'", "'unsafe-inline'"]})(SpectacularSwaggerSplitView.as_view())

urlpatterns = [
    path("", views.home, name="home"),
    path("healthz", views.healthz, name="healthz"),
    path("accounts/", include("allauth.urls")),
    path("api/schema/", SpectacularAPIView.as_view(), name="schema"),
    path("api/docs/", api_docs, name="api_docs"),
    path("api/v1/", include("applications.api.urls")),
    path("api/v1/", include("registry.api_urls")),
    path("", include("portal.accounts.urls")),
    path("", include("portal.mail.urls")),
    path("", include("registry.urls")),
    path("", include("applications.urls")),
]
handler404 = views.not_found
if settings.DEMO:
    urlpatterns.append(path("demo/", include("portal.demo.urls")))
