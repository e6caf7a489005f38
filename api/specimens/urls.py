from rest_framework.routers import SimpleRouter

from api.specimens import views

router = SimpleRouter()
router.register("specimens", views.SpecimenViewSet)
urlpatterns = router.urls
