"""Stands in for the `cython` module when the kernels run interpreted and Cython is absent."""

from contextlib import nullcontext

compiled = False
nogil = nullcontext()
