from django.urls import path
from rest_framework.routers import SimpleRouter

from api.bounds import views

router = SimpleRouter()
router.register("lower-bounds", views.LowerBoundViewSet, basename="lower-bounds")
router.register("deviations", views.DeviationViewSet, basename="deviations")
urlpatterns = [path("calc/tolerance-bound/", views.ToleranceBoundView.as_view()), *router.urls]
