from fits.models import certificates, imports, populations  # noqa: F401
from fits.models.analyses import Analysis
from fits.models.curves import Fit, Reduction
from fits.models.jobs import Job, Status

__all__ = ["Analysis", "Fit", "Job", "Reduction", "Status"]
