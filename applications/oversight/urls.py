"""The routes of the dashboard, statistics, search, status and privacy pages."""

from django.urls import path

from applications.oversight import views

urlpatterns = [
    path("dashboard/", views.dashboard, name="dashboard"),
    path("dashboard/<slug:month>.<slug:suffix>", views.report, name="monthly_report"),
    path("statistics/", views.statistics, name="statistics"),
    path("statistics.json", views.statistics, {"as_json": True}, name="statistics_json"),
    path("search/", views.results, name="search"),
    path("organisations/<int:pk>/", views.organisation, name="organisation"),
    path("status/", views.status, name="status"),
    path("metrics", views.prometheus, name="metrics"),
    path("privacy/", views.privacy, name="privacy"),
    path("account/data.zip", views.own_data, name="own_data"),
]
