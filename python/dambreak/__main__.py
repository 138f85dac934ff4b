"""`python -m dambreak` is the command, for where its folder is not on the PATH."""

import os
import sys

from ._process import binary

os.execve(binary(), ["dambreak", *sys.argv[1:]], {"PYTHON": sys.executable, **os.environ})
