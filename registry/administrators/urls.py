"""Routes for database administrators, the public list of databases, and the exchange between peers."""

from django.urls import path

from registry.administrators import api, public, views

urlpatterns = [
    path("databases/", public.databases, name="databases"),
    path("databases.json", public.listing, name="database_listing"),
    path("weblist.json", public.weblist, {"suffix": "json"}, name="weblist"),
    path("weblist.xml", public.weblist, {"suffix": "xml"}, name="weblist_xml"),
    path("databases/apply/", public.become, name="become_administrator"),
    path("databases/claims/", public.new_claim, name="new_claim"),
    path("databases/claims/<slug:token>/", public.claim, name="claim"),
    path("verify/administrator/<slug:token>/", public.verify, name="verify_designation"),
    path("exchange/sites", api.own_sites, name="own_sites"),
    path("administrators/", views.home, name="administrators"),
    path("administrators/compliance/", views.overview, name="compliance"),
    path("administrators/apply/", views.apply, name="apply_as_administrator"),
    path("administrators/built-in/", views.propose_built_in, name="propose_built_in"),
    path("administrators/<int:pk>/", views.one, name="administrator"),
    path("administrators/<int:pk>/documents/<int:step>/", views.document, name="administrator_document"),
    path("administrators/<int:pk>/examinations/<int:number>/", views.examination, name="examination"),
    path("administrators/<int:pk>/duties/<int:number>/", views.duty, name="duty"),
    path("administrators/<int:pk>/<slug:name>/", views.act, name="administrator_action"),
]
