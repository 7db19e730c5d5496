"""Routes under /devices/."""

from django.urls import path

from registry.devices import regulator_views, views

urlpatterns = [
    path("", views.listed, name="radios"),
    path("map.json", views.features, name="radio_features"),
    path("export.<slug:suffix>", views.export, name="export_radios"),
    path("new/", views.edit, name="new_radio"),
    path("upload/", views.upload, name="upload_radios"),
    path("<int:pk>/", views.one, name="radio"),
    path("<int:pk>/edit/", views.edit, name="edit_radio"),
    path("<int:pk>/remove/", views.remove, name="remove_radio"),
    path("<int:pk>/resend/", views.resend, name="resend_link"),
    path("<int:pk>/flags/", regulator_views.clear_flags, name="clear_flags"),
    path("credentials/", views.credential_list, name="credentials"),
    path("credentials/<int:pk>/revoke/", views.revoke, name="revoke_credential"),
    path("confirm/<str:secret>/", regulator_views.confirm, name="confirm_contact"),
    path("contacts/", regulator_views.waiting, name="waiting_contacts"),
    path("contacts/<int:pk>/", regulator_views.vouch, name="vouch"),
    path("directions/", regulator_views.directions, name="directions"),
    path("everything.zip", regulator_views.everything, name="everything"),
]
