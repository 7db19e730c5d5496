"""The registry's API routes, under /api/v1/."""

from django.urls import path
from rest_framework.routers import SimpleRouter

from registry.administrators.api import Feed, Held
from registry.availability.api import Channels
from registry.catalogue import REGISTERS
from registry.devices.api import RadioViewSet
from registry.equipment.api import BlockViewSet
from registry.registers.api import view_set

router = SimpleRouter()
router.register("blocks", BlockViewSet, basename="api-block")
router.register("devices", RadioViewSet, basename="api-radio")
for name, register in REGISTERS.items():
    router.register(name, view_set(register), basename=f"api-{name}")

urlpatterns = [
    path("feed/", Feed.as_view(), name="api-feed"),
    path("feed/held/", Held.as_view(), name="api-feed-held"),
    path("channels/", Channels.as_view(), name="api-channels"),
    *router.urls,
]
