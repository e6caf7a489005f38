from django.urls import path
from rest_framework.routers import SimpleRouter

from api.relaxation.calculators import EurocodeRelaxationView, MaguraRelaxationView
from api.relaxation.extrapolations import RelaxationExtrapolationViewSet
from api.relaxation.views import RelaxationTestViewSet

router = SimpleRouter()
router.register("relaxation-tests", RelaxationTestViewSet, "relaxation-test")
router.register("relaxation-extrapolations", RelaxationExtrapolationViewSet, "relaxation-extrapolation")
urlpatterns = [
    path("calc/relaxation-eurocode/", EurocodeRelaxationView.as_view()),
    path("calc/relaxation-magura/", MaguraRelaxationView.as_view()),
    *router.urls,
]
