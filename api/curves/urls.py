from rest_framework.routers import SimpleRouter

from api.curves import imports, mappings, views

router = SimpleRouter()
router.register("curves", views.CurveViewSet)
router.register("curve-imports", imports.CurveImportViewSet)
router.register("mappings", mappings.MappingViewSet)
urlpatterns = router.urls
