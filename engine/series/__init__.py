"""Work on whole series: extend, scale, resample, and turn weather into power."""
