from django.urls import path
from rest_framework.routers import SimpleRouter

from api.populations import views

router = SimpleRouter()
router.register("populations", views.PopulationViewSet, basename="populations")
urlpatterns = [path("variables/", views.VocabularyView.as_view()), *router.urls]
