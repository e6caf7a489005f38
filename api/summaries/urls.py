from rest_framework.routers import SimpleRouter

from api.summaries import views

router = SimpleRouter()
router.register("summaries", views.SummaryViewSet, basename="summaries")
router.register("mean-curves", views.MeanCurveViewSet, basename="mean-curves")
router.register("comparisons", views.ComparisonViewSet, basename="comparisons")
urlpatterns = router.urls
