"""Published relaxation tests."""

from fits.methods.relaxation.series import Series
from fits.methods.tables import published_table


def erdelyi_series() -> dict[int, Series]:
    """Erdélyi (1973), Table 1, by temperature in °C: a 7 mm wire stressed to 70 % of its tensile strength."""
    readings: dict[int, tuple[list[float], list[float]]] = {}
    for row in published_table("erdelyi_7mm_relaxation"):
        time, loss = readings.setdefault(int(row["temperature_c"]), ([], []))
        time.append(float(row["time_h"]))
        loss.append(float(row["loss_percent"]))
    return {temperature: Series(time, loss, temperature, 0.7) for temperature, (time, loss) in readings.items()}
