from rest_framework.routers import SimpleRouter

from api.steel import views

router = SimpleRouter()
router.register("manufacturers", views.ManufacturerViewSet)
router.register("wires", views.WireViewSet)
urlpatterns = router.urls
