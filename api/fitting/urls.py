from rest_framework.routers import SimpleRouter

from api.fitting import views

router = SimpleRouter()
router.register("fits", views.FitViewSet)
urlpatterns = router.urls
