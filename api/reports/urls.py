from rest_framework.routers import SimpleRouter

from api.reports import views

router = SimpleRouter()
router.register("mill-certs", views.CertReportViewSet, basename="mill-cert-review")
router.register("specimens", views.SpecimenReportViewSet, basename="specimen-report")
router.register("lower-bounds", views.BoundReportViewSet, basename="lower-bound-report")
urlpatterns = router.urls
