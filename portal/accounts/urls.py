"""Routes for a person's account, invitations and the People page."""

from django.urls import path

from portal.accounts import views

urlpatterns = [
    path("account/name/", views.own_name, name="own_name"),
    path("account/", views.account, name="account"),
    path("account/tokens/<int:pk>/revoke/", views.revoke_token, name="revoke_token"),
    path("invitations/<str:secret>/", views.invitation, name="invitation"),
    path("people/", views.people_list, name="people"),
    path("people/<int:pk>/", views.official, name="official"),
    path("people/<int:pk>/remove/", views.set_access, {"active": False}, name="remove_access"),
    path("people/<int:pk>/restore/", views.set_access, {"active": True}, name="restore_access"),
    path("people/<int:pk>/second-factor/", views.reset_second_factor, name="reset_second_factor"),
    path("people/invitations/<int:pk>/cancel/", views.cancel_invitation, name="cancel_invitation"),
]
