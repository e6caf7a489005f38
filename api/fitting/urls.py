from rest_framework.routers import SimpleRouter

from api.fitting import views

router = SimpleRouter()
router.register("fits", views.FitViewSet)
router.register("model-rankings", views.ModelRankingViewSet, basename="model-ranking")
urlpatterns = router.urls
