from django.urls import path
from rest_framework.routers import SimpleRouter

from api.certificates import views
from api.certificates.specifications import SpecificationViewSet

router = SimpleRouter()
router.register("mill-certs", views.CertViewSet, "mill-cert")
router.register("mill-cert-packs", views.PackViewSet, "mill-cert-pack")
router.register("mill-cert-drafts", views.DraftViewSet, "mill-cert-draft")
router.register("specifications", SpecificationViewSet, "specification")
urlpatterns = [*router.urls, path("calc/bed-elongation/", views.BedElongationView.as_view())]
