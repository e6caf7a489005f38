from rest_framework.routers import SimpleRouter

from api.regressions import views

router = SimpleRouter()
router.register("regressions", views.RegressionViewSet, basename="regressions")
router.register("predictor-rankings", views.PredictorRankingViewSet, basename="predictor-rankings")
router.register("studies", views.StudyViewSet, basename="studies")
urlpatterns = router.urls
