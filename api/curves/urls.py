from rest_framework.routers import SimpleRouter

from api.curves import views

router = SimpleRouter()
router.register("curves", views.CurveViewSet)
urlpatterns = router.urls
