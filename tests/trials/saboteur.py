"""Loaded into the workers of a trial, where it makes jobs misbehave on request.

A specimen labelled `crash` kills its worker process and one labelled `hang` never returns. An analysis keeps its core
busy for as long as it is named `busy`.
"""

import os
import signal
import threading

from fits import analyses, reducing

reduce_curve, run_analysis = reducing.reduce_curve, analyses.run_analysis


def reduce_or_misbehave(curve, inputs):
    if curve.specimen.label == "crash":
        os.kill(os.getpid(), signal.SIGKILL)
    if curve.specimen.label == "hang":
        threading.Event().wait()
    return reduce_curve(curve, inputs)


def analyse_slowly(analysis):
    while type(analysis).objects.filter(pk=analysis.pk, name="busy").exists():
        sum(range(3_000_000))
    return run_analysis(analysis)


reducing.reduce_curve, analyses.run_analysis = reduce_or_misbehave, analyse_slowly
