"""With this folder on PYTHONPATH, each Python process lacks what Windows lacks."""

import os

del os.fork, os.killpg, os.setsid
