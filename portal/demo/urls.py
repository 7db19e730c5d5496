"""Routes that exist only in the demo."""

from django.urls import path

from portal.demo import views

urlpatterns = [
    path("", views.roles, name="demo"),
    path("sign-in/<slug:role>/", views.sign_in, name="demo_sign_in"),
    path("mailbox/", views.mailbox, name="demo_mailbox"),
    path("mailbox/write/", views.write, name="demo_write"),
    path("mailbox/<int:pk>/", views.sent, name="demo_sent"),
    path("mailbox/<int:pk>/attachment/", views.attachment, name="demo_attachment"),
    path("mailbox/<int:pk>/reply/", views.write, name="demo_write"),
]
