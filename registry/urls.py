"""Routes for the registers, the channel finder, devices, interference reports and PAWS."""

from django.urls import include, path

from registry.availability import _preview, data_views
from registry.availability import views as finder
from registry.equipment import views as equipment
from registry.interference import views as interference
from registry.licensees import views as licensees
from registry.paws import http as paws
from registry.registers import import_views, views

one_register = [
    path("", views.entries, name="entries"),
    path("export.<slug:suffix>", views.export, name="export"),
    path("map.json", views.features, name="features"),
    path("new/", views.edit, name="new_entry"),
    path("<int:pk>/", views.entry, name="entry"),
    path("<int:pk>/edit/", views.edit, name="edit_entry"),
    path("<int:pk>/remove/", views.remove, name="remove_entry"),
    path("versions/", views.versions, name="register_versions"),
    path("versions/<int:number>/", views.version, name="register_version"),
    path("imports/", import_views.runs, name="imports"),
    path("imports/sync/", import_views.sync_now, name="sync_now"),
    path("imports/<int:pk>/", import_views.run, name="import"),
    path("imports/<int:pk>/columns/", import_views.columns, name="import_columns"),
    path("imports/<int:pk>/map.geojson", _preview.features, name="import_map"),
    path("imports/<int:pk>/file/", import_views.file, name="import_file"),
]

urlpatterns = [
    path("channels/", finder.finder, name="finder"),
    path("channels/result.<slug:suffix>", finder.result, name="finder_result"),
    path("channels/batch/", finder.batch, name="finder_batch"),
    path("channels/map.png", finder.picture, name="national_map"),
    path("channels/contours/<int:channel>.<slug:suffix>", finder.contours, name="contours"),
    path("", include("registry.administrators.urls")),
    path("devices/", include("registry.devices.urls")),
    path("paws", paws.endpoint, name="paws"),
    path("report-interference/", interference.new, name="report_interference"),
    path("interference/", interference.listed, name="interference_reports"),
    path("interference/<int:pk>/", interference.one, name="interference_report"),
    path("registers/rules/", data_views.rules, name="protection_rules"),
    path("registers/rules/edit/", data_views.edit_rules, name="edit_protection_rules"),
    path("registers/data/", data_views.data, name="calculation_data"),
    path("registers/data/<int:pk>/withdraw/", data_views.withdraw, name="withdraw_dataset"),
    path("registers/", views.index, name="registers"),
    path("registers/approvals/blocks/", equipment.blocks, name="blocks"),
    path("registers/approvals/blocks/<int:pk>/lift/", equipment.lift, name="lift_block"),
    path("registers/approvals/<int:pk>/block/", equipment.block, name="block"),
    path("registers/approvals/<int:pk>/certify/", equipment.issue_certificate, name="issue_certificate"),
    path("registers/approvals/<int:pk>/certificate.pdf", equipment.certificate, name="certificate"),
    path("verify/approval/<slug:token>/", equipment.verify, name="verify_certificate"),
    path("registers/licences/<int:pk>/link/", licensees.link, name="link_licence"),
    path("registers/licences/<int:pk>/unlink/<int:link>/", licensees.unlink, name="unlink_licence"),
    path("registers/<slug:kind>/", include(one_register)),
]
