"""The tests run side by side on every core, where threads within each only get in each other's way."""

import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
