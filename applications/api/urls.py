"""The routes of the requests API."""

from rest_framework.routers import SimpleRouter

from applications.api.views import ApplicationViewSet

router = SimpleRouter()
router.register("applications", ApplicationViewSet, basename="api-application")

urlpatterns = router.urls
