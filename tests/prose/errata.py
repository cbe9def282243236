from durationlib import closed_form
from durationlib.explore import quoted


def check_the_prose():
    quoted(closed_form.annuity_duration(0.08 / 12, 360), "114.77")
    quoted(closed_form.perpetuity_duration(0.08 / 12), "151.00")
    quoted(closed_form.duration(0.08 / 12, 0.08 / 12, 360), "137.19")
    quoted(closed_form.duration(0.06, 0.06, 6), "5.2124")
    quoted(closed_form.duration(0.06, 0.06, 6, 5 / 6), "4.3790")
