"""bimatch beside other exact solvers.

`problem` says what is solved and `solvers` how each solver is called. `timing` runs one solver in
a child process, and `race` runs them all on a problem. `large`, `small`, `variants` and `scaling`
turn races into the sections of the manual.
"""

import os

# Before NumPy loads: idle BLAS threads spin beside the solver that is being timed.
os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", MKL_NUM_THREADS="1")
