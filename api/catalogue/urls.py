from rest_framework.routers import SimpleRouter

from api.catalogue import forms, published

router = SimpleRouter()
router.register("published-curves", published.PublishedCurveViewSet, basename="published-curve")
router.register("curve-models", forms.CurveModelViewSet, basename="curve-model")
router.register("section-shapes", forms.SectionShapeViewSet, basename="section-shape")
urlpatterns = router.urls
