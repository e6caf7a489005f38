from django.urls import path
from rest_framework.routers import SimpleRouter

from api.accounts import views

router = SimpleRouter()
router.register("organizations", views.OrganizationViewSet)
router.register("users", views.UserViewSet)
router.register("tokens", views.TokenViewSet)

urlpatterns = [
    path("sign-in/", views.SignInView.as_view()),
    path("sign-out/", views.SignOutView.as_view()),
    path("me/", views.MeView.as_view()),
    path("me/password/", views.PasswordView.as_view()),
    *router.urls,
]
