from django.urls import path
from rest_framework.routers import SimpleRouter

from api.strand import inverse, loading

router = SimpleRouter()
router.register("strand-fits", inverse.StrandFitViewSet, basename="strand-fit")
urlpatterns = [path("calc/strand/", loading.StrandView.as_view()), *router.urls]
